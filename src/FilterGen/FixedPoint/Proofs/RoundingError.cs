using FilterGen.FixedPoint.Graph;

namespace FilterGen.FixedPoint.Proofs;

/// <summary>A shift is an exact division plus an error from Min to Max, which includes zero.</summary>
/// <param name="Node">The shift; or the input, for the error that earlier kernels have made.</param>
/// <param name="Min">The lower limit, in that node's LSB.</param>
/// <param name="Max">The upper limit, in that node's LSB.</param>
/// <param name="Variance">The variance, if every pattern of the dropped bits is as likely.</param>
internal readonly record struct RoundingError(int Node, double Min, double Max, double Variance)
{
    /// <summary>The greatest magnitude of the error.</summary>
    public double Size => Math.Max(-Min, Max);

    public double Mean => (Min + Max) / 2;

    /// <summary>The error that the input comes with, if any, and that of each shift that can drop a set bit.</summary>
    public static IEnumerable<RoundingError> Of(Datapath datapath)
    {
        if (datapath.Input.Error is { Size: > 0 } inherited)
        {
            // Earlier kernels have coloured it, but at no frequency is it stronger than white noise of its whole range.
            yield return new(Node: 0, inherited.Min, inherited.Max, Math.Pow(inherited.Max - inherited.Min, 2) / 12);
        }

        int[] zeroBits = FindZeroBits(datapath);
        foreach ((int index, Node node) in datapath.Nodes.Index())
        {
            if (UpperLimit(node.Operation) is { } most && node.Constant > zeroBits[node.A])
            {
                // The values that the error can take lie this far apart.
                double step = Math.ScaleB(1, zeroBits[node.A] - (int)node.Constant);
                yield return new(index, Min: most - 1 + step, most, Variance: (1 - (step * step)) / 12);
            }
        }
    }

    /// <inheritdoc cref="ErrorRange.Through"/>
    public ErrorRange Through(double dcGain, double peakGain) => new ErrorRange(Min, Max).Through(dcGain, peakGain);

    /// <summary>
    /// The most that an operation's result can exceed the exact one; null for an operation that does not round.
    /// </summary>
    private static double? UpperLimit(Operation operation) =>
        operation switch
        {
            Operation.ShiftFloor => 0,
            Operation.ShiftNearest => 0.5,
            Operation.Input or Operation.Delay or Operation.Multiply => null,
            Operation.Add or Operation.Subtract or Operation.Saturate => null,
        };

    /// <summary>
    /// How many low bits of each node are always zero. At rest all of them are, and each pass takes away those that a
    /// sample can set.
    /// </summary>
    private static int[] FindZeroBits(Datapath datapath)
    {
        const int AllBits = 128;
        int[] zeroBits = [.. datapath.Nodes.Select(_ => AllBits)];
        bool hasChanged = true;
        while (hasChanged)
        {
            hasChanged = false;
            foreach ((int index, Node node) in datapath.Nodes.Index())
            {
                int bits = ZeroBitsFromOperands(node, zeroBits);
                if (bits < zeroBits[index])
                {
                    zeroBits[index] = bits;
                    hasChanged = true;
                }
            }
        }

        return zeroBits;
    }

    private static int ZeroBitsFromOperands(Node node, int[] zeroBits) =>
        node.Operation switch
        {
            Operation.Delay => zeroBits[node.A],
            Operation.Multiply => zeroBits[node.A] + (int)long.TrailingZeroCount(node.Constant),
            Operation.Add or Operation.Subtract => Math.Min(zeroBits[node.A], zeroBits[node.B]),
            Operation.ShiftFloor or Operation.ShiftNearest => Math.Max(zeroBits[node.A] - (int)node.Constant, 0),
            Operation.Input or Operation.Saturate => 0,
        };
}
