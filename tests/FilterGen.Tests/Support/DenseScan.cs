using FilterGen.Design.Responses;

namespace FilterGen.Tests.Support;

/// <summary>The response guarantee applied by brute force, sharing nothing with the product's grid or search.</summary>
internal static class DenseScan
{
    /// <summary>The distance in dB to the nearest limit, up to half the sample rate.</summary>
    public static double Margin(FilterKeys keys, ILinearFilter filter, int pointsInABand = 1000)
    {
        bool inverted = keys.Band is "highpass" or "bandstop";
        static bool Inside(double f, double[] edges) => f <= edges[^1] && (edges.Length == 1 || f >= edges[0]);
        static bool Outside(double f, double[] edges) => f >= edges[^1] || (edges.Length == 2 && f <= edges[0]);

        double[] edges = [0, .. keys.Passband.Concat(keys.Stopband).Order(), FilterKeys.SampleRate / 2];
        (double Hertz, double Db)[] points =
        [
            .. edges
                .Zip(edges.Skip(1))
                .SelectMany(band =>
                    Enumerable
                        .Range(0, pointsInABand)
                        .Select(i =>
                            double.Lerp(band.First, band.Second, Math.Pow(double.SinPi(0.5 * i / pointsInABand), 2))
                        )
                )
                .Append(edges[^1])
                .Select(f => (f, filter.At(f).MagnitudeDb)),
        ];
        double[] pass =
        [
            .. points
                .Where(p => inverted ? Outside(p.Hertz, keys.Passband) : Inside(p.Hertz, keys.Passband))
                .Select(p => p.Db),
        ];
        double stop = points
            .Where(p => inverted ? Inside(p.Hertz, keys.Stopband) : Outside(p.Hertz, keys.Stopband))
            .Max(p => p.Db);
        return Math.Min(
            keys.Ripple.Value - new[] { pass.Max() - pass.Min(), -pass.Min(), points.Max(p => p.Db) }.Max(),
            -keys.Attenuation.Value - stop
        );
    }

    /// <summary>
    /// The rule without a mask, for a design that peaks at 0 dB. The points crowd towards both ends of the axis.
    /// </summary>
    public static bool KeepsTolerance(ILinearFilter design, ILinearFilter filter, double toleranceDb) =>
        Enumerable
            .Range(0, 4001)
            .Select(i => FilterKeys.SampleRate / 4 * Math.Pow(1e-5, i / 4000.0))
            .SelectMany(hertz => new[] { hertz, (FilterKeys.SampleRate / 2) - hertz })
            .Select(hertz => (Ideal: design.At(hertz).MagnitudeDb, Real: filter.At(hertz).MagnitudeDb))
            .All(db =>
                db.Ideal >= -20 ? Math.Abs(db.Real - db.Ideal) <= toleranceDb : db.Real <= Math.Max(db.Ideal + 0.5, -60)
            );
}
