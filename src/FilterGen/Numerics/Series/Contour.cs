using System.Numerics;
using MathNet.Numerics.IntegralTransforms;

namespace FilterGen.Numerics.Series;

/// <summary>
/// The weights of a series from its values at L points of a circle of radius r, by Cauchy's integral: their discrete
/// Fourier transform is w[n] r^n + w[n+L] r^(n+L) + ... The circle is the one on which the greatest |f| over r^N is least,
/// which makes rounding smallest beside the weights, shrunk until the later terms vanish. No series in the formula is
/// ever written out, so those that explode, such as cosh of a long line, do no harm.
/// </summary>
internal static class Contour
{
    // The later terms are e^-36 of the first, and with five points a weight the shrinking lifts rounding by e^(36/5).
    private const double AliasNepers = 36;
    private const int PointsPerWeight = 5;
    private const int FewestPoints = 1 << 16;

    private const double DeepestNepers = 40;
    private const int Probes = 64;
    private const int Block = 1024;

    // Digits under this share of the largest term are rounding, and are dropped: a weight of 0 or 1 comes out as that.
    private const int KeptBits = 49;

    /// <returns>The weights, and about how far the last may be off.</returns>
    public static (double[] Weights, double Error) Weights(Func<DelayPoint, Jet> function, double radius, int count)
    {
        // Several short transforms of interleaved points keep both time and memory in proportion to the count.
        int wanted = Math.Max(PointsPerWeight * count, FewestPoints), size = 1 << BitOperations.Log2((uint)wanted / 10), combs = 2 * (int)Math.Ceiling(wanted / 2.0 / size);
        double points = (double)size * combs, outermost = Math.Log(Math.Min(radius, 1)) - (AliasNepers / points);
        double LogPeak(double logRadius) => Enumerable.Range(0, Probes + 1).Max(i => function(new(logRadius, 0.5 * i / Probes)).LogMagnitude);
        double Merit(double logRadius) => ((count - 1) * logRadius) - LogPeak(logRadius);
        double best = Search.Peak(Merit, outermost - DeepestNepers, outermost, steps: 56).At;

        // A smaller circle must pay its way, since the first weights of a polynomial are as exact on any.
        double chosen = Merit(best) > Merit(outermost) + 1 ? Math.Min(best - (AliasNepers / points), outermost) : outermost, logScale = LogPeak(chosen);
        double[] terms = new double[count];
        if (double.IsNegativeInfinity(logScale))
        {
            return (terms, 0);
        }

        // The points lie half a step off the real axis, so each comb has a mirror image that gives the conjugate.
        var values = new Complex[size];
        for (int comb = 0; comb < combs / 2; comb++)
        {
            double offset = (comb + 0.5) / points;
            for (int k = 0; k < size; k++)
            {
                double turns = ((2 * k < size ? k : k - size) / (double)size) + offset;
                Jet value = function(new(chosen, turns));
                values[k] = value.Value * (2 * Math.Exp(value.LogScale - logScale) / points);
            }

            Fourier.Forward(values, FourierOptions.NoScaling);
            AddTurned(terms, values, offset);
        }

        return Unscaled(terms, Math.ScaleB(Math.Max(terms.Max(Math.Abs), 8 / Math.Sqrt(points)), -KeptBits), logScale, chosen);
    }

    /// <summary>Adds the real part of spectrum[n mod size] e^(-2 pi j n offset) to each term.</summary>
    private static void AddTurned(double[] terms, Complex[] spectrum, double offset)
    {
        Complex[] fine = [.. Enumerable.Range(0, Block).Select(n => Sums.Turn(n * offset))];
        for (int start = 0; start < terms.Length; start += Block)
        {
            Complex coarse = Sums.Turn(start * offset);
            for (int n = start; n < Math.Min(start + Block, terms.Length); n++)
            {
                terms[n] += (spectrum[n & (spectrum.Length - 1)] * coarse * fine[n - start]).Real;
            }
        }
    }

    private static (double[] Weights, double Error) Unscaled(double[] terms, double noise, double logScale, double logRadius)
    {
        double error = 0;
        for (int n = 0; n < terms.Length; n++)
        {
            // In powers of two, since the scale alone may overflow where the weight does not.
            double twos = (logScale - (n * logRadius)) / Math.Log(2), whole = Math.Clamp(Math.Round(twos), -4000, 4000), rest = double.Exp2(Math.Clamp(twos - whole, -1, 1));
            int place = Math.ILogB(noise * rest) + 1;
            (terms[n], error) = (Math.ScaleB(Math.Round(Math.ScaleB(terms[n] * rest, -place)), place + (int)whole) + 0.0, Math.ScaleB(1, place + (int)whole));
        }

        return (terms, error);
    }
}
