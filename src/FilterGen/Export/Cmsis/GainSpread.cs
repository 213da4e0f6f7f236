using FilterGen.Design.Digital;
using FilterGen.Export.Rounding;

namespace FilterGen.Export.Cmsis;

/// <summary>
/// Moves gain between sections, no further than it must, until every numerator suits a word. A level is the base-2
/// logarithm of the factor on the signal after a section; the design has every level at 0, where that signal peaks at 0
/// dB.
/// </summary>
/// <param name="sections">As the design arranges them.</param>
/// <param name="peakDb">
/// Of the whole filter. Where that is over 0 dB, an inner signal may peak as high without being the first to overflow.
/// </param>
/// <param name="word">A coefficient.</param>
/// <param name="fractionBits">Its binary places.</param>
internal sealed class GainSpread(ImmutableArray<Section> sections, double peakDb, SignedWord word, int fractionBits)
{
    // A value this far past the end of the word still rounds into it.
    private const double Overhang = 0.499;

    /// <summary>The largest coefficient of the smallest numerator as the design has it, in LSB.</summary>
    public double Weakest => sections.Min(section => Numerator(section).Max(Math.Abs));

    /// <summary>
    /// Sections whose numerators fit the word and each reach <paramref name="minLsb"/>; null if there are none.
    /// </summary>
    public ImmutableArray<Section>? Reaching(double minLsb)
    {
        (double Low, double High)[] steps =
        [
            .. sections
                .Select(Numerator)
                .Select(b =>
                    (
                        Math.Log2(minLsb / b.Max(Math.Abs)),
                        Math.Log2(b.Min(value => ((value < 0 ? -word.Min : word.Max) + Overhang) / Math.Abs(value)))
                    )
                ),
        ];

        // Backwards: the levels before each section from which the output's can still be reached.
        double ceiling = Math.Log2(Math.Pow(10, Math.Max(peakDb, 0) / 20));
        var open = new (double Low, double High)[sections.Length + 1];
        for (int k = sections.Length - 1; k >= 0; k--)
        {
            open[k] = (open[k + 1].Low - steps[k].High, Math.Min(open[k + 1].High - steps[k].Low, ceiling));
        }

        if (open[0].Low > 0 || open[0].High < 0 || open.Concat(steps).Any(range => range.Low > range.High))
        {
            return null;
        }

        // Forwards: of those, the nearest to the design's.
        double[] levels = new double[sections.Length + 1];
        for (int k = 1; k < sections.Length; k++)
        {
            levels[k] = Math.Min(
                Math.Max(0, Math.Max(open[k].Low, levels[k - 1] + steps[k - 1].Low)),
                Math.Min(open[k].High, levels[k - 1] + steps[k - 1].High)
            );
        }

        return [.. sections.Select((section, k) => section.Scaled(double.Exp2(levels[k + 1] - levels[k])))];
    }

    private double[] Numerator(Section section) => [.. section.Row[..3].Select(b => Math.ScaleB(b, fractionBits))];
}
