using System.Numerics;
using MathNet.Numerics.IntegralTransforms;

namespace FilterGen.Numerics.Series;

/// <summary>
/// The weights of a series from its values at L points of a circle of radius r, by Cauchy's integral: their discrete
/// Fourier transform is w[n] r^n + w[n+L] r^(n+L) + ... The circle is the one on which the greatest |f| over r^N is
/// least, which makes rounding smallest beside the weights, shrunk until the later terms vanish. The transform at
/// negative n, where a causal series has nothing, shows whether they did. No series in the formula is ever written out,
/// so those that explode, such as cosh of a long line, do no harm.
/// </summary>
internal sealed class Contour
{
    // The later terms are e^-36 of the first, and with five points a weight the shrinking lifts rounding by e^(36/5).
    private const double AliasNepers = 36;
    private const int PointsPerWeight = 5;
    private const int MinPoints = 1 << 16;

    private const double DeepestNepers = 40;
    private const int EvenProbes = 64;
    private const int Block = 1024;
    private const int NegativeTerms = 16;

    // Another circle is tried while the error is over this share of the largest weight.
    private const double Aim = 1e-11;
    private const int MaxCircles = 8;

    // Digits under this share of the largest term are rounding, and are dropped: a weight of 0 or 1 comes out as that.
    private const int KeptBits = 49;

    private readonly Func<DelayPoint, Jet> _function;
    private readonly int _count;
    private readonly int _combSize;
    private readonly int _combs;

    // Where on a circle, in turns, the greatest |f| is looked for.
    private readonly List<double> _probes = [.. Enumerable.Range(0, EvenProbes + 1).Select(i => 0.5 * i / EvenProbes)];

    private Contour(Func<DelayPoint, Jet> function, int count)
    {
        // Several short transforms of interleaved points keep both time and memory in proportion to the count.
        int wanted = Math.Max(PointsPerWeight * count, MinPoints);
        (_function, _count, _combSize) = (function, count, 1 << BitOperations.Log2((uint)wanted / 10));
        _combs = 2 * (int)Math.Ceiling(wanted / 2.0 / _combSize);
    }

    private double Points => (double)_combSize * _combs;

    /// <returns>The weights, and about how far the last may be off.</returns>
    public static (double[] Weights, double Error) Weights(Func<DelayPoint, Jet> function, double radius, int count)
    {
        var contour = new Contour(function, count);
        double shrink = AliasNepers / contour.Points,
            outermost = Math.Log(Math.Min(radius, 1)) - shrink;
        Circle? best = null;
        for (int tried = 0; tried < MaxCircles; tried++)
        {
            Circle circle = contour.Transform(contour.BestLogRadius(outermost));
            bool isBetter = best is null || circle.LogError < best.LogError;
            best = isBetter ? circle : best;
            if (circle.IsAccurate || !(circle.MissedPeak is not null || (isBetter && circle.IsAliased)))
            {
                break;
            }

            if (circle.MissedPeak is { } turns)
            {
                contour._probes.Add(turns);
            }
            else
            {
                outermost = circle.LogRadius - Math.ScaleB(shrink, tried - 1);
            }
        }

        return (best!.Weights(), Math.Exp(best.LogError));
    }

    /// <summary>
    /// Adds the real part of spectrum[n mod size] e^(-2 pi j n offset) to each term, from n = first on.
    /// </summary>
    private static void AddTurned(double[] terms, int first, Complex[] spectrum, double offset)
    {
        Complex[] fine = [.. Enumerable.Range(0, Math.Min(Block, terms.Length)).Select(n => Sums.Turn(n * offset))];
        for (int start = 0; start < terms.Length; start += Block)
        {
            Complex coarse = Sums.Turn((first + start) * offset);
            for (int i = start; i < Math.Min(start + Block, terms.Length); i++)
            {
                terms[i] += (spectrum[(first + i) & (spectrum.Length - 1)] * coarse * fine[i - start]).Real;
            }
        }
    }

