using System.Numerics;
using FilterGen.Design.Digital;
using FilterGen.Design.Rates;
using FilterGen.FixedPoint.RateKernels;

namespace FilterGen.FixedPoint.Multirate;

/// <summary>Whole taps, as a <see cref="PolyphaseKernel"/> takes them.</summary>
internal sealed class TapStep(RateChange rate, double filterRate, ImmutableArray<long> codes, int fractionBits)
    : RoundedStep
{
    // The widths that a gain is tried at, without its sign.
    private static readonly ImmutableArray<int> GainBits = [15, 23, 30];

    public int FractionBits => fractionBits;

    public override RatedFilter Linear { get; } =
        new(rate, new Fir([.. codes.Select(code => Math.ScaleB(code, -fractionBits) / rate.Up)], filterRate));

    /// <summary>A plain gain. It is rounded down, which cannot lift a stopband over its limit.</summary>
    /// <param name="gain">Above zero.</param>
    /// <param name="maxError">As a share of the gain.</param>
    /// <param name="sampleRate">Where it runs.</param>
    public static TapStep OfGain(double gain, double maxError, double sampleRate)
    {
        int FractionBitsAt(int width) => width - 1 - Math.ILogB(gain);
        double CodeAt(int width) => Math.Floor(Math.ScaleB(gain, FractionBitsAt(width)));
        bool IsNear(int width) => Math.ScaleB(CodeAt(width), -FractionBitsAt(width)) >= gain * (1 - maxError);

        int bits = GainBits.Where(IsNear).DefaultIfEmpty(GainBits[^1]).First();
        long code = (long)CodeAt(bits);
        int zeros = Math.Min(BitOperations.TrailingZeroCount(code), FractionBitsAt(bits));
        return new(
            RateChange.None,
            sampleRate,
            [code >> Math.Max(zeros, 0)],
            FractionBitsAt(bits) - Math.Max(zeros, 0)
        );
    }

    /// <summary>The gain of 1 that appends zero bits to a signal.</summary>
    public static TapStep Widening(int bits, double sampleRate) => new(RateChange.None, sampleRate, [1L << bits], bits);

    protected override RateKernel BuildWith(RateSignal input, Precision precision)
    {
        int shift = ShiftFor(input.FractionBits + fractionBits, precision);
        var kernel = new PolyphaseKernel(rate, input, codes, fractionBits, shift);
        RequireWidth(kernel.SumRange);
        return kernel;
    }
}
