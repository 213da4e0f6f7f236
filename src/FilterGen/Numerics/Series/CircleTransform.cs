namespace FilterGen.Numerics.Series;

/// <summary>The Fourier transform of a series f on one circle of radius r, as <see cref="Contour"/> finds it.</summary>
/// <param name="Terms">w[n] r^n, in units of e^LogScale.</param>
/// <param name="LogRadius">ln r.</param>
/// <param name="LogScale">The logarithm of the greatest |f| at the probes.</param>
/// <param name="Rounding">The rounding error of a term.</param>
/// <param name="Alias">The greatest term at negative n.</param>
/// <param name="MissedPeak">Where |f| rises well over what the probes saw, in turns.</param>
internal sealed record CircleTransform(
    double[] Terms,
    double LogRadius,
    double LogScale,
    double Rounding,
    double Alias,
    double? MissedPeak
)
{
    // The weights are accurate if their error is at most this share of the largest.
    private const double RelativeTolerance = 1e-11;

    // Two to this power takes any double out of range.
    private const double MaxExponent = 4000;

    /// <summary>The logarithm of the error in the last weight, which has the greatest.</summary>
    public double LogError =>
        double.IsFinite(Alias)
            ? Math.Log(Math.Max(Rounding, Alias)) + LogUnit(Terms.Length - 1)
            : double.PositiveInfinity;

    public bool IsAliased => Alias > Rounding;

    public bool IsAccurate()
    {
        if (!double.IsFinite(Alias))
        {
            return false;
        }

        double logLargestWeight = Terms.Select((term, n) => Math.Log(Math.Abs(term)) + LogUnit(n)).Max();
        return LogError <= Math.Log(RelativeTolerance) + logLargestWeight;
    }

    public double[] Weights() => double.IsNegativeInfinity(LogScale) ? Terms : [.. Terms.Select(Weight)];

    /// <summary>The logarithm of the factor that turns term n into weight n.</summary>
    private double LogUnit(int n) => LogScale - (n * LogRadius);

    /// <summary>Scales a term to its weight, and drops the bits that are only rounding.</summary>
    private double Weight(double term, int n)
    {
        // The unit is split into mantissa 2^exponent, since it may overflow where the weight does not.
        double log2Unit = LogUnit(n) / Math.Log(2);
        double exponent = Math.Clamp(Math.Round(log2Unit), -MaxExponent, MaxExponent);
        double mantissa = double.Exp2(Math.Clamp(log2Unit - exponent, -1, 1));

        int lowestKeptBit = Math.ILogB(Rounding * mantissa) + 1;
        double keptBits = Math.Round(Math.ScaleB(term * mantissa, -lowestKeptBit));

        // Adding zero turns -0 into 0.
        return Math.ScaleB(keptBits, lowestKeptBit + (int)exponent) + 0.0;
    }
}
