using System.Numerics;

namespace FilterGen.BackEnds.Hdl.Programs;

/// <summary>
/// The stored word of node Source, from Age samples ago, times Factor / 2^Shift. It is rounded down or to nearest, and
/// then perhaps negated.
/// </summary>
internal sealed record WordProduct(
    int Source,
    BigInteger Factor,
    int Age = 0,
    int Shift = 0,
    bool RoundsToNearest = false,
    bool IsNegated = false
)
{
    /// <summary>The node of the graph's input.</summary>
    public const int Input = 0;

    /// <summary>The fewest fraction bits in which its weight is whole.</summary>
    public int FractionBitsNeeded(int inputShift) => TotalShift(inputShift) - (int)BigInteger.TrailingZeroCount(Factor);

    public BigInteger Weight(int fractionBits, int inputShift) =>
        ((IsNegated ? -Factor : Factor) << fractionBits) >> TotalShift(inputShift);

    private int TotalShift(int inputShift) => Source == Input ? Shift + inputShift : Shift;
}
