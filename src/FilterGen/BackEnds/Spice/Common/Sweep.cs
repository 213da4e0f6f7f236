using FilterGen.Circuits.Netlists;
using FilterGen.Design.Masks;

namespace FilterGen.BackEnds.Spice.Common;

/// <summary>An .ac analysis.</summary>
/// <param name="Arguments">What follows <c>.ac</c>.</param>
/// <param name="Points">How many frequencies it gives.</param>
/// <param name="Hertz">What they span.</param>
internal sealed record Sweep(string Arguments, int Points, FrequencyRange Hertz)
{
    // Rounding can lose the last point of a sweep, which is then short by a step.
    internal const int MaxLostPoints = 2;
    private const double LongestStepRatio = 1.03;

    private const double Rounding = 1e-6;

    public static Sweep Even(FrequencyRange hertz, int points) =>
        new(Invariant($"lin {points} {SpiceNumber.Print(hertz.Low)} {SpiceNumber.Print(hertz.High)}"), points, hertz);

    /// <summary>Whether a simulator's frequencies include this sweep's.</summary>
    public bool IsCoveredBy(IEnumerable<double> frequencies)
    {
        (double low, double high) = Hertz;
        double[] inside = [.. frequencies.Where(f => f >= low * (1 - Rounding) && f <= high * (1 + Rounding))];
        return inside.Length >= Points - MaxLostPoints
            && inside.Min() <= low * LongestStepRatio
            && inside.Max() >= high / LongestStepRatio;
    }
}