    private double LogPeak(double logRadius) => _probes.Max(turns => _function(new(logRadius, turns)).LogMagnitude);

    private double BestLogRadius(double outermost)
    {
        double Merit(double logRadius) => ((_count - 1) * logRadius) - LogPeak(logRadius);
        double best = Search.Peak(Merit, outermost - DeepestNepers, outermost, steps: 56).At;

        // A smaller circle must pay its way, since the first weights of a polynomial are as exact on any.
        return Merit(best) > Merit(outermost) + 1 ? Math.Min(best - (AliasNepers / Points), outermost) : outermost;
    }

    private Circle Transform(double logRadius)
    {
        (double logScale, double points) = (LogPeak(logRadius), Points);
        (double[] terms, double[] negative, var values) = (
            new double[_count],
            new double[NegativeTerms],
            new Complex[_combSize]
        );
        (double Log, double Turns) loudest = (logScale, 0);

        // The points lie half a step off the real axis, so each comb has a mirror image that gives the conjugate.
        for (int comb = 0; comb < _combs / 2 && !double.IsNegativeInfinity(logScale); comb++)
        {
            double offset = (comb + 0.5) / points;
            for (int k = 0; k < _combSize; k++)
            {
                double turns = ((2 * k < _combSize ? k : k - _combSize) / (double)_combSize) + offset;
                Jet value = _function(new(logRadius, turns));
                values[k] = value.Value * (2 * Math.Exp(value.LogScale - logScale) / points);
                loudest = value.LogMagnitude > loudest.Log ? (value.LogMagnitude, turns) : loudest;
            }

            Fourier.Forward(values, FourierOptions.NoScaling);
            AddTurned(terms, 0, values, offset);
            AddTurned(negative, -NegativeTerms, values, offset);
        }

        double rounding = Math.ScaleB(Math.Max(terms.Max(Math.Abs), 8 / Math.Sqrt(points)), -KeptBits);
        return new(
            terms,
            logRadius,
            logScale,
            rounding,
            negative.Max(Math.Abs),
            loudest.Log > logScale + 1 ? loudest.Turns : null
        );
    }

    /// <param name="Terms">w[n] r^n, in units of e^LogScale.</param>
    /// <param name="LogRadius">ln r.</param>
    /// <param name="LogScale">Of the greatest |f| at the probes.</param>
    /// <param name="Rounding">Of a term.</param>
    /// <param name="Alias">The greatest term at negative n.</param>
    /// <param name="MissedPeak">Where |f| rises well over what the probes saw, in turns.</param>
    private sealed record Circle(
        double[] Terms,
        double LogRadius,
        double LogScale,
        double Rounding,
        double Alias,
        double? MissedPeak
    )
    {
        /// <summary>Of the last weight, which has the greatest.</summary>
        public double LogError =>
            double.IsFinite(Alias)
                ? Math.Log(Math.Max(Rounding, Alias)) + LogUnit(Terms.Length - 1)
                : double.PositiveInfinity;

        public bool IsAliased => Alias > Rounding;

        public bool IsAccurate =>
            double.IsFinite(Alias)
            && LogError
                <= Math.Log(Aim)
                    + Enumerable.Range(0, Terms.Length).Max(n => Math.Log(Math.Abs(Terms[n])) + LogUnit(n));

        public double[] Weights() => double.IsNegativeInfinity(LogScale) ? Terms : [.. Terms.Select(Weight)];

        private double LogUnit(int n) => LogScale - (n * LogRadius);

        /// <summary>In powers of two, since the unit alone may overflow where the weight does not.</summary>
        private double Weight(double term, int n)
        {
            double twos = LogUnit(n) / Math.Log(2),
                whole = Math.Clamp(Math.Round(twos), -4000, 4000),
                rest = double.Exp2(Math.Clamp(twos - whole, -1, 1));
            int place = Math.ILogB(Rounding * rest) + 1;
            return Math.ScaleB(Math.Round(Math.ScaleB(term * rest, -place)), place + (int)whole) + 0.0;
        }
    }
}
