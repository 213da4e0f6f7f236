using System.Numerics;
using FilterGen.Design.Digital;
using FilterGen.FixedPoint.Costs;
using FilterGen.FixedPoint.Graph;
using FilterGen.FixedPoint.Structures;

namespace FilterGen.FixedPoint.Searching;

/// <summary>
/// Chooses a network's last multiply. It is set after the other multipliers, so that it takes up their error at the
/// centre of the passband.
/// </summary>
internal sealed class OutputGain(SectionNetwork network, DigitalDesign design, CostModel costs)
{
    // A long gain may differ from the wanted one in so many of the last bits of its constant.
    private const int LooseBits = 3;

    /// <summary>Completes the multipliers with an output gain that keeps the limits.</summary>
    /// <param name="coefficients">The sections' multipliers.</param>
    /// <param name="isShort">Whether to take the cheapest such gain, and not one that is all but exact.</param>
    public RoundedNetwork Apply(CoefficientSet coefficients, bool isShort)
    {
        var unscaled = new RoundedNetwork(network, coefficients.Multipliers, Gain: 1);
        double centreHz = design.FindPassbandCentreHz();
        Complex wanted = design.Coefficients.At(centreHz).Gain / unscaled.At(centreHz / design.SampleRate);
        double magnitude = Choose(coefficients.Margin, wanted.Magnitude, isShort);
        return unscaled with { Gain = wanted.Real < 0 ? -magnitude : magnitude };
    }

    /// <summary>A power of two costs nothing, and any other gain costs what its fraction does.</summary>
    public double Price(double gain) =>
        Dyadic.CsdWeight(gain) == 1 ? 0 : costs.Weight(Math.ScaleB(gain, -RoundedNetwork.FractionExponent(gain)));

    /// <summary>The price of the cheapest gain that a margin allows.</summary>
    public double LeastPrice(ResponseMargin margin) => Price(Choose(margin, margin.MinGain, isShort: true));

    /// <summary>The cheapest acceptable gain; of several, the nearest to the wanted one.</summary>
    private double Choose(ResponseMargin margin, double wanted, bool isShort)
    {
        var allowed = new GainRange(margin.MinGain, Math.Max(margin.MinGain, margin.MaxGain));
        double target = Math.Clamp(double.IsNaN(wanted) ? allowed.Min : wanted, allowed.Min, allowed.Max);
        double longTolerance = Math.ScaleB(target, LooseBits - Dyadic.ConstantBits);
        bool IsAcceptable(double gain) =>
            gain >= allowed.Min && gain <= allowed.Max && (isShort || Math.Abs(gain - target) <= longTolerance);

        // Only the fraction is rounded, because the gain's power of two is a shift.
        int exponent = RoundedNetwork.FractionExponent(target);
        IEnumerable<double> Roundings(double gain) =>
            Dyadic
                .Roundings(Math.ScaleB(gain, -exponent), Dyadic.ConstantBits)
                .Select(fraction => Math.ScaleB(fraction, exponent));
        double nearest = Math.ScaleB(Dyadic.Round(Math.ScaleB(target, -exponent), Dyadic.ConstantBits), exponent);

        return Roundings(target)
            .Concat(Roundings(allowed.Middle))
            .Where(IsAcceptable)
            .DefaultIfEmpty(nearest)
            .MinBy(gain => (Price(gain), Math.Abs(gain - target)));
    }
}
