using System.Numerics;

namespace FilterGen.Tests.Support;

internal static class Closeness
{
    /// <summary>Requires two series to agree to a share of the largest expected weight.</summary>
    public static void OfWeights(double[] expected, IEnumerable<double> actual, double share = 1e-9, string of = "")
    {
        double[] got = [.. actual];
        Assert.Equal(expected.Length, got.Length);
        double error = expected.Zip(got, (a, b) => Math.Abs(a - b)).Aggregate(Math.Max) / expected.Max(Math.Abs);
        Assert.True(error <= share, Invariant($"off by {error:0.0e0} of the largest: {of}"));
    }

    /// <summary>Requires a gain to lie within so many dB of another, and ten times as many degrees.</summary>
    public static void OfGain(Complex expected, Complex actual, double db)
    {
        Assert.InRange(20 * Math.Log10((actual / expected).Magnitude), -db, db);
        Assert.InRange(double.RadiansToDegrees((actual / expected).Phase), -10 * db, 10 * db);
    }

    /// <summary>The first weights of two filters in series.</summary>
    public static double[] Convolved(double[] a, double[] b) =>
        [.. a.Select((_, n) => Enumerable.Range(0, n + 1).Sum(k => a[k] * b[n - k]))];

    /// <summary>The complex gain in a row that `response` prints.</summary>
    public static Complex Gain(this double[] row) =>
        Complex.FromPolarCoordinates(Math.Pow(10, row[1] / 20), double.DegreesToRadians(row[2]));
}
