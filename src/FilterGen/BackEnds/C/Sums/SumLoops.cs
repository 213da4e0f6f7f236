using FilterGen.BackEnds.C.Costs;
using FilterGen.BackEnds.C.Expressions;
using FilterGen.BackEnds.C.Prices;

namespace FilterGen.BackEnds.C.Sums;

/// <summary>How far the compiler is asked to unroll a loop over taps.</summary>
internal enum Unrolling
{
    None,
    Partial,
    Whole,
}

/// <summary>The shape of the loops that compute sums, and what they cost.</summary>
/// <param name="Costs">The processor.</param>
/// <param name="Unrolling">Of the loops over taps.</param>
/// <param name="Outputs">How many sums of each phase are computed together, sharing their loads.</param>
/// <param name="Stride">The places in the history from one of those to the next.</param>
internal sealed record SumLoops(ProcessorCosts Costs, Unrolling Unrolling, int Outputs, int Stride)
{
    /// <summary>The turns that <see cref="Unrolling.Partial"/> joins.</summary>
    public const int PartialTurns = 8;

    /// <summary>The most multiplies in a filter whose loops are unrolled whole.</summary>
    public const int MaxUnrolledMultiplies = 128;

    // A target file counts only the registers that can hold states. These few more serve a loop over taps, and so
    // does one more with dual multiplies, which need none for a product.
    private const int WorkingRegisters = 2;

    // The four products of halves in mul_long, with their carries, the sum, and the moves for want of registers.
    private const double AddsOfLongProduct = 36;

    // With a short reach, a constant or a tap of 16 bits takes two instructions to load.
    private const double SpillsForFarTap = 2;

    // A few dearer loads cost less than one more pointer.
    private const int PlacesBeyondReach = 5;

    // Setting up a pointer, and the moves that each product makes where two of them crowd the registers. A loop
    // that stays a loop points to its taps as well.
    private const double AddsForPointer = 4;
    private const double AddsWhenCrowded = 0.5;
    private const double AddsWhenCrowdedInLoop = 3.5;

    private static readonly ImmutableArray<int> BlockLengths = [6, 4, 3, 2];

    /// <summary>
    /// Whether a sample stays in a register for the next output. A core whose loads have a short reach has too few.
    /// </summary>
    public bool KeepsSamples => Costs.Layout.Reach is null && Unrolling != Unrolling.None;

    /// <summary>Whether a long product is made of four short ones, which beats the compiler's library.</summary>
    public bool MultipliesByHalves => Prices.Limbs?.Bits == 16;

    /// <summary>
    /// Whether each loop reads through pointers of its own, which bring its samples within a short reach. Such a core
    /// has few registers too, so the compiler is made to free them before each loop.
    /// </summary>
    public bool Rebases => Costs.Layout.Reach is not null && Unrolling != Unrolling.None;

    private ProcessorPrices Prices => Costs.Prices;

    /// <summary>How far the samples of one output may stand from its pointer.</summary>
    private int Span => Costs.Layout.Reach.GetValueOrDefault() + PlacesBeyondReach - (Stride * (Outputs - 1));

    public static Unrolling UnrollingFor(int multiplies, CodeLayout layout) =>
        layout.MaxUnroll == 1 ? Unrolling.None
        : multiplies <= MaxUnrolledMultiplies ? Unrolling.Whole
        : Unrolling.Partial;

    /// <summary>The loops with the longest block that the registers hold.</summary>
    public static SumLoops For(ImmutableArray<PhaseSum> sums, int stride, int maxOutputs, ProcessorCosts costs)
    {
        int multiplies = sums.SelectMany(sum => sum.Runs).Sum(run => run.Count);
        var single = new SumLoops(costs, UnrollingFor(multiplies, costs.Layout), Outputs: 1, stride);
        bool isDual = sums.SelectMany(sum => sum.Runs).Any(run => run.Operand == Operand.Neighbours);
        double registers = costs.Prices.Registers + WorkingRegisters + (isDual ? 1 : 0);
        double fitting = registers / sums.Max(single.RegistersOf);
        double most = Math.Min(fitting, Math.Min(maxOutputs, costs.Layout.MaxFirOutputs));
        return single with { Outputs = BlockLengths.FirstOrDefault(length => length <= most, 1) };
    }

