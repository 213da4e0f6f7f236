using FilterGen.Design.Digital;
using FilterGen.Numerics;

namespace FilterGen.FixedPoint.Structures;

/// <summary>
/// The all-pass with a section's poles, as a wave digital filter. An adaptor with coefficient k, closed by G, gives
/// (k + G) / (1 + k G). At first order G is a delay and k = a1. At second order k = a2, and G is a delay and then a
/// first-order all-pass with k = a1 / (1 + a2).
/// </summary>
internal sealed class WaveSection(Section section) : SectionLayout
{
    public override SectionForm Form => SectionForm.Wave;

    public override ImmutableArray<double> Ideal { get; } =
        section.IsFirstOrder ? [section.A1] : [section.A1 / (1 + section.A2), section.A2];

    public override ExactSection Linear(ImmutableArray<double> c) =>
        c is [var inner, var outer] && (((DoubleDouble)outer + 1) * inner) is var a1
            ? new(outer, a1, 1, a1, outer)
            : new(c[0], 1, 0, c[0], 0);

    public override Signal Write(SectionWriter writer, Signal x, ImmutableArray<double> c)
    {
        Signal state = writer.State("s", "a"),
            returning = state;

        // With k near 1, the outer adaptor saves an operation if what returns to it is negated.
        int sign = c is [_, > 0.5] ? -1 : 1;
        if (c.Length == 2)
        {
            Signal inner = writer.State("s", "b");
            returning = writer.Value("back", Adaptor(writer, "inner_", state, (inner, 1), inner, c[0], sign));
        }

        return writer.Output(Adaptor(writer, "", x, (returning, sign), state, c[^1], 1));
    }

    /// <summary>
    /// With s the sign of k and u the returning wave: d = x + s u, the state takes w = x - |k| d, and s (d - w) is
    /// reflected. Of the two one-multiplier adaptors, this is the one in which a sine is never larger than at the
    /// input.
    /// </summary>
    /// <returns>The terms of the reflected wave, times <paramref name="outputSign"/>.</returns>
    private static (Signal, double)[] Adaptor(
        SectionWriter writer,
        string prefix,
        Signal x,
        (Signal Signal, int Sign) u,
        Signal state,
        double k,
        int outputSign
    )
    {
        int s = k < 0 ? -1 : 1;
        Signal d = writer.Value(prefix + "gap", (x, 1), (u.Signal, s * u.Sign));
        Signal w = writer.Value(
            prefix + "wave",
            Math.Abs(k) <= 0.5 ? [(x, 1), (d, -Math.Abs(k))] : [(u.Signal, -s * u.Sign), (d, 1 - Math.Abs(k))]
        );
        writer.Feed(state, (w, 1));
        return [(d, s * outputSign), (w, -s * outputSign)];
    }
}
