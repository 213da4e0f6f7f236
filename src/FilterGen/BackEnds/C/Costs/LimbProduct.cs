using System.Numerics;

namespace FilterGen.BackEnds.C.Costs;

/// <summary>
/// What a core without a long multiply has in its place: a word times an unsigned limb of a constant, less the low limb
/// of the result.
/// </summary>
/// <param name="Bits">Of a limb.</param>
/// <param name="Multiply">The price of floor(x limb / 2^Bits).</param>
/// <param name="MultiplyAdd">That of floor((carry + x limb) / 2^Bits).</param>
internal sealed record LimbCosts(int Bits, double Multiply, double MultiplyAdd);

/// <summary>
/// floor(x C / 2^p) for 0 &lt; C &lt; 2^p, by Horner's rule over the limbs of C from the lowest, and then a shift. It
/// is exact, because floor((a + floor(b / m)) / n) = floor((a m + b) / (m n)).
/// </summary>
internal sealed record LimbProduct(ImmutableArray<long> Limbs, int ShiftAfter, double Price)
{
    /// <summary>The cheapest way to place the constant among the limbs.</summary>
    public static LimbProduct Of(long constant, int places, LimbCosts costs, Func<int, double> shiftPrice)
    {
        int zeros = BitOperations.TrailingZeroCount(constant);
        (constant, places) = (constant >> zeros, places - zeros);
        int span = (int)long.Log2(constant) + 1,
            fewest = (span + costs.Bits - 1) / costs.Bits;
        var ways =
            from count in new[] { fewest, fewest + 1 }
            from padding in Enumerable.Range(0, (count * costs.Bits) - span + 1)
            let after = places + padding - (count * costs.Bits)
            where after >= 0
            select (
                count,
                padding,
                after,
                price: costs.Multiply + ((count - 1) * costs.MultiplyAdd) + shiftPrice(after)
            );
        var best = ways.MinBy(way => way.price);
        return new(
            [
                .. Enumerable
                    .Range(0, best.count)
                    .Select(i =>
                        (long)(((Int128)constant << best.padding >> (i * costs.Bits)) & ((1 << costs.Bits) - 1))
                    ),
            ],
            best.after,
            best.price
        );
    }
}
