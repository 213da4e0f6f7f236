using FilterGen.Design.Digital;
using FilterGen.FixedPoint.Graph;

namespace FilterGen.FixedPoint.Structures;

/// <summary>
/// Direct form I: the difference equation as one exact sum, rounded once. With error feedback, what that rounding
/// dropped is added to the next two sums with the whole numbers nearest -a1 and -a2, which puts zeros of the noise near
/// the poles. The gain 2^g is a shift.
/// <code>
/// sum  = 2^g (b0 x[n] + b1 x[n-1] + b2 x[n-2]) - a1 y[n-1] - a2 y[n-2] - round(a1) rest[n-1] - round(a2) rest[n-2]
/// y    = sum, rounded
/// rest = sum - y
/// </code>
/// Where a sum would not fit 64 bits, each product is rounded on its own, and there is nothing to feed back.
/// </summary>
internal sealed class DirectSection(Section section, bool hasErrorFeedback) : SectionLayout
{
    // These leave a coefficient in a 32-bit constant, and five products with 32-bit words in 64 bits.
    private const int MaxExactFractionBits = 29;
    private const double MaxExactMagnitude = 4;

    private readonly int _gainExponent = LeadExponent(section);

    public override SectionForm Form => hasErrorFeedback ? SectionForm.ErrorFeedback : SectionForm.Direct;

    public override ImmutableArray<double> IdealMultipliers { get; } = DirectMultipliers.Of(Monic(section)).ToList();

    public override int CheapFractionBits => MaxExactFractionBits;

    public override PreciseSection SectionOf(ImmutableArray<double> multipliers) =>
        DirectMultipliers.From(multipliers).ToSection().Scaled(Math.ScaleB(1, _gainExponent));

    public override Signal Write(SectionWriter writer, Signal x, ImmutableArray<double> multipliers)
    {
        var m = DirectMultipliers.From(multipliers);
        bool isSumExact = !writer.Style.DoubleWords && multipliers.All(FitsExactSum);

        // An exact sum takes the gain inside it, where the shift drops no bits.
        Signal input = isSumExact ? x : writer.Named(writer.Builder.Rescale(x.Node, _gainExponent), "scaled");
        Signal[] pastInputs = DelayLine(writer, "x", [m.B1, m.B2]);
        Signal[] pastOutputs = DelayLine(writer, "y", [m.A1, m.A2]);
        var forward = new WeightedSignals([input, .. pastInputs], [m.B0, m.B1, m.B2]);
        var feedback = new WeightedSignals(pastOutputs, [-m.A1, -m.A2]);

        Signal y = isSumExact
            ? WriteExactSum(writer, forward, feedback)
            : writer.Output([.. forward.Terms, .. feedback.Terms]);
        FeedDelayLine(writer, input, pastInputs);
        FeedDelayLine(writer, y, pastOutputs);
        return y;
    }

    private static bool FitsExactSum(double multiplier) =>
        Dyadic.FractionBits(multiplier) <= MaxExactFractionBits && Math.Abs(multiplier) < MaxExactMagnitude;

    /// <summary>A state for each weight up to the last that is not zero, the newest first.</summary>
    private static Signal[] DelayLine(SectionWriter writer, string stem, double[] weights)
    {
        var states = new Signal[Array.FindLastIndex(weights, weight => weight != 0) + 1];

        // The oldest is made first, so that C can assign them in turn.
        for (int delay = states.Length; delay >= 1; delay--)
        {
            states[delay - 1] = writer.State(stem, Invariant($"_{delay}"));
        }

        return states;
    }

    private static void FeedDelayLine(SectionWriter writer, Signal input, Signal[] states)
    {
        Signal source = input;
        foreach (Signal state in states)
        {
            writer.Builder.Feed(state.Node, source.Node);
            source = state;
        }
    }

    private Signal WriteExactSum(SectionWriter writer, WeightedSignals forward, WeightedSignals feedback)
    {
        DatapathBuilder builder = writer.Builder;

        // The sum has so many more fraction bits than the signals.
        int sumBits = Math.Clamp(
            Math.Max(feedback.FractionBits, forward.FractionBits - _gainExponent),
            0,
            MaxExactFractionBits
        );
        double[] restWeights =
            hasErrorFeedback && sumBits > 0 ? [.. feedback.Weights.Select(Dyadic.NearestInteger)] : [];
        var pastRests = new WeightedSignals(DelayLine(writer, "rest", restWeights), restWeights);

        int total = builder.InLongWords(() =>
        {
            int forwardSum = writer.ExactSum(forward.WholeTerms(forward.FractionBits));
            int aligned = builder.Rescale(forwardSum, sumBits - forward.FractionBits + _gainExponent);
            return writer.ExactSum([.. feedback.WholeTerms(sumBits), .. pastRests.WholeTerms(0)], start: aligned);
        });
        Signal sum = writer.Named(total, "sum");
        if (pastRests.Signals.Length == 0)
        {
            return writer.Named(builder.AsOutput(writer.Round(sum.Node, sumBits)), "y");
        }

        Signal y = writer.Named(builder.AsOutput(builder.Rescale(sum.Node, -sumBits)), "y");
        int rest = builder.InLongWords(() => builder.Subtract(sum.Node, builder.Rescale(y.Node, sumBits)));
        FeedDelayLine(writer, writer.Named(rest, "rest"), pastRests.Signals);
        return y;
    }

    /// <summary>Signals with their weights. The last weights may be zeros, which have no signal.</summary>
    private sealed record WeightedSignals(Signal[] Signals, double[] Weights)
    {
        /// <summary>The fraction bits of the longest weight.</summary>
        public int FractionBits => Weights.Max(Dyadic.FractionBits);

        public IEnumerable<(Signal Signal, double Weight)> Terms => Signals.Zip(Weights);

        /// <summary>The terms, with each weight times 2^fractionBits.</summary>
        public IEnumerable<(int Node, long Weight)> WholeTerms(int fractionBits) =>
            Terms.Select(term => (term.Signal.Node, (long)Math.ScaleB(term.Weight, fractionBits)));
    }
}
