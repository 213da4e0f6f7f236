using FilterGen.FixedPoint.Graph;

namespace FilterGen.FixedPoint.Structures;

/// <summary>
/// A weighted sum from shifts and adds alone. The digits of a weight form chains by Horner's rule, (x + x/8)/4, with
/// each shift rounded down: a chain errs no more than one rounded product, and no adder is much wider than x. The terms
/// are then added in the order in which they are ready.
/// </summary>
/// <param name="builder">Takes the nodes.</param>
/// <param name="longestChain">In digits. Short chains are quicker, and err more.</param>
internal sealed class DigitSum(DatapathBuilder builder, int longestChain)
{
    public int Of(IEnumerable<(int Node, double Weight)> weighted)
    {
        List<(int Node, int Sign)> terms = [.. weighted.SelectMany(term => Terms(term.Node, term.Weight))];
        while (terms.Count > 1)
        {
            terms = [.. terms.OrderBy(term => builder.Depth(term.Node))];
            ((int Node, int Sign) a, (int Node, int Sign) b) =
                terms[0].Sign >= terms[1].Sign ? (terms[0], terms[1]) : (terms[1], terms[0]);
            terms =
            [
                .. terms[2..],
                (a.Sign == b.Sign ? builder.Add(a.Node, b.Node) : builder.Subtract(a.Node, b.Node), a.Sign),
            ];
        }

        return builder.Multiply(terms[0].Node, terms[0].Sign);
    }

    /// <summary>
    /// The fewest signed digits, from the lowest; the lowest two alike if that costs no more, since x less a shift of x
    /// needs x both ways up.
    /// </summary>
    private static (int Place, int Sign)[] Digits(double fraction)
    {
        int places = Dyadic.Places(fraction);
        long odd = (long)Math.ScaleB(Math.Abs(fraction), places);
        (int Place, int Sign)[][] forms =
        [
            [.. Dyadic.SignedDigits(odd)],
            [(0, 1), .. Dyadic.SignedDigits(odd - 1)],
            [(0, -1), .. Dyadic.SignedDigits(odd + 1)],
        ];
        return
        [
            .. forms
                .MinBy(form => (form.Length, form is [var first, var second, ..] && first.Sign != second.Sign))!
                .Select(digit => (digit.Place - places, digit.Sign * Math.Sign(fraction))),
        ];
    }

    private IEnumerable<(int Node, int Sign)> Terms(int x, double weight)
    {
        long whole = (long)Dyadic.Whole(weight);
        return Dyadic
            .SignedDigits(Math.Abs(whole))
            .Select(digit => (builder.Rescale(x, digit.Place), digit.Sign * Math.Sign(whole)))
            .Concat(
                weight == whole ? [] : Digits(weight - whole).Chunk(longestChain).Select(digits => Chain(x, digits))
            );
    }

    private (int Node, int Sign) Chain(int x, (int Place, int Sign)[] digits)
    {
        int sum = x;
        foreach (((int Place, int Sign) lower, (int Place, int Sign) higher) in digits.Zip(digits[1..]))
        {
            int shifted = builder.Rescale(sum, lower.Place - higher.Place);
            sum = lower.Sign == higher.Sign ? builder.Add(x, shifted) : builder.Subtract(x, shifted);
        }

        return (builder.Rescale(sum, digits[^1].Place), digits[^1].Sign);
    }
}
