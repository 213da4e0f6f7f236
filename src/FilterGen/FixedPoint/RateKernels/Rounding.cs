using FilterGen.FixedPoint.Graph;

namespace FilterGen.FixedPoint.RateKernels;

/// <summary>How a rate kernel ends: y = floor(x / 2^shift + 1/2), for a shift from 0 to 62.</summary>
internal static class Rounding
{
    /// <summary>The half is added after all but one bit of the shift, where it cannot overflow.</summary>
    public static long Apply(long value, int shift) => shift == 0 ? value : ((value >> (shift - 1)) + 1) >> 1;

    public static ValueRange Apply(ValueRange range, int shift) =>
        shift == 0 ? range : ((range >> (shift - 1)) + new ValueRange(1, 1)) >> 1;

    /// <summary>
    /// What it adds, if every pattern of the dropped bits is as likely. Halves go up, which leaves an offset.
    /// </summary>
    public static KernelError ErrorOf(int shift)
    {
        double step = Math.ScaleB(1, -shift);
        return shift == 0 ? default : new(Bound: 0.5, Mean: step / 2, Variance: (1 - (step * step)) / 12);
    }

    /// <summary>
    /// What it adds to sums of products. Low bits that all of a phase's taps lack are never dropped, which moves that
    /// phase's offset.
    /// </summary>
    /// <param name="shift">The bits that are dropped.</param>
    /// <param name="input">What the taps multiply.</param>
    /// <param name="phases">The taps of each kind of output. Only their low 64 bits matter.</param>
    public static KernelError ErrorOf(int shift, RateSignal input, IEnumerable<IEnumerable<long>> phases) =>
        KernelError.InTurn([.. phases.Select(taps => ErrorOfSum(shift, input, taps))]);

    private static KernelError ErrorOfSum(int shift, RateSignal input, IEnumerable<long> taps)
    {
        int zeroBits = (int)long.TrailingZeroCount(taps.Aggregate(0L, (bits, tap) => bits | tap));
        if (zeroBits >= shift)
        {
            return default;
        }

        if (input.Range != new ValueRange(-1, 1))
        {
            return ErrorOf(shift - zeroBits);
        }

        // A PDM bit moves the sum by twice its tap, which fixes one more bit. If that is 1, ties are all or none.
        // The zeros of a history at rest are no bits, though, so this says nothing of the bound.
        int freeBits = shift - zeroBits - 1;
        bool isOdd = taps.Count(tap => ((tap >> zeroBits) & 1) == 1) % 2 == 1;
        return (isOdd, freeBits) switch
        {
            (false, _) => ErrorOf(freeBits) with { Bound = 0.5 },
            (true, 0) => new(Bound: 0.5, Mean: 0.5, Variance: 0),
            (true, _) => ErrorOf(freeBits) with { Mean = 0 },
        };
    }
}
