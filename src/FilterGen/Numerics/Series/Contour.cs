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

    // A comb is a set of evenly spaced points. Several short transforms of interleaved combs keep both time and memory
    // in proportion to the count.
    private const int MinCombs = 10;

    // The best circle is looked for down to this far inside the outermost, by so many golden sections.
    private const double DeepestNepers = 40;
    private const int RadiusSearchSteps = 56;

    // A circle or a peak must beat the one in hand by this much to count.
    private const double SignificantNepers = 1;

    private const int EvenProbes = 64;
    private const int TwiddleBlock = 1024;
    private const int NegativeTerms = 16;
    private const int MaxCircles = 8;

    // Digits under this share of the largest term are rounding, and are dropped: a weight of 0 or 1 comes out as that.
    private const int KeptBits = 49;

    private readonly Func<DelayPoint, Jet> _function;
    private readonly int _count;
    private readonly int _combSize;
    private readonly int _combs;

    // The greatest |f| on a circle is looked for at these angles, in turns.
    private readonly List<double> _probes = [.. Enumerable.Range(0, EvenProbes + 1).Select(i => 0.5 * i / EvenProbes)];

    private Contour(Func<DelayPoint, Jet> function, int count)
    {
        int wantedPoints = Math.Max(PointsPerWeight * count, MinPoints);
        _function = function;
        _count = count;
        _combSize = 1 << BitOperations.Log2((uint)wantedPoints / MinCombs);
        _combs = 2 * (int)Math.Ceiling(wantedPoints / 2.0 / _combSize);
    }

    private double Points => (double)_combSize * _combs;

    /// <summary>How far in ln r a circle is shrunk to make the later terms vanish.</summary>
    private double Shrink => AliasNepers / Points;

    /// <summary>Finds the first weights of a function that has no singularity within the radius.</summary>
    /// <returns>The weights, and about how far the last may be off.</returns>
    public static (double[] Weights, double Error) Weights(Func<DelayPoint, Jet> function, double radius, int count)
    {
        CircleTransform best = new Contour(function, count).TryCircles(radius);
        return (best.Weights(), Math.Exp(best.LogError));
    }

    /// <summary>
    /// Adds the real part of spectrum[n mod size] e^(-2 pi j n offset) to each term, from n = first on. The size is a
    /// power of two.
    /// </summary>
    private static void AddTwiddled(double[] terms, int first, Complex[] spectrum, double offset)
    {
        int tableLength = Math.Min(TwiddleBlock, terms.Length);
        Complex[] fine = [.. Enumerable.Range(0, tableLength).Select(n => Sums.Turn(n * offset))];
        int indexMask = spectrum.Length - 1;
        for (int start = 0; start < terms.Length; start += TwiddleBlock)
        {
            Complex coarse = Sums.Turn((first + start) * offset);
            for (int i = start; i < Math.Min(start + TwiddleBlock, terms.Length); i++)
            {
                terms[i] += (spectrum[(first + i) & indexMask] * coarse * fine[i - start]).Real;
            }
        }
    }

    /// <summary>Tries circles until one is accurate or nothing is left to correct, and returns the best.</summary>
    private CircleTransform TryCircles(double radius)
    {
        double outermost = Math.Log(Math.Min(radius, 1)) - Shrink;
        CircleTransform latest = Transform(BestLogRadius(outermost));
        CircleTransform best = latest;
        for (int retry = 0; retry < MaxCircles - 1 && !latest.IsAccurate(); retry++)
        {
            if (latest.MissedPeak is { } turns)
            {
                _probes.Add(turns);
            }
            else if (latest.IsAliased && ReferenceEquals(latest, best))
            {
                // Each retry shrinks the circle twice as far as the one before.
                outermost = latest.LogRadius - Math.ScaleB(Shrink, retry - 1);
            }
            else
            {
                break;
            }

            latest = Transform(BestLogRadius(outermost));
            if (latest.LogError < best.LogError)
            {
                best = latest;
            }
        }

        return best;
    }

    private double LogPeak(double logRadius) =>
        _probes.Max(turns => _function(new DelayPoint(logRadius, turns)).LogMagnitude);

    private double BestLogRadius(double outermost)
    {
        double Merit(double logRadius) => ((_count - 1) * logRadius) - LogPeak(logRadius);
        double best = ScalarSearch.Peak(Merit, outermost - DeepestNepers, outermost, RadiusSearchSteps).At;

        // A smaller circle must be clearly better, since the first weights of a polynomial are as exact on any.
        bool isClearlyBetter = Merit(best) > Merit(outermost) + SignificantNepers;
        return isClearlyBetter ? Math.Min(best - Shrink, outermost) : outermost;
    }

    private CircleTransform Transform(double logRadius)
    {
        double logScale = LogPeak(logRadius);
        double points = Points;
        double[] terms = new double[_count];
        double[] negativeTerms = new double[NegativeTerms];
        var values = new Complex[_combSize];
        (double LogMagnitude, double Turns) peak = (logScale, 0);

        // The points lie half a step off the real axis, so each comb has a mirror image that gives the conjugate.
        bool isZero = double.IsNegativeInfinity(logScale);
        int combsNeeded = isZero ? 0 : _combs / 2;
        for (int comb = 0; comb < combsNeeded; comb++)
        {
            double offset = (comb + 0.5) / points;
            for (int k = 0; k < _combSize; k++)
            {
                int signedIndex = 2 * k < _combSize ? k : k - _combSize;
                double turns = (signedIndex / (double)_combSize) + offset;
                Jet value = _function(new DelayPoint(logRadius, turns));
                values[k] = value.Value * (2 * Math.Exp(value.LogScale - logScale) / points);
                if (value.LogMagnitude > peak.LogMagnitude)
                {
                    peak = (value.LogMagnitude, turns);
                }
            }

            Fourier.Forward(values, FourierOptions.NoScaling);
            AddTwiddled(terms, 0, values, offset);
            AddTwiddled(negativeTerms, -NegativeTerms, values, offset);
        }

        // However small the terms are, they carry the averaged rounding of the values, which reach 1.
        double roundingFloor = 8 / Math.Sqrt(points);
        return new CircleTransform(
            terms,
            logRadius,
            logScale,
            Rounding: Math.ScaleB(Math.Max(terms.Max(Math.Abs), roundingFloor), -KeptBits),
            Alias: negativeTerms.Max(Math.Abs),
            MissedPeak: peak.LogMagnitude > logScale + SignificantNepers ? peak.Turns : null
        );
    }
}
