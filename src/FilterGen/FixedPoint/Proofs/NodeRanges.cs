using System.Numerics;
using FilterGen.FixedPoint.Graph;
using FilterGen.Numerics;

namespace FilterGen.FixedPoint.Proofs;

/// <summary>
/// Proves the range of every node: its response to a full-scale input, plus what the rounding errors can add. Interval
/// arithmetic then narrows that, and is exact for the input and what is scaled from it.
/// </summary>
internal static class NodeRanges
{
    public static ImmutableArray<ValueRange> Prove(
        Datapath datapath,
        LinearModel model,
        ImmutableArray<PaddedMatrix> powers,
        NodeGains gains,
        RoundingError[] errors
    )
    {
        ErrorEffects effects = FollowOneSample(model, errors);
        ImmutableArray<double> throughStates = PeakGains.Total(model, powers, effects.NextStates);

        List<ValueRange> ranges = [];
        foreach ((int index, Node node) in datapath.Nodes.Index())
        {
            double low = effects.Low[index] - throughStates[index] - gains.SignalPeak(index);
            double high = effects.High[index] + throughStates[index] + gains.SignalPeak(index);
            ValueRange linear = IntegersBetween(low, high);
            ValueRange? interval = FromOperands(node, ranges, datapath.Input);
            ranges.Add(linear.Intersect(interval ?? linear));
        }

        return [.. ranges];
    }

    /// <summary>
    /// An error acts on the nodes of its own sample directly, and on those of all later samples through the states.
    /// </summary>
    private static ErrorEffects FollowOneSample(LinearModel model, RoundingError[] errors)
    {
        var effects = new ErrorEffects(new double[model.Size], new double[model.Size], []);
        foreach (RoundingError error in errors)
        {
            double[] directGains = new double[model.Size];
            double[] state = new double[model.Order];
            directGains[error.Node] = 1;
            model.Step(directGains, state);

            effects.NextStates.Add([.. state.Select(value => value * error.Size)]);
            for (int node = error.Node; node < model.Size; node++)
            {
                double gain = directGains[node];
                (double low, double high) = error.Through(gain, Math.Abs(gain) * (1 + PeakGains.Allowance));
                effects.Low[node] += low;
                effects.High[node] += high;
            }
        }

        return effects;
    }

    private static ValueRange IntegersBetween(double low, double high)
    {
        if (!double.IsFinite(high - low))
        {
            throw new CannotMeetException(
                "sample_rate",
                "this structure rings too long for its ranges to be proved",
                "Lower the sample rate or the order, or widen the band."
            );
        }

        return new(new BigInteger(Math.Ceiling(low)), new BigInteger(Math.Floor(high)));
    }

    /// <summary>A node's range by interval arithmetic; null for a delay, whose source may come later.</summary>
    private static ValueRange? FromOperands(Node node, List<ValueRange> ranges, GraphInput input) =>
        node.Operation switch
        {
            Operation.Input => input.Range,
            Operation.Delay => null,
            Operation.Multiply => ranges[node.A] * node.Constant,
            Operation.Add => ranges[node.A] + ranges[node.B],
            Operation.Subtract => ranges[node.A] + (ranges[node.B] * -1),
            Operation.ShiftFloor => ranges[node.A] >> (int)node.Constant,
            Operation.ShiftNearest => ShiftNearest(ranges[node.A], (int)node.Constant),
            Operation.Saturate => ranges[node.A].Intersect(ValueRange.OfBits((int)node.Constant)),
        };

    private static ValueRange ShiftNearest(ValueRange range, int bits) =>
        ((range >> (bits - 1)) + new ValueRange(1, 1)) >> 1;

    /// <summary>What the rounding errors of one sample do.</summary>
    /// <param name="Low">The least that they add to each node of that sample.</param>
    /// <param name="High">The most that they add to it.</param>
    /// <param name="NextStates">For each error at its largest, the state that it leaves.</param>
    private sealed record ErrorEffects(double[] Low, double[] High, List<double[]> NextStates);
}
