using FilterGen.Design.Digital;

namespace FilterGen.FixedPoint.Structures;

/// <summary>Transposed direct form II: y = b0 x + sa, sa' = sb + b1 x - a1 y, sb' = b2 x - a2 y.</summary>
internal sealed class TransposedSection(Section section) : SectionLayout
{
    public override SectionForm Form => SectionForm.Transposed;

    public override ImmutableArray<double> Ideal { get; } = Monic(section).Row.RemoveAt(3);

    public override ExactSection Linear(ImmutableArray<double> c) => new(c[0], c[1], c[2], c[3], c[4]);

    public override Signal Write(SectionWriter writer, Signal x, ImmutableArray<double> c)
    {
        (double b0, double b1, double b2, double a1, double a2) = Linear(c).Nearest;
        bool hasSecond = b2 != 0 || a2 != 0;
        if (!hasSecond && b1 == 0 && a1 == 0)
        {
            return writer.Output((x, b0));
        }

        Signal first = writer.State("s", "a"),
            second = hasSecond ? writer.State("s", "b") : default,
            y = writer.Output((x, b0), (first, 1));
        writer.Feed(first, (second, hasSecond ? 1 : 0), (x, b1), (y, -a1));
        if (hasSecond)
        {
            writer.Feed(second, (x, b2), (y, -a2));
        }

        return y;
    }
}
