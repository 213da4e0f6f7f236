using FilterGen.FixedPoint.Graph;

namespace FilterGen.FixedPoint.Proofs;

/// <summary>A shift is an exact division plus an error from Least to Most, which includes zero.</summary>
/// <param name="Node">The shift.</param>
/// <param name="Least">In that node's LSB.</param>
/// <param name="Most">The same.</param>
/// <param name="Variance">If every pattern of the dropped bits is as likely.</param>
internal readonly record struct RoundingError(int Node, double Least, double Most, double Variance)
{
    public double Size => Math.Max(-Least, Most);

    public double Mean => (Least + Most) / 2;

    /// <summary>Of each shift that can drop a set bit.</summary>
    public static IEnumerable<RoundingError> Of(Datapath datapath)
    {
        int[] zeroBits = ZeroBits(datapath);
        foreach ((int index, Node node) in datapath.Nodes.Index())
        {
            if (UpperLimit(node.Operation) is { } most && node.Constant > zeroBits[node.A])
            {
                double step = Math.ScaleB(1, zeroBits[node.A] - (int)node.Constant);
                yield return new(index, most - 1 + step, most, (1 - (step * step)) / 12);
            }
        }
    }

    /// <summary>
    /// The limits of what such errors add up to, through a response with these sums of h[n] and of |h[n]|.
    /// </summary>
    public (double Low, double High) Through(double sum, double magnitude) =>
        ((Mean * sum) - ((Most - Least) / 2 * magnitude), (Mean * sum) + ((Most - Least) / 2 * magnitude));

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
    private static int[] ZeroBits(Datapath datapath)
    {
        const int All = 128;
        int[] bits = [.. datapath.Nodes.Select(_ => All)];
        for (bool isSettled = false; !isSettled; )
        {
            isSettled = true;
            foreach ((int index, Node node) in datapath.Nodes.Index())
            {
                int known = node.Operation switch
                {
                    Operation.Delay => bits[node.A],
                    Operation.Multiply => bits[node.A] + (int)long.TrailingZeroCount(node.Constant),
                    Operation.Add or Operation.Subtract => Math.Min(bits[node.A], bits[node.B]),
                    Operation.ShiftFloor or Operation.ShiftNearest => Math.Max(bits[node.A] - (int)node.Constant, 0),
                    Operation.Input or Operation.Saturate => 0,
                };
                (isSettled, bits[index]) = (isSettled && known >= bits[index], Math.Min(known, bits[index]));
            }
        }

        return bits;
    }
}
