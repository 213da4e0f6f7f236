using FilterGen.Numerics;

namespace FilterGen.FixedPoint.Taps;

/// <summary>A change to a few neighbouring taps of a linear-phase filter, and to their mirror images.</summary>
/// <param name="Start">The first tap that changes.</param>
/// <param name="Pattern">What is added to each tap from there on, in LSB.</param>
/// <param name="Symmetry">1 where a mirror image equals its tap, and -1 where it is negated.</param>
internal readonly record struct TapMove(int Start, int[] Pattern, int Symmetry)
{
    private const int PatternCount = 6;
    private const int MaxPatternLength = 5;
    private const int MaxStep = 2;

    // About so many of the points judge a pattern.
    private const int SampledPoints = 100;

    // A tap of the design that is under this, in LSB, is meant to be zero.
    private const double ZeroTap = 1e-4;

    /// <summary>
    /// A single step, and each of the patterns that change the errors least, at every tap where it leaves the design's
    /// zero taps alone, and its powers of two, such as the centre of a half-band filter.
    /// </summary>
    /// <param name="ideal">The design's taps, in LSB.</param>
    /// <param name="symmetry">Their symmetry.</param>
    /// <param name="points">Where the errors are tracked.</param>
    public static TapMove[] AllFor(double[] ideal, int symmetry, IReadOnlyList<TapErrorPoint> points)
    {
        int stride = 1 + (points.Count / SampledPoints);
        TapErrorPoint[] sample = [.. points.Where((_, i) => i % stride == 0)];
        int distinctTaps = (ideal.Length + 1) / 2;
        IEnumerable<TapMove> MovesOf(int[] pattern) =>
            Enumerable
                .Range(0, Math.Max(distinctTaps - pattern.Length + 1, 0))
                .Select(start => new TapMove(start, pattern, symmetry))
                .Where(move => move.SparesFixedTaps(ideal));

        // Between zeros, many patterns fit nowhere.
        bool hasZeros = ideal.AsSpan(0, ideal.Length / 2).Contains(0);
        IEnumerable<int[]> quietest = LongerPatterns()
            .OrderBy(pattern => Disturbance(pattern, sample))
            .Where(pattern => !hasZeros || MovesOf(pattern).Skip(1).Any());
        return [.. quietest.Take(PatternCount - 1).Prepend([1]).SelectMany(MovesOf)];
    }

    /// <summary>
    /// Whether a multiple of this move leaves each tap that it covers within a distance of the design's.
    /// </summary>
    public bool StaysNear(double[] taps, int multiple, ReadOnlySpan<double> ideal, int maxLsbs)
    {
        for (int i = 0; i < Pattern.Length; i++)
        {
            if (Math.Abs(taps[Start + i] + (multiple * Pattern[i]) - ideal[Start + i]) > maxLsbs)
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>Adds what a multiple of this move does to the errors.</summary>
    /// <param name="errors">Receives the change.</param>
    /// <param name="multiple">How many times the pattern is added.</param>
    /// <param name="effects">See <see cref="TapErrors.Effects"/>.</param>
    public void AddEffect(double[] errors, int multiple, double[][] effects)
    {
        for (int i = 0; i < Pattern.Length; i++)
        {
            Sums.AddScaled(errors, effects[Start + i], multiple * Pattern[i]);
        }
    }

    /// <summary>Adds a multiple of the pattern to the taps and to their mirror images.</summary>
    /// <param name="taps">The taps to change.</param>
    /// <param name="multiple">How many times the pattern is added.</param>
    /// <param name="price">If given, it is kept up to date.</param>
    public void Apply(double[] taps, int multiple, TapPrice? price = null)
    {
        for (int i = 0; i < Pattern.Length; i++)
        {
            int tap = Start + i;
            price?.Remove(taps[tap]);
            taps[tap] += multiple * Pattern[i];
            taps[^(tap + 1)] = Symmetry * taps[tap];
            price?.Add(taps[tap]);
        }
    }

    /// <summary>
    /// Every pattern of more than one step that starts with a positive step, and does not end in zero.
    /// </summary>
    private static IEnumerable<int[]> LongerPatterns()
    {
        // The digits of a code in this radix are the steps.
        const int Radix = (2 * MaxStep) + 1;
        int codes = (int)Math.Pow(Radix, MaxPatternLength);
        for (int code = 0; code < codes; code++)
        {
            int[] steps = new int[MaxPatternLength];
            int digits = code;
            for (int i = 0; i < steps.Length; i++)
            {
                steps[i] = (digits % Radix) - MaxStep;
                digits /= Radix;
            }

            int length = Array.FindLastIndex(steps, step => step != 0) + 1;
            if (steps[0] > 0 && length > 1)
            {
                yield return steps[..length];
            }
        }
    }

    /// <summary>The sum of the squares of a pattern's gain at the points, in units of the tolerance at each.</summary>
    private static double Disturbance(int[] pattern, TapErrorPoint[] points)
    {
        double[] steps = [.. pattern.Select(step => (double)step)];
        return points.Sum(point => Math.Pow(Sums.Fourier(steps, point.Cycles).Magnitude / point.Tolerance, 2));
    }

    private static bool IsFixed(double idealTap) => Math.Abs(idealTap) <= ZeroTap || double.IsPow2(Math.Abs(idealTap));

    private bool SparesFixedTaps(double[] ideal)
    {
        int start = Start;
        return Pattern.Index().All(step => step.Item == 0 || !IsFixed(ideal[start + step.Index]));
    }
}
