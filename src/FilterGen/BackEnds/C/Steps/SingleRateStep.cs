using FilterGen.BackEnds.C.Costs;
using FilterGen.BackEnds.C.Expressions;
using FilterGen.BackEnds.C.Views;
using FilterGen.Design.Digital;
using FilterGen.Emit;
using FilterGen.FixedPoint.Graph;
using FilterGen.FixedPoint.RateKernels;

namespace FilterGen.BackEnds.C.Steps;

/// <summary>
/// An ordinary filter, written as at one rate and a sample at a time, between stuffed zeros and dropped outputs.
/// </summary>
internal sealed class SingleRateStep : CStep
{
    private readonly SingleRateKernel _kernel;
    private readonly StepContext _context;
    private readonly ProcessorCosts _costs;
    private readonly CodePlan _code;

    public SingleRateStep(SingleRateKernel kernel, StepContext context)
    {
        _kernel = kernel;
        _context = context;
        _costs = context.Costs with
        {
            Layout = context.Layout.ToCompact() with { IsCompact = context.Layout.IsCompact },
        };
        _code = ProcessorPricer.Plan(kernel.Filter.Chain, _costs.Prices, _costs.Layout);
    }

    public override RateChange Rate => _kernel.Rate;

    public override ValueRange OutputRange => _kernel.Output.Range;

    public override double Price =>
        Rate.Up
        * (
            _code.Cost.Total
            + StatePrice
            + _context.TurnPrice
            + (_context.OutputPrice(CType.Int32, 0, OutputRange) / Rate.Down)
        );

    public override long StateBytes => Memory.StateBytes + sizeof(int);

    public override long TableBytes => Memory.TableBytes;

    /// <summary>
    /// The states that the ordinary loop would keep in registers are loaded and stored for each sample.
    /// </summary>
    private double StatePrice =>
        2 * Math.Min(_kernel.Filter.Datapath.Delays.Length, _context.Prices.Registers) * _context.Prices.Spill;

    private MemoryEstimate Memory => MemoryEstimate.Of(_kernel.Filter, _code.Kernels);

    public override StepView BuildView(StepWriter writer)
    {
        string name = $"{writer.Function}_filter";
        CView filter = CViewBuilder.Build(
            name,
            _kernel.Request,
            _kernel.Filter,
            _costs,
            writer.Library,
            "",
            channels: null
        );
        string Render(string part) => Templates.Render(part, filter, writer.Library.Templates).TrimEnd();

        return new SingleRateView(writer)
        {
            Comment = _kernel.Description,
            Up = Rate.Up,
            Down = Rate.Down,
            FilterState = Render("c/state.sbn"),
            FilterFunctions = Render("c/rates/single-rate/filter.sbn"),
            Input = writer.Text(writer.Input("in[i]")),
            Output = writer.Text(writer.Output(new("result", CType.Int32), shift: 0, OutputRange)),
        };
    }
}
