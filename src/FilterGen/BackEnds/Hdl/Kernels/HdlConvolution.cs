using FilterGen.BackEnds.Hdl.Nets;
using FilterGen.BackEnds.Hdl.Programs;
using FilterGen.FixedPoint.Kernels;

namespace FilterGen.BackEnds.Hdl.Kernels;

/// <summary>An FIR filter's sum of products, as arithmetic.</summary>
internal sealed class HdlConvolution(ConvolutionKernel kernel) : HdlKernel
{
    public override string ShrinkingAdvice => "fewer taps";

    public override bool LeavesOnlyRounding => true;

    public override IEnumerable<string> Comment => [kernel.Caption];

    public override IEnumerable<ConstantProduct> Products => OddTaps.Select(odd => new ConstantProduct(Input, odd));

    private Multiplicand Input => new(kernel, Index: 0, kernel.Input.Range.Bits);

    private IEnumerable<long> OddTaps => AdderGraph.OddParts(kernel.Sum.Distinct);

    /// <summary>Without a device, the synthesiser gets whole multiplies, which can be written as a loop.</summary>
    public override IEnumerable<KernelLowering> Lowerings(LogicOptions options) =>
        options switch
        {
            { UsesOnlyAdders: true } => [BuildTransposed, (input, builder, _) => BuildFolded(input, builder)],
            { Fpga.Device: null } => [(input, builder, _) => BuildLoop(input, builder)],
            _ => [BuildTransposed],
        };

    public override SerialProgram PlanSerialProgram(GraphKernel graph) => new TapProgram(kernel, graph.Datapath);

    private Term BuildLoop(Term input, LogicBuilder builder)
    {
        Operand sum = builder.AddMacro(kernel.Output.Name, kernel.Output.Range, input.Operand, new TapLoop(kernel.Sum));
        return EndBlock(builder, new Term(sum));
    }

    private Term BuildTransposed(Term input, LogicBuilder builder, ConstantMultiplier multiplier)
    {
        Dictionary<long, Term> multiples = multiplier.Build(Input, input, kernel.Input.Name, OddTaps);
        return EndBlock(builder, new TransposedTaps(builder, kernel, input.Operand, multiples).Build());
    }

    private Term BuildFolded(Term input, LogicBuilder builder) =>
        EndBlock(builder, new FoldedTaps(builder, kernel, input.Operand).Build());

    private Term EndBlock(LogicBuilder builder, Term sum)
    {
        builder.EndBlock("convolution", Comment, [sum.Operand.Net]);
        return sum;
    }
}
