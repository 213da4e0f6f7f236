using FilterGen.Design.Digital;
using FilterGen.Numerics;

namespace FilterGen.Design.Taps;

/// <summary>How far the amplitude of symmetric taps ranges in the bands of a tolerance scheme.</summary>
internal readonly record struct AmplitudeRange(double PassLow, double PassHigh, double StopPeak, double TransitionPeak)
{
    private const int PointsPerRipple = 8;
    private const int MinPoints = 12;
    private const int RipplesAtAnEdge = 4;

    /// <summary>The middle of the passband's range, with any overshoot in a transition counted in.</summary>
    public double Centre => (Top + PassLow) / 2;

    private double Top => Math.Max(PassHigh, TransitionPeak);

    public static AmplitudeRange Measure(double[] taps, ToleranceScheme scheme) =>
        Measure(taps, scheme, edgesOnly: false);

    /// <summary>
    /// A quick measurement that looks only at the first ripples from each edge, where a window or least squares nearly
    /// always errs most.
    /// </summary>
    public static AmplitudeRange Estimate(double[] taps, ToleranceScheme scheme) =>
        Measure(taps, scheme, edgesOnly: true);

    /// <summary>The <see cref="FirCandidate.Error"/> once the taps are divided by <see cref="Centre"/>.</summary>
    public double CentredError(ToleranceScheme scheme)
    {
        double passError = (Centre - PassLow) / scheme.PassDeviation;
        double stopError = StopPeak / scheme.StopDeviation;
        return Centre > 0 ? Math.Max(passError, stopError) / Centre : double.PositiveInfinity;
    }

    /// <summary>The <see cref="FirCandidate.Error"/> of the taps as they are, about a gain of 1.</summary>
    public double UnscaledError(ToleranceScheme scheme)
    {
        double passError = Math.Max(Top - 1, 1 - PassLow) / scheme.PassDeviation;
        double stopError = StopPeak / scheme.StopDeviation;
        return Math.Max(passError, stopError);
    }

    private static AmplitudeRange Measure(double[] taps, ToleranceScheme scheme, bool edgesOnly)
    {
        double rippleWidth = 1.0 / taps.Length;
        int refinements = edgesOnly ? 8 : 20;

        double Highest(IEnumerable<(double Low, double High)> ranges, Func<double, double> ofAmplitude) =>
            ranges.Max(range =>
                ScalarSearch.Maximum(
                    cycles => ofAmplitude(Fir.Amplitude(taps, cycles)),
                    Grid(range.Low, range.High, rippleWidth),
                    refinements,
                    flat: 0
                )
            );

        (double Low, double High)[] Ranges(ToleranceBand band) =>
            edgesOnly ? NearEdges(band, RipplesAtAnEdge * rippleWidth) : [(band.Low, band.High)];

        ImmutableArray<ToleranceBand> bands = scheme.Bands;
        (double, double)[] passbands = [.. bands.Where(band => band.IsPassband).SelectMany(Ranges)];
        (double, double)[] stopbands = [.. bands.Where(band => !band.IsPassband).SelectMany(Ranges)];
        (double, double)[] transitions =
        [
            .. scheme.PassEdges.Zip(scheme.StopEdges, (pass, stop) => (Math.Min(pass, stop), Math.Max(pass, stop))),
        ];
        return new AmplitudeRange(
            PassLow: -Highest(passbands, amplitude => -amplitude),
            PassHigh: Highest(passbands, amplitude => amplitude),
            StopPeak: Highest(stopbands, Math.Abs),
            TransitionPeak: Highest(transitions, Math.Abs)
        );
    }

    private static (double Low, double High)[] NearEdges(ToleranceBand band, double width) =>
        band.High - band.Low > 2 * width
            ? [(band.Low, band.Low + width), (band.High - width, band.High)]
            : [(band.Low, band.High)];

    /// <summary>Points that lie closest together at the ends, as the ripples do.</summary>
    private static double[] Grid(double low, double high, double rippleWidth)
    {
        int steps = (int)(PointsPerRipple * (high - low) / rippleWidth) + MinPoints;
        double Point(int i) => double.Lerp(low, high, Math.Pow(double.SinPi(i / (2.0 * steps)), 2));
        return [.. Enumerable.Range(0, steps + 1).Select(Point)];
    }
}
