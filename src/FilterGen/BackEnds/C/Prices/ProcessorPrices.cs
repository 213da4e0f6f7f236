namespace FilterGen.BackEnds.C.Prices;

/// <summary>
/// What each operation costs on a processor, as its target file says. What is not listed is made of these: a sum of
/// double words is two adds.
/// </summary>
internal sealed record ProcessorPrices
{
    private const int ByteBits = 8;

    /// <summary>The width of a word.</summary>
    public required int WordBits { get; init; }

    /// <summary>Whether the prices are in cycles, not instructions.</summary>
    public bool CountsCycles { get; init; }

    /// <summary>An addition, a subtraction or a move.</summary>
    public required double Add { get; init; }

    /// <summary>A shift by a constant; where there is a <see cref="ShiftBit"/>, by whole bytes.</summary>
    public required double Shift { get; init; }

    /// <summary>Each further bit of a shift, on a processor that shifts a bit at a time; otherwise 0.</summary>
    public double ShiftBit { get; init; }

    /// <summary>An addition with one operand shifted.</summary>
    public required double ShiftedAdd { get; init; }

    /// <summary>The low word of a product.</summary>
    public required double Multiply { get; init; }

    /// <summary>Both words of a product.</summary>
    public required double LongMultiply { get; init; }

    /// <summary>Both words of a product, added to a double word.</summary>
    public required double LongMultiplyAdd { get; init; }

    /// <summary>The high word of a product.</summary>
    public required double HighMultiply { get; init; }

    /// <summary>The high word of a product, rounded to nearest.</summary>
    public required double RoundedMultiply { get; init; }

    /// <summary>The high word of a product, rounded to nearest and added to a word.</summary>
    public required double RoundedMultiplyAdd { get; init; }

    /// <summary>Two 16-bit products, added to a word; null where the processor has no such instruction.</summary>
    public double? DualMultiplyAdd { get; init; }

    /// <summary>What stands in for a long multiply; null on a processor that has one.</summary>
    public LimbPrices? Limbs { get; init; }

    /// <summary>Limiting a word to a sample.</summary>
    public required double Saturate { get; init; }

    /// <summary>A right shift and <see cref="Saturate"/> in one instruction; null where there is none.</summary>
    public double? ShiftedSaturate { get; init; }

    /// <summary>Loading and storing a sample, and going round the loop.</summary>
    public required double Loop { get; init; }

    /// <summary>The part of <see cref="Loop"/> that unrolled samples share.</summary>
    public double Branch { get; init; }

    /// <summary>How many registers can hold states and constants.</summary>
    public required double Registers { get; init; }

    /// <summary>Loading or storing a value that has no register.</summary>
    public required double Spill { get; init; }

    /// <summary>A product that fits a word. A processor with limbs has no register to spare for the constant.</summary>
    public double NarrowMultiply => Multiply + (Limbs is null ? 0 : Spill);

    /// <summary>Whether a multiply adds its product to a sum at no extra cost.</summary>
    public bool AccumulatesForFree => RoundedMultiplyAdd <= RoundedMultiply;

    /// <summary>Whether a shift costs more for each further bit.</summary>
    public bool ShiftsBitByBit => ShiftBit > 0;

    /// <summary>
    /// Whether it is cheaper to round by adding half a step before the shift than by two shifts around an increment.
    /// </summary>
    public bool RoundsByAddingHalf => Limbs is null || ShiftsBitByBit;

    /// <summary>The price of shifting a word by so many bits, in either direction.</summary>
    public double ShiftBy(int bits)
    {
        if (bits == 0)
        {
            return 0;
        }

        if (!ShiftsBitByBit)
        {
            return Shift;
        }

        double wholeBytes = bits >= ByteBits ? Shift : 0;
        return wholeBytes + (bits % ByteBits * ShiftBit);
    }

    /// <summary>The price of a right shift. One of many bits may be cheaper as a product with a limb.</summary>
    public double RightShiftBy(int bits) =>
        bits > 0 && Limbs is { } limbs
            ? Math.Min(ShiftBy(bits), LimbProduct.Of(1, bits, limbs, ShiftBy).Price)
            : ShiftBy(bits);
}
