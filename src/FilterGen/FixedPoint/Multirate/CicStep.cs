using FilterGen.Design.Digital;
using FilterGen.Design.Rates;
using FilterGen.FixedPoint.RateKernels;

namespace FilterGen.FixedPoint.Multirate;

/// <summary>
/// A CIC, which has nothing to round. It is scaled only by a power of two, so its gain may be under 1.
/// </summary>
internal sealed class CicStep(RateChange rate, Cic design) : RoundedStep
{
    /// <summary>What some other step must add to its gain, to give the design's.</summary>
    public double MissingGain => design.Gain / OwnGain;

    public override RatedFilter Linear => new(rate, design with { Gain = OwnGain });

    private double OwnGain =>
        Math.ScaleB((double)CicKernel.GainOf(rate, design.Count), -CicKernel.GainBits(rate, design.Count));

    protected override RateKernel BuildWith(RateSignal input, Precision precision)
    {
        int gainBits = CicKernel.GainBits(rate, design.Count);
        RequireWidth(input.Range << gainBits);
        return new CicKernel(rate, input, design.Count, ShiftFor(input.FractionBits + gainBits, precision));
    }
}
