using FilterGen.FixedPoint.Graph;

namespace FilterGen.FixedPoint.Structures;

/// <summary>
/// A node with the name of its role in a stage. The node may have another, if the stage before made it.
/// </summary>
internal readonly record struct Signal(int Node, string Name);

/// <summary>How a fraction becomes the constant of a product.</summary>
internal enum ConstantForm
{
    /// <summary>
    /// With no more places than it has. A negative one is subtracted, where there is something to take it from.
    /// </summary>
    Short,

    /// <summary>The same, and never negative, as a product by limbs needs.</summary>
    Positive,

    /// <summary>With its sign and 32 places, so that a product is the high word of a multiply.</summary>
    Filled,
}

/// <summary>How a stage multiplies.</summary>
/// <param name="DoubleWords">
/// Whether a signal is too wide to multiply whole, and is split into a high and a low part.
/// </param>
/// <param name="Truncates">Whether products are rounded down, not to nearest.</param>
/// <param name="Constants">Their form.</param>
internal readonly record struct Arithmetic(bool DoubleWords, bool Truncates, ConstantForm Constants)
{
    /// <summary>For sums of shifts in place of products, see <see cref="DigitSum"/>; null for products.</summary>
    public int? LongestChain { get; init; }
}

/// <summary>
/// Builds a section's states and weighted sums, with each product rounded to the signals' own format.
/// </summary>
/// <param name="builder">Receives the nodes.</param>
/// <param name="number">Follows the stem of every name.</param>
/// <param name="arithmetic">How to multiply.</param>
internal sealed class SectionWriter(DatapathBuilder builder, string number, Arithmetic arithmetic)
{
    public DatapathBuilder Builder => builder;

    public Arithmetic Arithmetic => arithmetic;

    public Signal State(string stem, string suffix = "") =>
        new(builder.Delay(stem + number + suffix), stem + number + suffix);

    public Signal Named(int node, string stem, string suffix = "") =>
        new(builder.Named(node, stem + number + suffix), stem + number + suffix);

    /// <summary>A sum with a line of its own.</summary>
    public Signal Value(string stem, params (Signal Signal, double Weight)[] terms) =>
        Named(Sum(stem + number, terms), stem);

    /// <summary>The section's output.</summary>
    public Signal Output(params (Signal Signal, double Weight)[] terms) =>
        Named(builder.Fresh(Sum("y" + number, terms)), "y");

    /// <summary>Gives a state its next value.</summary>
    public void Feed(Signal state, params (Signal Signal, double Weight)[] terms) =>
        builder.Feed(state.Node, Sum(state.Name, terms));

    /// <summary>Drops so many bits.</summary>
    public int Round(int node, int bits) =>
        arithmetic.Truncates ? builder.Rescale(node, -bits) : builder.ShiftNearest(node, bits);

    /// <summary>
    /// An exact sum of nodes times whole numbers. A negative term is subtracted, and so comes after the others.
    /// </summary>
    public int? Total(int? start, IEnumerable<(int Node, long Weight)> terms) =>
        terms
            .Where(term => term.Weight != 0)
            .OrderBy(term => term.Weight < 0)
            .Aggregate(start, (sum, term) => sum is not { } before ? builder.Multiply(term.Node, term.Weight)
                : term.Weight < 0 ? builder.Subtract(before, builder.Multiply(term.Node, -term.Weight))
                : builder.Add(before, builder.Multiply(term.Node, term.Weight)));

    private int Sum(string name, (Signal Signal, double Weight)[] terms)
    {
        if (arithmetic.LongestChain is { } digits)
        {
            return new DigitSum(builder, digits).Of(terms.Select(term => (term.Signal.Node, term.Weight)));
        }

        (Signal Signal, double Value)[] fractions =
        [
            .. terms
                .Select(term => (term.Signal, Value: term.Weight - Dyadic.Whole(term.Weight)))
                .Where(term => term.Value != 0),
        ];

        // A power of two is a shift, which is free in hardware and on some cores only if it rounds down.
        int? sum = Total(
            null,
            [
                .. terms.Select(term => (term.Signal.Node, (long)Dyadic.Whole(term.Weight))),
                .. fractions
                    .Where(term => Dyadic.CsdWeight(term.Value) == 1)
                    .Select(term =>
                        (builder.Rescale(term.Signal.Node, Math.ILogB(term.Value)), (long)Math.Sign(term.Value))
                    ),
            ]
        );
        foreach (
            (int index, (Signal signal, double fraction)) in fractions
                .Where(term => Dyadic.CsdWeight(term.Value) > 1)
                .OrderBy(term => term.Value < 0)
                .Index()
        )
        {
            if (index > 0)
            {
                builder.Named(sum!.Value, index == 1 ? $"{name}_part" : Invariant($"{name}_part{index}"));
            }

            // A core's multiply-add takes a negative constant; hardware would need an adder to negate the product.
            long sign =
                arithmetic.Constants == ConstantForm.Filled
                || (sum is null && arithmetic.Constants == ConstantForm.Short)
                    ? 1
                    : Math.Sign(fraction);
            sum = Total(sum, Product(signal, sign * fraction).Select(part => (part, sign)));
        }

        return sum ?? throw new ArgumentException("Every weight is zero.", nameof(terms));
    }

    /// <summary>Nodes whose sum is the signal times the fraction.</summary>
    private int[] Product(Signal signal, double fraction)
    {
        int places = Math.Max(
            Dyadic.Places(fraction),
            arithmetic.Constants == ConstantForm.Filled ? Dyadic.ConstantBits : 0
        );
        int Times(int factor) => builder.Multiply(factor, (long)Math.ScaleB(fraction, places));
        int Rounded(int factor, int bits) => bits == 0 ? Times(factor) : Round(builder.Long(() => Times(factor)), bits);
        if (!arithmetic.DoubleWords)
        {
            return [Rounded(signal.Node, places)];
        }

        int split = Math.Min(places, Dyadic.ConstantBits);
        string name = signal.Name + (split == Dyadic.ConstantBits ? "" : Invariant($"_{split}"));
        int high = builder.Named(builder.ShiftNearest(signal.Node, split), name + "_high");
        int low = builder.Named(builder.Subtract(signal.Node, builder.Rescale(high, split)), name + "_low");
        return [Rounded(high, places - split), Rounded(low, places)];
    }
}
