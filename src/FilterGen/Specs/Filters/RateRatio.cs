using FilterGen.Design.Digital;
using FilterGen.Design.Resamplers;

namespace FilterGen.Specs.Filters;

/// <summary>Finds the whole factors that take one sample rate to another.</summary>
internal static class RateRatio
{
    /// <summary>The significant digits of a rate that is near enough to the exact one.</summary>
    public const int Digits = 11;

    // A rate such as a seventh of 48 kHz has no exact decimal or binary form. Two ratios within the limits differ by
    // over fifty times this share.
    private const double Tolerance = 1e-9;

    public static bool AreEqual(double a, double b) => Math.Abs(a - b) <= Tolerance * b;

    /// <summary>The factors in lowest terms; null if there are none within the limits.</summary>
    public static RateChange? Find(double inputRate, double outputRate) =>
        Neighbours(outputRate / inputRate)
            .Where(rate => AreEqual(Apply(rate, inputRate), outputRate))
            .Select(rate => (RateChange?)rate)
            .FirstOrDefault();

    /// <summary>The output rates within the limits that are nearest to one that is not, from below and above.</summary>
    public static IEnumerable<double> Nearest(double inputRate, double outputRate) =>
        Neighbours(outputRate / inputRate)
            .Where(rate => rate.Up != rate.Down)
            .Select(rate => Apply(rate, inputRate))
            .GroupBy(hertz => hertz > outputRate)
            .Select(side => side.MinBy(hertz => Math.Abs(hertz - outputRate)))
            .Order();

    public static double Apply(RateChange rate, double inputRate) => inputRate * rate.Up / rate.Down;

    /// <summary>For each smaller factor in turn, the larger ones that come nearest to a ratio.</summary>
    private static IEnumerable<RateChange> Neighbours(double ratio)
    {
        double steepness = Math.Max(ratio, 1 / ratio);
        return from smaller in Enumerable.Range(1, Resampler.MaxPhases)
            from larger in (double[])[Math.Floor(smaller * steepness), Math.Ceiling(smaller * steepness)]
            where larger <= RateChange.MaxFactor
            select ratio > 1 ? new RateChange((int)larger, smaller) : new RateChange(smaller, (int)larger);
    }
}
