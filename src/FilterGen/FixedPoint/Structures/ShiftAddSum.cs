using FilterGen.FixedPoint.Graph;

namespace FilterGen.FixedPoint.Structures;

/// <summary>
/// Writes a weighted sum from shifts and adds alone. The signed digits of a weight are grouped by Horner's rule,
/// (x + x/8)/4, with each shift rounded down: a group errs no more than one rounded product, and no adder is much wider
/// than x. The terms are then added in the order in which they are ready.
/// </summary>
/// <param name="builder">Takes the nodes.</param>
/// <param name="digitsPerGroup">The most digits in a group. Small groups are quicker, and err more.</param>
internal sealed class ShiftAddSum(DatapathBuilder builder, int digitsPerGroup)
{
    /// <returns>The node of the sum.</returns>
    public int Write(IEnumerable<(int Node, double Weight)> weighted)
    {
        List<SignedNode> terms = [];
        foreach ((int node, double weight) in weighted)
        {
            terms.AddRange(WriteProduct(node, weight));
        }

        while (terms.Count > 1)
        {
            List<SignedNode> byDepth = [.. terms.OrderBy(term => builder.Depth(term.Node))];
            terms = [.. byDepth[2..], Add(byDepth[0], byDepth[1])];
        }

        return builder.Multiply(terms[0].Node, terms[0].Sign);
    }

    /// <summary>The fewest terms Sign 2^Place that add up to a fraction, from the lowest.</summary>
    private static (int Place, int Sign)[] Digits(double fraction)
    {
        int fractionBits = Dyadic.FractionBits(fraction);
        long odd = (long)Math.ScaleB(Math.Abs(fraction), fractionBits);
        (int Place, int Sign)[][] forms =
        [
            [.. Dyadic.SignedDigits(odd)],
            [(0, 1), .. Dyadic.SignedDigits(odd - 1)],
            [(0, -1), .. Dyadic.SignedDigits(odd + 1)],
        ];

        // The lowest two digits should be alike, since x less a shift of x needs x both ways up.
        (int Place, int Sign)[] best = forms.OrderBy(form => form.Length).ThenBy(StartsWithUnlikeDigits).First();
        return [.. best.Select(digit => (digit.Place - fractionBits, digit.Sign * Math.Sign(fraction)))];
    }

    private static bool StartsWithUnlikeDigits((int Place, int Sign)[] digits) =>
        digits.Length >= 2 && digits[0].Sign != digits[1].Sign;

    /// <summary>
    /// Terms that add up to x times a weight: a shift for each whole digit, then the fraction's groups.
    /// </summary>
    private List<SignedNode> WriteProduct(int x, double weight)
    {
        List<SignedNode> terms = [];
        long whole = (long)Dyadic.NearestInteger(weight);
        foreach ((int place, int sign) in Dyadic.SignedDigits(Math.Abs(whole)))
        {
            terms.Add(new(builder.Rescale(x, place), sign * Math.Sign(whole)));
        }

        if (weight != whole)
        {
            foreach ((int Place, int Sign)[] group in Digits(weight - whole).Chunk(digitsPerGroup))
            {
                terms.Add(WriteGroup(x, group));
            }
        }

        return terms;
    }

    private SignedNode WriteGroup(int x, (int Place, int Sign)[] digits)
    {
        int sum = x;
        for (int i = 1; i < digits.Length; i++)
        {
            int shifted = builder.Rescale(sum, digits[i - 1].Place - digits[i].Place);
            sum = digits[i - 1].Sign == digits[i].Sign ? builder.Add(x, shifted) : builder.Subtract(x, shifted);
        }

        return new(builder.Rescale(sum, digits[^1].Place), digits[^1].Sign);
    }

    /// <summary>The result is negative only if both terms are, so that nothing needs to be negated.</summary>
    private SignedNode Add(SignedNode a, SignedNode b)
    {
        if (a.Sign == b.Sign)
        {
            return new(builder.Add(a.Node, b.Node), a.Sign);
        }

        return new(a.Sign > 0 ? builder.Subtract(a.Node, b.Node) : builder.Subtract(b.Node, a.Node), Sign: 1);
    }

    /// <summary>The value of a node times 1 or -1.</summary>
    private readonly record struct SignedNode(int Node, int Sign);
}
