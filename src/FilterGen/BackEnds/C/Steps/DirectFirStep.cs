using FilterGen.BackEnds.C.Expressions;
using FilterGen.BackEnds.C.Sums;
using FilterGen.Design.Digital;
using FilterGen.FixedPoint.Graph;
using FilterGen.FixedPoint.RateKernels;

namespace FilterGen.BackEnds.C.Steps;

/// <summary>
/// An FIR filter that goes up or down by a whole factor, with code of its own for each phase. That code skips the taps
/// that are zero, shares multiplies, and computes a block of outputs together.
/// </summary>
internal sealed class DirectFirStep : CStep
{
    // Beyond so many phases or loops, one loop over a table is much smaller, and little slower.
    private const int MaxPhases = 16;
    private const int MaxRuns = 96;
    private const int MaxLeanRuns = 8;

    private const int MaxLanes = 4;
    private const int MaxBlockInputs = 192;

    private readonly PolyphaseKernel _kernel;
    private readonly StepContext _context;
    private readonly ImmutableArray<PhaseSum> _sums;
    private readonly SumLoops _loops;
    private readonly History _history;

    private DirectFirStep(PolyphaseKernel kernel, StepContext context, ImmutableArray<PhaseSum> sums, RunFinder finder)
    {
        int down = kernel.Rate.Reduced.Down;
        int PastOf(int lane) =>
            sums.SelectMany(sum => sum.Runs)
                .SelectMany(run => run.Oldest)
                .Where(place => place.Lane == lane)
                .Select(place => finder.Past - place.Offset)
                .DefaultIfEmpty()
                .Max();

        _kernel = kernel;
        _context = context;
        _sums = sums;
        _loops = SumLoops.For(sums, down / finder.Lanes, MaxBlockInputs / down, context.Costs);

        CType type = context.ArrayType(kernel.Input.Range);
        int block = _loops.Outputs == 1 ? finder.Lanes : _loops.Outputs * down;
        _history = History.Plan(type, [.. Enumerable.Range(0, finder.Lanes).Select(PastOf)], down, block, context);
        Price = _history.PriceIn(context) + ((sums.Sum(PriceOf) + (2 * context.TurnPrice / _loops.Outputs)) / down);
    }

    public override RateChange Rate => _kernel.Rate.Reduced;

    public override ValueRange OutputRange => _kernel.Output.Range;

    public override double Price { get; }

    public override long StateBytes => _history.Bytes;

    public override long TableBytes => _sums.SelectMany(sum => sum.Runs).Sum(run => run.TableBytes);

    public override int LastShift => _sums.MaxBy(sum => sum.Runs.Sum(run => run.Count))!.Passes[^1].Shift;

    /// <summary>Each way to build a kernel so; none if its ratio is a fraction, or its code would be long.</summary>
    public static IEnumerable<DirectFirStep> Candidates(PolyphaseKernel kernel, Polyphases phases, StepContext context)
    {
        (int up, int down) = phases.Rate;
        if (Math.Min(up, down) > 1 || up > MaxPhases)
        {
            yield break;
        }

        bool hasDual = context.Prices.DualMultiplyAdd is not null && !context.Layout.WidensHistory;
        foreach (int lanes in LaneCounts(down, context))
        {
            var finder = new RunFinder(lanes, (phases.Length - 1) / lanes, down);
            foreach (SumForm form in SumForm.For(kernel.Input.Range.Bits, hasDual))
            {
                if (
                    (up > 1 || form.Sharing != Sharing.Mirrored)
                    && PhaseSum.PlanAll(phases.Taps, kernel.Input.Range, kernel.Shift, form, finder) is { } sums
                    && sums.Sum(sum => Math.Max(sum.Runs.Count(), 1)) <= (context.IsLean ? MaxLeanRuns : MaxRuns)
                )
                {
                    yield return new(kernel, context, sums, finder);
                }
            }
        }
    }

    public override StepView BuildView(StepWriter writer) =>
        new DirectFirView(writer)
        {
            Comment = _kernel.Description,
            History = _history.BuildView(writer, _context),
            Up = Rate.Up,
            Stride = _loops.Stride,
            Outputs = _loops.Outputs,
            Sums = [.. _sums.Select(sum => ViewOf(sum, writer))],
        };

    /// <summary>Lanes can pay only where outputs are computed in blocks.</summary>
    private static IEnumerable<int> LaneCounts(int down, StepContext context) =>
        down is 1 or > MaxLanes || context.Layout.MaxFirOutputs == 1 ? [1] : [1, down];

    private double PriceOf(PhaseSum sum) =>
        _loops.PriceOf(sum) + (sum.Phases.Length * _context.OutputPrice(sum.Type, sum.Passes[^1].Shift, sum.Range));

    private PhaseView ViewOf(PhaseSum sum, StepWriter writer)
    {
        string IndexOf(int phase) =>
            (_loops.Outputs, Rate.Up, phase) switch
            {
                (1, _, _) => Invariant($"{phase}"),
                (_, 1, _) => "j",
                (_, _, 0) => Invariant($"{Rate.Up} * j"),
                _ => Invariant($"{Rate.Up} * j + {phase}"),
            };

        CText Store(int phase, CExpression value) =>
            CText.Of($"out[{IndexOf(phase)}] = {writer.Output(value, sum.Passes[^1].Shift, sum.Range)};");

        IEnumerable<int> lanes = sum.Runs.SelectMany(run => run.Oldest).Select(place => place.Lane);
        var sumWriter = new SumWriter(sum, _loops, _history.Type, _history.Lanes > 1, writer.Calls, writer.Macro);
        return new(sum.Phases, [.. lanes.Distinct().Order()], writer.Lines(sumWriter.Write(Store)));
    }
}
