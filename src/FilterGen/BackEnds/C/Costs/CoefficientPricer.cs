using FilterGen.BackEnds.C.Prices;
using FilterGen.FixedPoint.Graph;

namespace FilterGen.BackEnds.C.Costs;

/// <summary>
/// Estimates what it costs to add a multiple of a word to a sum, from the coefficient alone. The search ranks
/// coefficients by this before there is a datapath to price.
/// </summary>
internal static class CoefficientPricer
{
    // Each bit of a constant is a bit that a one-word product cannot give to the signal. About so many of them cost an
    // add.
    private const double BitsWorthAnAdd = 4;

    // Shifting a double word takes about so many shifts of a word.
    private const double ShiftsPerDoubleWord = 3;

    public static double Price(double coefficient, ProcessorPrices prices)
    {
        double whole = Dyadic.NearestInteger(coefficient);
        double wholePrice = whole == 0 ? 0 : prices.Add;
        return wholePrice + FractionPrice(Math.Abs(coefficient - whole), prices);
    }

    private static double FractionPrice(double fraction, ProcessorPrices prices)
    {
        if (fraction == 0)
        {
            return 0;
        }

        return prices.Limbs is { } limbs
            ? prices.Add + WithoutLongMultiply(fraction, prices, limbs)
            : WithLongMultiply(fraction, prices);
    }

    /// <summary>The price of the product and of adding it, which may be one instruction.</summary>
    private static double WithLongMultiply(double fraction, ProcessorPrices prices)
    {
        bool isPowerOfTwo = Dyadic.CsdWeight(fraction) == 1;
        if (isPowerOfTwo)
        {
            return prices.ShiftedAdd;
        }

        // The high word is the result only if the fraction's bits fit a word.
        double multiplyAdd =
            Dyadic.FractionBits(fraction) > prices.WordBits
                ? prices.LongMultiply + (ShiftsPerDoubleWord * prices.Shift)
                : Math.Min(prices.RoundedMultiplyAdd, prices.HighMultiply + prices.Add);
        double constantLoad = prices.Spill;
        return constantLoad + multiplyAdd;
    }

    /// <summary>The price of the product alone, in the cheapest form that it can take.</summary>
    private static double WithoutLongMultiply(double fraction, ProcessorPrices prices, LimbPrices limbs)
    {
        int fractionBits = Dyadic.FractionBits(fraction);
        long constant = (long)Math.ScaleB(fraction, fractionBits);

        double byLimbs = LimbProduct.Of(constant, fractionBits, limbs, prices.ShiftBy).Price;
        double byShifts =
            Dyadic.SignedDigits(constant).Sum(digit => prices.RightShiftBy(fractionBits - digit.Place) + prices.Add)
            - prices.Add;
        double cheapest = Math.Min(byLimbs, byShifts);
        if (Dyadic.SignificantBits(fraction) > limbs.Bits)
        {
            return cheapest;
        }

        // A short constant can multiply the top bits of the signal within one word.
        double lostSignalBits = prices.Add * Dyadic.SignificantBits(fraction) / BitsWorthAnAdd;
        return Math.Min(cheapest, prices.Shift + prices.NarrowMultiply + lostSignalBits);
    }
}
