using FilterGen.Design.Digital;
using FilterGen.Numerics;

namespace FilterGen.Design.Taps;

/// <summary>How far the amplitude of symmetric taps ranges in an outline's bands.</summary>
internal readonly record struct Deviations(double PassLow, double PassHigh, double StopPeak, double TransitionPeak)
{
    private const int PointsPerRipple = 8;
    private const int RipplesAtAnEdge = 4;

    /// <param name="taps">Symmetric.</param>
    /// <param name="outline">Gives the bands.</param>
    /// <param name="edgesOnly">
    /// Whether to look only at the first ripples from each edge, where a window or least squares nearly always errs
    /// most.
    /// </param>
    public static Deviations Of(double[] taps, Outline outline, bool edgesOnly = false)
    {
        double ripple = 1.0 / taps.Length;
        double Highest(IEnumerable<(double Low, double High)> bands, Func<double, double> shape) =>
            bands.Max(band =>
                Search.Maximum(
                    cycles => shape(Fir.Amplitude(taps, cycles)),
                    Points(band.Low, band.High, (int)(PointsPerRipple * (band.High - band.Low) / ripple) + 12),
                    steps: edgesOnly ? 8 : 20,
                    flat: 0
                )
            );

        (double, double)[] Bands(double gain) =>
            [
                .. outline
                    .Plateaus.Where(band => band.Gain == gain)
                    .SelectMany<Plateau, (double, double)>(band =>
                        edgesOnly && band.High - band.Low > 2 * RipplesAtAnEdge * ripple
                            ?
                            [
                                (band.Low, band.Low + (RipplesAtAnEdge * ripple)),
                                (band.High - (RipplesAtAnEdge * ripple), band.High),
                            ]
                            : [(band.Low, band.High)]
                    ),
            ];

        return new(
            -Highest(Bands(1), amplitude => -amplitude),
            Highest(Bands(1), amplitude => amplitude),
            Highest(Bands(0), Math.Abs),
            Highest(
                outline.PassEdges.Zip(outline.StopEdges, (pass, stop) => (Math.Min(pass, stop), Math.Max(pass, stop))),
                Math.Abs
            )
        );
    }

    /// <summary>The best of some taps, scaled so that its passband lies evenly about 1.</summary>
    public static Attempt Centred(Outline outline, params double[][] candidates) =>
        candidates
            .Select(taps =>
            {
                Deviations found = Of(taps, outline);
                return new Attempt([.. taps.Select(tap => tap / found.Centre)], found.Error(outline));
            })
            .MinBy(attempt => attempt.Error)!;

    /// <summary>The middle of the passband's range, with any overshoot in a transition counted in.</summary>
    public double Centre => (Math.Max(PassHigh, TransitionPeak) + PassLow) / 2;

    /// <summary>The <see cref="Attempt.Error"/> once the taps are divided by <see cref="Centre"/>.</summary>
    public double Error(Outline outline) =>
        Centre > 0
            ? Math.Max((Centre - PassLow) / outline.PassDeviation, StopPeak / outline.StopDeviation) / Centre
            : double.PositiveInfinity;

    /// <summary>Closest together at the ends, as the ripples are.</summary>
    private static double[] Points(double low, double high, int count) =>
        [
            .. Enumerable
                .Range(0, count + 1)
                .Select(i => double.Lerp(low, high, Math.Pow(double.SinPi(i / (2.0 * count)), 2))),
        ];
}
