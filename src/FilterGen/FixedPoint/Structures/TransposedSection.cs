using FilterGen.Design.Digital;

namespace FilterGen.FixedPoint.Structures;

/// <summary>
/// Transposed direct form II. A prime marks a state's next value.
/// <code>
/// y   = b0 x + sa
/// sa' = sb + b1 x - a1 y
/// sb' = b2 x - a2 y
/// </code>
/// </summary>
internal sealed class TransposedSection(Section section) : SectionLayout
{
    public override SectionForm Form => SectionForm.Transposed;

    public override ImmutableArray<double> IdealMultipliers { get; } = DirectMultipliers.Of(Monic(section)).ToList();

    public override PreciseSection SectionOf(ImmutableArray<double> multipliers) =>
        DirectMultipliers.From(multipliers).ToSection();

    public override Signal Write(SectionWriter writer, Signal x, ImmutableArray<double> multipliers)
    {
        (double b0, double b1, double b2, double a1, double a2) = DirectMultipliers.From(multipliers);
        if (b2 != 0 || a2 != 0)
        {
            Signal sa = writer.State("s", "a");
            Signal sb = writer.State("s", "b");
            Signal y = writer.Output((x, b0), (sa, 1));
            writer.Feed(sa, (sb, 1), (x, b1), (y, -a1));
            writer.Feed(sb, (x, b2), (y, -a2));
            return y;
        }

        if (b1 != 0 || a1 != 0)
        {
            Signal sa = writer.State("s", "a");
            Signal y = writer.Output((x, b0), (sa, 1));
            writer.Feed(sa, (x, b1), (y, -a1));
            return y;
        }

        return writer.Output((x, b0));
    }
}