    /// <summary>
    /// A run cut into the parts whose samples a pointer reaches, each with the turn at which it starts.
    /// </summary>
    public IEnumerable<(int Start, Run Part)> WithinReach(Run run)
    {
        if (!Rebases || Unrolling != Unrolling.Whole || run.Operand == Operand.Neighbours)
        {
            return [(0, run)];
        }

        int turns = Math.Max(Span / run.Step, 1) + 1;
        return Enumerable.Range(0, run.Count).Chunk(turns).Select(part => (part[0], run.Part(part[0], part.Length)));
    }

    /// <summary>Whether the mirror images of a run are too far from its first sample to share its pointer.</summary>
    public bool NeedsTwoPointers(Run run) =>
        run.IsFolded && (run.Mirror.Lane != run.First.Lane || run.Mirror.Offset - run.First.Offset > Span);

    /// <summary>The price of a phase's output, or of a pair's, short of the last shift.</summary>
    public double PriceOf(PhaseSum sum)
    {
        int words = sum.Type.Bits / Prices.WordBits;
        double shifts = sum.Passes.SkipLast(1).Sum(pass => Prices.ShiftBy(pass.Shift));
        double adds = words * Prices.Add * (sum.IsPair ? 2 : 1);
        IEnumerable<Run> loops = sum.Runs.SelectMany(WithinReach).Select(each => each.Part);
        return loops.Sum(run => PriceOf(run, sum.Type)) + (sum.Phases.Length * shifts) + adds;
    }

    private int RegistersOf(PhaseSum sum)
    {
        int samples = sum.Runs.Any(run => run.IsFolded) ? 2 : 1;
        int words = sum.Type.Bits / Prices.WordBits;
        bool needsAll = words > 1 && Prices.Limbs is not null;
        return (sum.Phases.Length * words) + (KeepsSamples || needsAll ? samples : 0);
    }

    private double PriceOf(Run run, CType type)
    {
        double fold = run.IsFolded ? Prices.Add : 0;
        double turns = Unrolling switch
        {
            Unrolling.Whole => 0,
            Unrolling.Partial => run.Count / PartialTurns,
            _ => run.Count,
        };
        int pointers =
            !Rebases ? 0
            : NeedsTwoPointers(run) ? 2
            : 1;
        double crowding = pointers < 2 ? 0 : Prices.Add * (turns > 0 ? AddsWhenCrowdedInLoop : AddsWhenCrowded);
        double taps = run.Count * Prices.Spill * (Rebases ? SpillsForFarTap : 1);
        double shared = taps + (turns * TurnPrice) + (pointers * AddsForPointer * Prices.Add);
        double arithmetic = run.Count * (fold + crowding + MultiplyPrice(run, type));
        return arithmetic + (Prices.Spill * LoadsOf(run)) + (shared / Outputs);
    }

    private double TurnPrice => Math.Max(Prices.Branch, Prices.Loop / 2);

    private double MultiplyPrice(Run run, CType type)
    {
        if (run.Operand == Operand.Neighbours)
        {
            return Prices.DualMultiplyAdd.GetValueOrDefault();
        }

        if (type == CType.Int64)
        {
            return MultipliesByHalves
                ? (4 * Prices.Multiply) + (AddsOfLongProduct * Prices.Add)
                : Prices.LongMultiplyAdd;
        }

        return Prices.Multiply + (Prices.AccumulatesForFree ? 0 : Prices.Add);
    }

    /// <summary>The loads of samples for each output.</summary>
    private double LoadsOf(Run run)
    {
        double loads = run.Count;
        if (KeepsSamples && Stride == 1)
        {
            int unrolled = Unrolling == Unrolling.Whole ? run.Count : Math.Min(run.Count, PartialTurns);
            double places = ((unrolled - 1.0) * run.Step) + Outputs;
            loads = Math.Min(loads, places / Outputs * run.Count / unrolled);
        }

        return loads * (run.IsFolded ? 2 : 1);
    }
}
