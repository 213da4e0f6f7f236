using FilterGen.Design.Digital;
using FilterGen.Numerics;

namespace FilterGen.FixedPoint.Structures;

/// <summary>
/// The all-pass with a section's poles, as a wave digital filter. An adaptor with coefficient k, closed by G, gives
/// (k + G) / (1 + k G).
/// <code>
/// first order:   Outer = a1, and G is a delay
/// second order:  Outer = a2, and G is a delay and then a first-order all-pass with Inner = a1 / (1 + a2)
/// </code>
/// </summary>
internal sealed class WaveSection(Section section) : SectionLayout
{
    public override SectionForm Form => SectionForm.Wave;

    public override ImmutableArray<double> IdealMultipliers { get; } = Multipliers.Of(section).ToList();

    public override PreciseSection SectionOf(ImmutableArray<double> multipliers)
    {
        var m = Multipliers.From(multipliers);
        return m.Inner is { } inner
            ? PreciseSection.Allpass(a1: ((DoubleDouble)m.Outer + 1) * inner, a2: m.Outer)
            : PreciseSection.Allpass(a1: m.Outer);
    }

    public override Signal Write(SectionWriter writer, Signal x, ImmutableArray<double> multipliers)
    {
        var m = Multipliers.From(multipliers);
        Signal sa = writer.State("s", "a");
        if (m.Inner is not { } inner)
        {
            return writer.Output(WriteAdaptor(writer, "", m.Outer, x, returning: (sa, 1), state: sa, outputSign: 1));
        }

        // With k near 1, the outer adaptor saves an operation if what returns to it is negated.
        int sign = m.Outer > 0.5 ? -1 : 1;
        Signal sb = writer.State("s", "b");
        Signal back = writer.Value(
            "back",
            WriteAdaptor(writer, "inner_", inner, sa, returning: (sb, 1), state: sb, outputSign: sign)
        );
        return writer.Output(WriteAdaptor(writer, "", m.Outer, x, returning: (back, sign), state: sa, outputSign: 1));
    }

    /// <summary>
    /// Of the two one-multiplier adaptors, this is the one in which a sine is never larger than at the input. With s
    /// the sign of k, and u the returning wave:
    /// <code>
    /// gap       = x + s u
    /// wave      = x - |k| gap, which the state takes
    /// reflected = s (gap - wave)
    /// </code>
    /// </summary>
    /// <returns>The terms of the reflected wave, times <paramref name="outputSign"/>.</returns>
    private static (Signal, double)[] WriteAdaptor(
        SectionWriter writer,
        string prefix,
        double k,
        Signal x,
        (Signal Signal, int Sign) returning,
        Signal state,
        int outputSign
    )
    {
        int s = k < 0 ? -1 : 1;
        int returningWeight = s * returning.Sign;
        Signal gap = writer.Value(prefix + "gap", (x, 1), (returning.Signal, returningWeight));

        // Since x = gap - s u, the wave is also (1 - |k|) gap - s u. The form with the smaller multiplier is cheaper.
        Signal wave =
            Math.Abs(k) <= 0.5
                ? writer.Value(prefix + "wave", (x, 1), (gap, -Math.Abs(k)))
                : writer.Value(prefix + "wave", (returning.Signal, -returningWeight), (gap, 1 - Math.Abs(k)));
        writer.Feed(state, (wave, 1));
        return [(gap, s * outputSign), (wave, -s * outputSign)];
    }

    /// <summary>The coefficient of each adaptor. A first-order section has no inner one.</summary>
    private readonly record struct Multipliers(double? Inner, double Outer)
    {
        public static Multipliers Of(Section section) =>
            section.IsFirstOrder
                ? new(Inner: null, Outer: section.A1)
                : new(Inner: section.A1 / (1 + section.A2), Outer: section.A2);

        public static Multipliers From(ImmutableArray<double> list) => new(list.Length > 1 ? list[0] : null, list[^1]);

        public ImmutableArray<double> ToList() => Inner is { } inner ? [inner, Outer] : [Outer];
    }
}
