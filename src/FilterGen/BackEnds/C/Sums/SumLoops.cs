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

    // A target file counts only the registers that can hold states. These few more serve a loop over taps.
    private const int WorkingRegisters = 3;

    // The four products of halves in mul_long, with their carries and the sum.
    private const double AddsOfLongProduct = 22;

    private static readonly ImmutableArray<int> BlockLengths = [6, 4, 3, 2];

    /// <summary>
    /// Whether a sample stays in a register for the next output. A core whose loads have a short reach has too few.
    /// </summary>
    public bool KeepsSamples => Costs.Layout.Reach is null && Unrolling != Unrolling.None;

    /// <summary>Whether a long product is made of four short ones, which beats the compiler's library.</summary>
    public bool MultipliesByHalves => Prices.Limbs?.Bits == 16;

    private ProcessorPrices Prices => Costs.Prices;

    public static Unrolling UnrollingFor(int multiplies, CodeLayout layout) =>
        layout.MaxUnroll == 1 ? Unrolling.None
        : multiplies <= MaxUnrolledMultiplies ? Unrolling.Whole
        : Unrolling.Partial;

    /// <summary>The loops with the longest block that the registers hold.</summary>
    public static SumLoops For(ImmutableArray<PhaseSum> sums, int stride, int maxOutputs, ProcessorCosts costs)
    {
        int multiplies = sums.SelectMany(sum => sum.Runs).Sum(run => run.Count);
        var single = new SumLoops(costs, UnrollingFor(multiplies, costs.Layout), Outputs: 1, stride);
        double fitting = (costs.Prices.Registers + WorkingRegisters) / sums.Max(single.RegistersOf);
        double most = Math.Min(fitting, Math.Min(maxOutputs, costs.Layout.MaxFirOutputs));
        return single with { Outputs = BlockLengths.FirstOrDefault(length => length <= most, 1) };
    }

    /// <summary>The price of a phase's output, or of a pair's, short of the last shift.</summary>
    public double PriceOf(PhaseSum sum)
    {
        int words = sum.Type.Bits / Prices.WordBits;
        double shifts = sum.Passes.SkipLast(1).Sum(pass => Prices.ShiftBy(pass.Shift));
        double adds = words * Prices.Add * (sum.IsPair ? 2 : 1);
        return sum.Runs.Sum(run => PriceOf(run, sum.Type)) + (sum.Phases.Length * shifts) + adds;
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
        double shared = (run.Count * Prices.Spill * (Prices.Limbs is null ? 1 : 1.5)) + (turns * TurnPrice);
        return (run.Count * (fold + MultiplyPrice(run, type))) + (Prices.Spill * LoadsOf(run)) + (shared / Outputs);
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
