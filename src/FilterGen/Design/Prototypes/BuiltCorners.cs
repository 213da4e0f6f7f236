using System.Numerics;
using FilterGen.Design.Digital;
using FilterGen.Design.Responses;
using FilterGen.Numerics;

namespace FilterGen.Design.Prototypes;

/// <summary>
/// The corners and nulls of a filter with rounded coefficients, each found on its own response near the design's.
/// Losses are in decibels under the nominal gain.
/// </summary>
internal sealed class BuiltCorners(BilinearDesign design, DirectDesign built) : ICorners
{
    // The design touches its limits at each ripple, and rounding moves the ripples a little.
    private const double NearDb = 0.5;

    public ImmutableArray<double> FindNullsHz()
    {
        IEnumerable<Complex> zeros = ((Cascade)built.Coefficients).Zeros;
        double[] zerosHz = [.. zeros.Select(zero => Math.Abs(zero.Phase) / Math.Tau * design.SampleRate)];
        return [.. design.NullsHz.Select(hertz => Nearest(zerosHz, hertz))];
    }

    /// <summary>Where a trough of the passband is deeper than the design's, the band ends at that loss.</summary>
    public Corner PassbandEdge(double level)
    {
        double lossDb = LossLevels.ToDecibels(level);
        IEnumerable<double> troughs = ExtremeLosses(sign: 1, designLossDb => designLossDb <= lossDb + NearDb);
        return At(level, troughs.Append(lossDb).Max());
    }

    public Corner HalfPower() => At(LossLevels.HalfPower, LossLevels.ToDecibels(LossLevels.HalfPower));

    /// <summary>Where a lobe of the stopband is higher than the design's, the band starts at that loss.</summary>
    public Corner StopbandEdge(double level)
    {
        double lossDb = LossLevels.ToDecibels(level);
        IEnumerable<double> lobes = ExtremeLosses(sign: -1, designLossDb => designLossDb >= lossDb - NearDb);
        return At(level, lobes.Append(lossDb).Min());
    }

    private static double Nearest(IEnumerable<double> candidates, double hertz) =>
        candidates.MinBy(candidate => Math.Abs(candidate - hertz));

    private double LossAt(IDesign filter, double hertz) => design.GainDb - filter.At(hertz).MagnitudeDb;

    /// <summary>Where the built filter has a loss, nearest to where the design has a level.</summary>
    private Corner At(double level, double lossDb)
    {
        ImmutableArray<double> crossings = built.Crossings(design.GainDb - lossDb);
        if (crossings.IsEmpty)
        {
            return new([], lossDb);
        }

        return new([.. design.EdgesAt(level).Select(edge => Nearest(crossings, edge))], lossDb);
    }

    /// <param name="sign">1 for the troughs of the built response, -1 for its crests.</param>
    /// <param name="isInBand">Tells from the design's loss at a frequency whether that counts.</param>
    private IEnumerable<double> ExtremeLosses(int sign, Func<double, bool> isInBand) =>
        from peak in ScalarSearch.Peaks(hertz => sign * LossAt(built, hertz), built.Grid)
        where isInBand(LossAt(design, peak.At))
        select sign * peak.Value;
}
