using FilterGen.Design.Digital;
using FilterGen.FixedPoint.Graph;

namespace FilterGen.FixedPoint.Structures;

/// <summary>
/// Direct form I: the difference equation as one exact sum, rounded once. With error feedback, what that rounding
/// dropped is added to the next two sums with the whole numbers nearest -a1 and -a2, which puts zeros of the noise near
/// the poles. Where a sum would not fit 64 bits, each product is rounded in double words, and there is nothing to feed
/// back.
/// </summary>
internal sealed class DirectSection(Section section, bool feedsBack) : SectionLayout
{
    // Leaves a coefficient under 4 in a 32-bit constant, and five products with 32-bit words in 64 bits.
    private const int LongestExact = 29;

    private readonly int _gainExponent = GainExponent(section);

    public override SectionForm Form => feedsBack ? SectionForm.ErrorFeedback : SectionForm.Direct;

    public override ImmutableArray<double> Ideal { get; } = Monic(section).Row.RemoveAt(3);

    public override int CheapPlaces => LongestExact;

    public override ExactSection Linear(ImmutableArray<double> c) =>
        new ExactSection(c[0], c[1], c[2], c[3], c[4]).Scaled(Math.ScaleB(1, _gainExponent));

    public override Signal Write(SectionWriter writer, Signal x, ImmutableArray<double> c)
    {
        double[] b = [.. c[..3]],
            minusA = [-c[3], -c[4]];
        bool isExact =
            !writer.Arithmetic.DoubleWords
            && c.All(value => Dyadic.Places(value) <= LongestExact && Math.Abs(value) < 4);
        x = isExact ? x : writer.Named(writer.Builder.Rescale(x.Node, _gainExponent), "scaled");
        Signal[] inputs = [x, .. Past(writer, "x", b[1..])],
            outputs = Past(writer, "y", minusA);
        Signal y = isExact
            ? ExactSum(writer, inputs, b, outputs, minusA)
            : writer.Output([.. inputs.Zip(b), .. outputs.Zip(minusA)]);
        Remember(writer, x, inputs[1..]);
        Remember(writer, y, outputs);
        return y;
    }

    /// <summary>
    /// A state for each weight up to the last that is not zero. The oldest is made first, so that C can assign them in
    /// turn.
    /// </summary>
    private static Signal[] Past(SectionWriter writer, string stem, double[] weights) =>
        [
            .. Enumerable
                .Range(1, Array.FindLastIndex(weights, weight => weight != 0) + 1)
                .Reverse()
                .Select(delay => writer.State(stem, Invariant($"_{delay}")))
                .Reverse(),
        ];

    private static void Remember(SectionWriter writer, Signal now, Signal[] past)
    {
        foreach ((Signal state, Signal source) in past.Zip(past.Prepend(now)))
        {
            writer.Builder.Feed(state.Node, source.Node);
        }
    }

    private static IEnumerable<(int, long)> Terms(Signal[] signals, double[] weights, int places) =>
        signals.Zip(weights, (signal, weight) => (signal.Node, (long)Math.ScaleB(weight, places)));

    private Signal ExactSum(SectionWriter writer, Signal[] inputs, double[] b, Signal[] outputs, double[] minusA)
    {
        DatapathBuilder builder = writer.Builder;
        int inputPlaces = b.Max(Dyadic.Places),
            places = Math.Clamp(Math.Max(minusA.Max(Dyadic.Places), inputPlaces - _gainExponent), 0, LongestExact);
        double[] feedback = [.. minusA.Select(weight => feedsBack && places > 0 ? Dyadic.Whole(weight) : 0)];
        Signal[] dropped = Past(writer, "rest", feedback);
        int forward = builder.Long(() =>
            builder.Rescale(
                writer.Total(null, Terms(inputs, b, inputPlaces))!.Value,
                places - inputPlaces + _gainExponent
            )
        );
        Signal sum = writer.Named(
            builder.Long(() =>
                writer.Total(forward, [.. Terms(outputs, minusA, places), .. Terms(dropped, feedback, 0)])!.Value
            ),
            "sum"
        );
        Signal y = writer.Named(
            builder.Fresh(dropped.Length > 0 ? builder.Rescale(sum.Node, -places) : writer.Round(sum.Node, places)),
            "y"
        );
        if (dropped.Length > 0)
        {
            Remember(
                writer,
                writer.Named(builder.Long(() => builder.Subtract(sum.Node, builder.Rescale(y.Node, places))), "rest"),
                dropped
            );
        }

        return y;
    }
}
