using System.Numerics;
using FilterGen.BackEnds.C.Prices;
using FilterGen.FixedPoint.Graph;
using FilterGen.FixedPoint.Proofs;

namespace FilterGen.BackEnds.C.Costs;

/// <summary>
/// Lists the forms that one floor(x C / 2^p) can take without a long multiply: the exact product, a sum of shifts of x,
/// a product of C with the top bits of x, or one shift and such a product.
/// </summary>
/// <param name="proof">The proof of its datapath.</param>
/// <param name="prices">The processor's prices.</param>
/// <param name="shift">The node of the result.</param>
/// <param name="factor">The node of x.</param>
/// <param name="fractionBits">The exponent p.</param>
internal sealed class ProductForms(DatapathProof proof, ProcessorPrices prices, int shift, int factor, int fractionBits)
{
    private const int MaxShiftsInASum = 4;

    // The new errors widen the signals a little.
    private const double RangeMargin = 1.01;

    /// <summary>The forms, with the exact one first.</summary>
    /// <param name="constant">C.</param>
    /// <param name="exact">How the product is computed now.</param>
    public IEnumerable<ProductForm> List(long constant, LimbProduct exact)
    {
        yield return new([], exact.Price, ErrorAtOutput(-1, 0));

        (int Place, int Sign)[] digits = [.. Dyadic.SignedDigits(constant).OrderByDescending(digit => digit.Place)];
        ProductTerm[] shifts =
        [
            .. digits.Select(digit => new ProductTerm(digit.Sign, fractionBits - digit.Place, 1, ShiftAfter: 0)),
        ];
        if (shifts.Length <= MaxShiftsInASum && shifts[^1].ShiftBefore < prices.WordBits)
        {
            yield return SumOf(shifts);
        }

        foreach (ProductTerm product in OneWordProducts(constant))
        {
            yield return SumOf([product]);
        }

        // Without its top digit the constant may be smaller, which leaves more of the word to x.
        if (digits.Length > 2 && shifts[0].ShiftBefore < prices.WordBits)
        {
            foreach (ProductTerm product in OneWordProducts(constant - (1L << digits[0].Place)))
            {
                yield return SumOf([shifts[0], product]);
            }
        }
    }

    /// <summary>
    /// Products that fit a word because x is shifted first: by as little as possible, or by so much that no second
    /// shift is needed.
    /// </summary>
    private IEnumerable<ProductTerm> OneWordProducts(long constant)
    {
        ValueRange range = proof.Ranges[factor];
        double peak = (double)BigInteger.Max(-range.Min, range.Max);
        int productBits = (int)Math.Ceiling(Math.Log2(RangeMargin * peak * Math.Abs(constant))) + 1;
        int leastShift = Math.Clamp(productBits - prices.WordBits, 0, fractionBits);
        return new[] { leastShift, fractionBits }
            .Distinct()
            .Select(before => new ProductTerm(Math.Sign(constant), before, Math.Abs(constant), fractionBits - before))
            .Where(term => term.ShiftBefore < prices.WordBits && term.ShiftAfter < prices.WordBits);
    }

    private ProductForm SumOf(ProductTerm[] terms)
    {
        // Shifts round down, so a term that is added makes the sum too low, and one that is subtracted too high.
        double low = -terms.Where(term => term.Sign > 0).Sum(term => term.MaxLoss);
        double high = terms.Where(term => term.Sign < 0).Sum(term => term.MaxLoss);

        // The first term needs no add.
        double price = terms.Sum(term => PriceOf(term) + prices.Add) - prices.Add;
        return new([.. terms], price, ErrorAtOutput(low, high));
    }

    private double PriceOf(ProductTerm term)
    {
        double multiply = term.Constant == 1 ? 0 : prices.NarrowMultiply;
        return prices.RightShiftBy(term.ShiftBefore) + multiply + prices.RightShiftBy(term.ShiftAfter);
    }

    private ErrorRange ErrorAtOutput(double low, double high) => proof.AtOutput(new RoundingError(shift, low, high, 0));
}
