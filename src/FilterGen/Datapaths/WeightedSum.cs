namespace FilterGen.Datapaths;

/// <summary>A node with the name of its role in a stage. The node may have another, if the stage before made it.</summary>
internal readonly record struct Signal(int Node, string Name);

/// <summary>Builds sums of signals times coefficients, with each product rounded to the signals' own format.</summary>
/// <param name="builder">Receives the nodes.</param>
/// <param name="doubleWords">Whether a signal is too wide to multiply whole, and is split into a high and a low part.</param>
internal sealed class WeightedSum(DatapathBuilder builder, bool doubleWords)
{
    /// <summary><paramref name="start"/> plus the terms, of which at least one must not be zero.</summary>
    /// <param name="name">For the sum before its last product, if that is long enough to need a line of its own.</param>
    /// <param name="start">A node to add the terms to.</param>
    /// <param name="terms">Nodes and their weights.</param>
    public int Of(string name, int? start, params (Signal Signal, Coefficient Weight)[] terms)
    {
        int? sum = start;
        void Add(int term) => sum = sum is { } before ? builder.Add(before, term) : term;

        foreach ((Signal signal, Coefficient weight) in terms.Where(term => term.Weight.Whole != 0).OrderBy(term => term.Weight.Whole < 0))
        {
            if (weight.Whole < 0 && sum is { } before)
            {
                sum = builder.Subtract(before, builder.Multiply(signal.Node, -weight.Whole));
            }
            else
            {
                Add(builder.Multiply(signal.Node, weight.Whole));
            }
        }

        int products = 0;
        foreach ((Signal signal, Coefficient weight) in terms.Where(term => term.Weight.Fraction != 0))
        {
            if (products++ == 1)
            {
                builder.Named(sum!.Value, name);
            }

            Array.ForEach(Product(signal, weight), Add);
        }

        return sum ?? throw new ArgumentException("Every weight is zero.", nameof(terms));
    }

    /// <summary>Nodes whose sum is the signal times the weight's fraction.</summary>
    private int[] Product(Signal signal, Coefficient weight)
    {
        int Rounded(int factor, int bits) => builder.ShiftNearest(builder.Multiply(factor, weight.Fraction), bits);
        if (!doubleWords)
        {
            return [Rounded(signal.Node, weight.Bits)];
        }

        int split = Math.Min(weight.Bits, Coefficient.ConstantBits);
        string name = signal.Name + (split == Coefficient.ConstantBits ? "" : Invariant($"_{split}"));
        int high = builder.Named(builder.ShiftNearest(signal.Node, split), name + "_high");
        int low = builder.Named(builder.Subtract(signal.Node, builder.Rescale(high, split)), name + "_low");
        return [Rounded(high, weight.Bits - split), Rounded(low, weight.Bits)];
    }
}
