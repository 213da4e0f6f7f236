using System.Numerics;
using FilterGen.FixedPoint.Graph;

namespace FilterGen.BackEnds.C.Prices;

/// <summary>
/// Computes floor(x C / 2^p) for 0 &lt; C &lt; 2^p, by Horner's rule over the limbs of C, and then a shift. It is
/// exact, because floor((a + floor(b / m)) / n) = floor((a m + b) / (m n)).
/// </summary>
/// <param name="Limbs">The limbs of C, lowest first.</param>
/// <param name="LimbBits">The width of a limb.</param>
/// <param name="ShiftAfter">The bits of the last right shift.</param>
/// <param name="Price">The price of all its steps.</param>
internal sealed record LimbProduct(ImmutableArray<long> Limbs, int LimbBits, int ShiftAfter, double Price)
{
    /// <summary>
    /// How a shift node, with any product under it, is computed limb by limb; null if it cannot be, or if plain C is no
    /// dearer.
    /// </summary>
    public static LimbProduct? ForNode(
        ProcessorPrices prices,
        Datapath datapath,
        int index,
        ImmutableArray<ValueRange> ranges
    )
    {
        if (prices.Limbs is null || datapath.Nodes[index] is not { Operation: Operation.ShiftFloor } shift)
        {
            return null;
        }

        (int factor, long constant) = datapath.AsFractionalProduct(index) ?? (shift.A, 1);
        if (ranges[factor].Bits > prices.WordBits)
        {
            return null;
        }

        int fractionBits = (int)shift.Constant;
        LimbProduct product = Of(constant, fractionBits, prices.Limbs, prices.ShiftBy);
        if (product.ShiftAfter >= prices.WordBits)
        {
            return null;
        }

        bool needsDoubleWord = ranges[shift.A].Bits > prices.WordBits;
        double plainPrice = prices.ShiftBy(fractionBits) + (constant == 1 ? 0 : prices.NarrowMultiply);
        return needsDoubleWord || product.Price < plainPrice ? product : null;
    }

    /// <summary>Finds the cheapest way to place C among the limbs.</summary>
    /// <param name="constant">C.</param>
    /// <param name="fractionBits">The exponent p.</param>
    /// <param name="prices">The prices of a limb's products.</param>
    /// <param name="shiftPrice">The price of a right shift by so many bits.</param>
    public static LimbProduct Of(long constant, int fractionBits, LimbPrices prices, Func<int, double> shiftPrice)
    {
        int trailingZeros = BitOperations.TrailingZeroCount(constant);
        long odd = constant >> trailingZeros;
        int oddFractionBits = fractionBits - trailingZeros;
        int oddBits = (int)long.Log2(odd) + 1;
        int fewestLimbs = (oddBits + prices.Bits - 1) / prices.Bits;

        // Zeros below the constant lengthen the last shift, and each limb shortens it by its own width.
        IEnumerable<Placement> placements =
            from limbCount in new[] { fewestLimbs, fewestLimbs + 1 }
            from padding in Enumerable.Range(0, (limbCount * prices.Bits) - oddBits + 1)
            let shiftAfter = oddFractionBits + padding - (limbCount * prices.Bits)
            where shiftAfter >= 0
            let price = prices.Multiply + ((limbCount - 1) * prices.MultiplyAdd) + shiftPrice(shiftAfter)
            select new Placement(limbCount, padding, shiftAfter, price);
        Placement best = placements.MinBy(placement => placement.Price);

        Int128 padded = (Int128)odd << best.Padding;
        int limbMask = (1 << prices.Bits) - 1;
        IEnumerable<long> limbs = Enumerable
            .Range(0, best.LimbCount)
            .Select(limb => (long)((padded >> (limb * prices.Bits)) & limbMask));
        return new([.. limbs], prices.Bits, best.ShiftAfter, best.Price);
    }

    /// <summary>One way to place the constant: in so many limbs, with so many zero bits below it.</summary>
    private readonly record struct Placement(int LimbCount, int Padding, int ShiftAfter, double Price);
}
