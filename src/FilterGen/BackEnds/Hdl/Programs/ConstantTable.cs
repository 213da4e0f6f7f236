using System.Numerics;

namespace FilterGen.BackEnds.Hdl.Programs;

/// <summary>A table of constants, as the estimates see it.</summary>
/// <param name="Entries">Its values.</param>
/// <param name="Bits">The width of an entry.</param>
internal sealed record ConstantTable(BigInteger[] Entries, int Bits)
{
    /// <summary>A table of numbers without a sign, as narrow as they allow.</summary>
    public static ConstantTable Of(IEnumerable<BigInteger> entries)
    {
        BigInteger[] all = [.. entries];
        return new(all, Math.Max((int)all.Max().GetBitLength(), 1));
    }
}
