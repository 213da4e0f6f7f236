using FilterGen.FixedPoint.Graph;

namespace FilterGen.FixedPoint.Structures;

/// <summary>
/// A node with the name of its role in a stage. The node may have another, if the stage before made it.
/// </summary>
internal readonly record struct Signal(int Node, string Name);

/// <summary>
/// Writes a section's states and weighted sums as nodes. A weight is split into a whole number, whose product is exact,
/// and a fraction m / 2^k. That becomes a multiply by m and a shift by k bits, back to the signals' own format.
/// </summary>
/// <param name="builder">Receives the nodes.</param>
/// <param name="number">Follows the stem of every name.</param>
/// <param name="style">How to multiply.</param>
internal sealed class SectionWriter(DatapathBuilder builder, string number, ProductStyle style)
{
    public DatapathBuilder Builder => builder;

    public ProductStyle Style => style;

    /// <summary>A new state, whose next value <see cref="Feed"/> gives later.</summary>
    public Signal State(string stem, string suffix = "")
    {
        string name = stem + number + suffix;
        return new(builder.Delay(name), name);
    }

    public Signal Named(int node, string stem)
    {
        string name = stem + number;
        return new(builder.Named(node, name), name);
    }

    /// <summary>A weighted sum that gets a line of its own in generated code.</summary>
    public Signal Value(string stem, params (Signal Signal, double Weight)[] terms) =>
        Named(WeightedSum(stem + number, terms), stem);

    /// <summary>The weighted sum that is the section's output.</summary>
    public Signal Output(params (Signal Signal, double Weight)[] terms) =>
        Named(builder.AsOutput(WeightedSum("y" + number, terms)), "y");

    /// <summary>Gives a state a weighted sum as its next value.</summary>
    public void Feed(Signal state, params (Signal Signal, double Weight)[] terms) =>
        builder.Feed(state.Node, WeightedSum(state.Name, terms));

    /// <summary>Drops so many bits, rounding as the style says.</summary>
    public int Round(int node, int bits) =>
        style.Truncates ? builder.Rescale(node, -bits) : builder.ShiftNearest(node, bits);

    /// <summary>
    /// A sum of nodes times whole numbers, added to the node <paramref name="start"/> if there is one.
    /// </summary>
    public int ExactSum(IEnumerable<(int Node, long Weight)> terms, int? start = null) =>
        AddWholeTerms(start, terms) ?? throw new ArgumentException("Every weight is zero.", nameof(terms));

    /// <returns>Null where there is no start, and every weight is zero.</returns>
    private int? AddWholeTerms(int? start, IEnumerable<(int Node, long Weight)> terms)
    {
        // A negative term is subtracted, and so comes after the others.
        int? sum = start;
        foreach ((int node, long weight) in terms.Where(term => term.Weight != 0).OrderBy(term => term.Weight < 0))
        {
            sum = sum switch
            {
                null => builder.Multiply(node, weight),
                int before when weight < 0 => builder.Subtract(before, builder.Multiply(node, -weight)),
                int before => builder.Add(before, builder.Multiply(node, weight)),
            };
        }

        return sum;
    }

    private int WeightedSum(string name, (Signal Signal, double Weight)[] terms)
    {
        if (style.DigitsPerGroup is { } digits)
        {
            return new ShiftAddSum(builder, digits).Write(terms.Select(term => (term.Signal.Node, term.Weight)));
        }

        List<(int Node, long Weight)> wholes = [];
        List<(int Node, long Weight)> shifts = [];
        List<(Signal Signal, double Fraction)> products = [];
        foreach ((Signal signal, double weight) in terms)
        {
            double whole = Dyadic.NearestInteger(weight);
            double fraction = weight - whole;
            wholes.Add((signal.Node, (long)whole));
            if (Dyadic.CsdWeight(fraction) == 1)
            {
                // A power of two is a shift, which is free in hardware and on some cores only if it rounds down.
                shifts.Add((builder.Rescale(signal.Node, Math.ILogB(fraction)), Math.Sign(fraction)));
            }
            else if (fraction != 0)
            {
                products.Add((signal, fraction));
            }
        }

        int? sum = AddWholeTerms(null, [.. wholes, .. shifts]);
        return AddProducts(name, sum, products) ?? throw new ArgumentException("Every weight is zero.", nameof(terms));
    }

    /// <summary>Adds rounded products to a sum, the negative ones last.</summary>
    private int? AddProducts(string name, int? sum, List<(Signal Signal, double Fraction)> products)
    {
        int added = 0;
        foreach ((Signal signal, double fraction) in products.OrderBy(product => product.Fraction < 0))
        {
            // Naming the sum so far leaves one product on each line of generated code.
            if (added > 0 && sum is { } partialSum)
            {
                builder.Named(partialSum, added == 1 ? $"{name}_part" : Invariant($"{name}_part{added}"));
            }

            long sign = KeepsSignInConstant(isFirstTerm: sum is null) ? 1 : Math.Sign(fraction);
            int[] pieces = Product(signal, sign * fraction);
            sum = AddWholeTerms(sum, pieces.Select(piece => (piece, sign)));
            added++;
        }

        return sum;
    }

    /// <summary>
    /// Whether a negative fraction is a negative constant, and not a product to subtract. A core's multiply-add takes a
    /// negative constant, and hardware would need an adder to negate a product that starts a sum.
    /// </summary>
    private bool KeepsSignInConstant(bool isFirstTerm) =>
        style.Constants switch
        {
            ConstantForm.HighWord => true,
            ConstantForm.Short => isFirstTerm,
            ConstantForm.Positive => false,
        };

    /// <summary>Nodes whose sum is the signal times the fraction.</summary>
    private int[] Product(Signal signal, double fraction)
    {
        int minFractionBits = style.Constants == ConstantForm.HighWord ? Dyadic.ConstantBits : 0;
        int fractionBits = Math.Max(Dyadic.FractionBits(fraction), minFractionBits);
        long constant = (long)Math.ScaleB(fraction, fractionBits);
        if (!style.DoubleWords)
        {
            return [MultiplyAndRound(signal.Node, constant, fractionBits)];
        }

        // The signal is high 2^lowBits + low, and the product of each half fits 64 bits.
        int lowBits = Math.Min(fractionBits, Dyadic.ConstantBits);
        string name = lowBits == Dyadic.ConstantBits ? signal.Name : Invariant($"{signal.Name}_{lowBits}");
        int high = builder.Named(builder.ShiftNearest(signal.Node, lowBits), name + "_high");
        int low = builder.Named(builder.Subtract(signal.Node, builder.Rescale(high, lowBits)), name + "_low");
        return
        [
            MultiplyAndRound(high, constant, fractionBits - lowBits),
            MultiplyAndRound(low, constant, fractionBits),
        ];
    }

    private int MultiplyAndRound(int node, long constant, int bits)
    {
        if (bits == 0)
        {
            return builder.Multiply(node, constant);
        }

        int product = builder.InLongWords(() => builder.Multiply(node, constant));
        return Round(product, bits);
    }
}
