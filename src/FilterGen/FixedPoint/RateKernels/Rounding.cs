using FilterGen.FixedPoint.Graph;

namespace FilterGen.FixedPoint.RateKernels;

/// <summary>How a rate kernel ends: y = floor(x / 2^shift + 1/2), for a shift from 0 to 62.</summary>
internal static class Rounding
{
    /// <summary>The half is added after all but one bit of the shift, where it cannot overflow.</summary>
    public static long Apply(long value, int shift) => shift == 0 ? value : ((value >> (shift - 1)) + 1) >> 1;

    public static ValueRange Apply(ValueRange range, int shift) =>
        shift == 0 ? range : ((range >> (shift - 1)) + new ValueRange(1, 1)) >> 1;

    /// <summary>What it adds, if every pattern of the dropped bits is as likely. Halves go up, which leaves an offset.</summary>
    public static KernelError ErrorOf(int shift)
    {
        double step = Math.ScaleB(1, -shift);
        return shift == 0 ? default : new(Bound: 0.5, Mean: step / 2, Variance: (1 - (step * step)) / 12);
    }
}
