using FilterGen.Design.Digital;
using FilterGen.Design.Rates;
using FilterGen.FixedPoint.RateKernels;

namespace FilterGen.FixedPoint.Multirate;

/// <summary>An all-pass pair with whole coefficients. Its gain is 1, whatever its design's.</summary>
internal sealed class AllpassStep : RoundedStep
{
    // An error bound under one LSB proves silence. Unless it is lean, a kernel takes up to so many more guard bits.
    private const double MaxErrorLsb = 0.95;
    private const int SpareGuardBits = 4;

    private readonly ImmutableArray<long> _codes;
    private readonly int _bits;

    /// <param name="rate">Up or down by 2.</param>
    /// <param name="design">Its coefficients are rounded to nearest.</param>
    /// <param name="bits">Their fraction bits.</param>
    public AllpassStep(RateChange rate, HalfBandAllpass design, int bits)
    {
        _bits = bits;
        _codes =
        [
            .. design.Coefficients.Select(a => Math.Clamp((long)Math.Round(Math.ScaleB(a, bits)), 1, (1L << bits) - 1)),
        ];
        Linear = new(
            rate,
            new HalfBandAllpass([.. _codes.Select(code => Math.ScaleB(code, -bits))], 1, design.SampleRate)
        );
    }

    public override RatedFilter Linear { get; }

    protected override RateKernel BuildWith(RateSignal input, Precision precision)
    {
        RateChange rate = Linear.Rate;
        int unguardedShift = input.FractionBits + rate.Down - 1 - precision.FractionBits;
        AllpassKernel With(int guardBits) => new(rate, input, _codes, _bits, guardBits, guardBits + unguardedShift);
        int RoomIn(AllpassKernel kernel) =>
            AllpassKernel.MaxWordBits - Math.Max(kernel.WordRange.Bits, kernel.SumRange.Bits + 1);

        AllpassKernel least = With(Math.Max(1 - unguardedShift, 0));
        while (least.Error.Bound > MaxErrorLsb && RoomIn(least) > 0)
        {
            least = With(least.GuardBits + 1);
        }

        if (least.Error.Bound > MaxErrorLsb || RoomIn(least) < 0)
        {
            throw TooWide(
                Invariant($"samples this wide would need words of more than {AllpassKernel.MaxWordBits} bits")
            );
        }

        return precision.IsLean ? least : With(least.GuardBits + Math.Min(RoomIn(least), SpareGuardBits));
    }
}
