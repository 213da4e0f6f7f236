using FilterGen.BackEnds.C.Expressions;
using FilterGen.BackEnds.C.Sums;
using FilterGen.Design.Digital;
using FilterGen.Emit;
using FilterGen.FixedPoint.Graph;
using FilterGen.FixedPoint.RateKernels;

namespace FilterGen.BackEnds.C.Steps;

/// <summary>
/// An FIR filter for any ratio: one loop, and a table with a row of taps for each phase. Rows are filled with zeros to
/// one length. Where the sum takes several passes, a row holds the taps of each in turn, without the columns
/// at either end that are zero in every row.
/// </summary>
internal sealed class TabledFirStep : CStep
{
    // Finding the next phase and its row takes about so many additions.
    private const double AddsForPhase = 9;

    private readonly PolyphaseKernel _kernel;
    private readonly StepContext _context;
    private readonly ImmutableArray<Limb> _limbs;
    private readonly PhaseSum _sum;
    private readonly SumLoops _loops;
    private readonly History _history;
    private readonly CType _tapType;

    private TabledFirStep(
        PolyphaseKernel kernel,
        StepContext context,
        ImmutableArray<Limb> limbs,
        Operand operand,
        CType sumType
    )
    {
        int step = operand == Operand.Neighbours ? 2 : 1;
        SumPass PassOf(Limb limb)
        {
            Range used = UsedColumns(limb, step);
            return new([new Run(operand, limb.Rows[0][used], new(0, used.Start.Value), step)], limb.Shift);
        }

        _kernel = kernel;
        _context = context;
        _limbs = limbs;
        _sum = new([0], sumType, Limbs.Half(kernel.Shift), [.. limbs.Select(PassOf)], kernel.Output.Range);
        _loops = SumLoops.For([_sum], stride: 1, maxOutputs: 1, context.Costs);
        _tapType = CType.ForStorage(limbs.Max(limb => RangeOf(limb).Bits));

        int inputsPerOutput = (Rate.Down + Rate.Up - 1) / Rate.Up;
        _history = History.Plan(
            context.ArrayType(kernel.Input.Range),
            [limbs[0].Rows[0].Length - 1],
            inputsPerOutput,
            1,
            context
        );
    }

    public override RateChange Rate => _kernel.Rate.Reduced;

    public override ValueRange OutputRange => _kernel.Output.Range;

    public override double Price => _history.PriceIn(_context) + (OutputPrice * Rate.Up / Rate.Down);

    public override long StateBytes => _history.Bytes;

    public override long TableBytes => (long)Rate.Up * _sum.Runs.Sum(run => run.Taps.Length) * _tapType.Bytes;

    public override int LastShift => _limbs[^1].Shift;

    private double OutputPrice =>
        _loops.PriceOf(_sum)
        + _context.OutputPrice(_sum.Type, LastShift, OutputRange)
        + _context.TurnPrice
        + (AddsForPhase * _context.Prices.Add);

    /// <summary>Each way to build a kernel so; at least one.</summary>
    public static IEnumerable<TabledFirStep> Candidates(PolyphaseKernel kernel, Polyphases phases, StepContext context)
    {
        bool hasDual = context.Prices.DualMultiplyAdd is not null && !context.Layout.WidensHistory;
        IEnumerable<SumForm> forms = SumForm.For(kernel.Input.Range.Bits, hasDual);
        foreach (SumForm form in forms.Where(form => form.Sharing is Sharing.None or Sharing.Neighbours))
        {
            Operand operand = form.Sharing == Sharing.None ? Operand.Sample : Operand.Neighbours;
            int length = phases.Length + (operand == Operand.Neighbours ? phases.Length % 2 : 0);
            var whole = new Limb([.. phases.Taps.Select(taps => OldestFirst(taps, length))], kernel.Shift);
            var limbs = new Limbs((long)kernel.Input.Range.Magnitude, form.TapBits);
            if (form.IsLong && RangeOf(whole).Bits <= form.TapBits)
            {
                yield return new(kernel, context, [whole], operand, CType.Int64);
            }
            else if (!form.IsLong && limbs.Split(whole) is { } parts)
            {
                yield return new(kernel, context, parts, operand, CType.Int32);
            }
        }
    }

    public override StepView BuildView(StepWriter writer)
    {
        string TableOf(int pass) => _limbs.Length == 1 ? "taps" : Invariant($"taps{pass + 1}");
        CText Store(int _, CExpression value) => CText.Of($"return {writer.Output(value, LastShift, OutputRange)};");
        IEnumerable<long> TapsOf(int phase) =>
            _limbs
                .Zip(_sum.Runs)
                .SelectMany(pass => pass.First.Rows[phase].Slice(pass.Second.First.Offset, pass.Second.Taps.Length));

        var sumWriter = new SumWriter(_sum, _loops, _history.Type, hasLanes: false, writer.Calls, writer.Macro);
        return new TabledFirView(writer)
        {
            Comment = _kernel.Description,
            History = _history.BuildView(writer, _context),
            Up = Rate.Up,
            Down = Rate.Down,
            TapType = _tapType.Name,
            Lengths = [.. _sum.Runs.Select(run => run.Taps.Length)],
            Rows = [.. Enumerable.Range(0, Rate.Up).Select(phase => Literals.Rows(TapsOf(phase)))],
            Lines = writer.Lines(sumWriter.Write(TableOf, constantTaps: false, Store)),
        };
    }

    /// <summary>
    /// The columns from the first to the last that is not all zeros, in whole steps, and at least one step.
    /// </summary>
    private static Range UsedColumns(Limb limb, int step)
    {
        int end = Math.Max(limb.Rows.Max(row => row.AsSpan().LastIndexOfAnyExcept(0L)), 0) + 1;
        int start = limb
            .Rows.Select(row => row.AsSpan().IndexOfAnyExcept(0L))
            .Where(k => k >= 0)
            .DefaultIfEmpty()
            .Min();
        return (start / step * step)..((end + step - 1) / step * step);
    }

    private static ImmutableArray<long> OldestFirst(ImmutableArray<long> taps, int length) =>
        [.. new long[length - taps.Length], .. taps.Reverse()];

    private static ValueRange RangeOf(Limb limb) =>
        new(limb.Rows.Min(row => row.ToArray().Min()), limb.Rows.Max(row => row.ToArray().Max()));
}
