using FilterGen.Design.Digital;
using FilterGen.Export.Rounding;

namespace FilterGen.Export.Cmsis;

/// <summary>Moves gain between sections, no further than it must, until every numerator suits a word.</summary>
/// <remarks>
/// level[k] is the base-2 logarithm of the factor on the signal before section k, so that section's numerator is
/// multiplied by 2^step, where step = level[k + 1] - level[k]. The design has every level at 0, where that signal peaks
/// at 0 dB. The levels of the input and the output stay at 0.
/// </remarks>
/// <param name="sections">The sections as the design arranges them.</param>
/// <param name="peakDb">
/// The highest gain of the whole filter. Where that is over 0 dB, an inner signal may peak as high without being the
/// first to overflow.
/// </param>
/// <param name="word">The word of a coefficient.</param>
/// <param name="fractionBits">The binary places of a coefficient.</param>
internal sealed class GainSpread(ImmutableArray<Section> sections, double peakDb, SignedWord word, int fractionBits)
{
    // A value this far past the end of the word still rounds into it.
    private const double RoundingAllowanceLsb = 0.499;

    /// <summary>The largest coefficient of the smallest numerator as the design has it, in LSB.</summary>
    public double SmallestNumeratorLsb => sections.Min(section => NumeratorInLsb(section).Max(Math.Abs));

    /// <summary>
    /// Returns sections whose numerators fit the word and each reach <paramref name="minLsb"/>, or null if there are
    /// none.
    /// </summary>
    public ImmutableArray<Section>? Fit(double minLsb)
    {
        Interval[] steps = [.. sections.Select(section => AllowedSteps(section, minLsb))];
        Interval[] feasible = FeasibleLevels(steps);
        bool excludesInputLevel = feasible[0].Low > 0 || feasible[0].High < 0;
        if (excludesInputLevel || feasible.Concat(steps).Any(interval => interval.IsEmpty))
        {
            return null;
        }

        double[] levels = LevelsNearestToDesign(steps, feasible);
        return [.. sections.Select((section, k) => section.Scaled(double.Exp2(levels[k + 1] - levels[k])))];
    }

    /// <summary>Works forwards from the input, and takes each level as near to 0 as it may be.</summary>
    private static double[] LevelsNearestToDesign(Interval[] steps, Interval[] feasible)
    {
        double[] levels = new double[steps.Length + 1];
        for (int k = 1; k < steps.Length; k++)
        {
            double lowest = Math.Max(feasible[k].Low, levels[k - 1] + steps[k - 1].Low);
            double highest = Math.Min(feasible[k].High, levels[k - 1] + steps[k - 1].High);
            levels[k] = Math.Min(Math.Max(0, lowest), highest);
        }

        return levels;
    }

    /// <summary>The steps with which a section's numerator reaches the least size and still fits the word.</summary>
    private Interval AllowedSteps(Section section, double minLsb)
    {
        double[] numerator = NumeratorInLsb(section);
        double leastFactor = minLsb / numerator.Max(Math.Abs);
        double greatestFactor = numerator.Min(GreatestFactorThatFits);
        return new Interval(Math.Log2(leastFactor), Math.Log2(greatestFactor));
    }

    private double GreatestFactorThatFits(double coefficientLsb)
    {
        long limit = coefficientLsb < 0 ? -word.Min : word.Max;
        return (limit + RoundingAllowanceLsb) / Math.Abs(coefficientLsb);
    }

    /// <summary>Works backwards to find the levels from which the output's level of 0 can still be reached.</summary>
    private Interval[] FeasibleLevels(Interval[] steps)
    {
        double ceiling = Math.Log2(Math.Pow(10, Math.Max(peakDb, 0) / 20));
        var feasible = new Interval[steps.Length + 1];
        feasible[^1] = new Interval(0, 0);
        for (int k = steps.Length - 1; k >= 0; k--)
        {
            Interval after = feasible[k + 1];
            feasible[k] = new Interval(after.Low - steps[k].High, Math.Min(after.High - steps[k].Low, ceiling));
        }

        return feasible;
    }

    private double[] NumeratorInLsb(Section section) => [.. section.Row[..3].Select(b => Math.ScaleB(b, fractionBits))];

    /// <summary>A range of levels or of steps.</summary>
    private readonly record struct Interval(double Low, double High)
    {
        public bool IsEmpty => Low > High;
    }
}
