using System.Numerics;
using FilterGen.BackEnds.Hdl.Devices;
using FilterGen.FixedPoint.Graph;

namespace FilterGen.BackEnds.Hdl.Nets;

/// <summary>
/// Builds exact products: from multiplies that each fit one DSP block, from rows of conditional adders, or from shifts
/// and adds.
/// </summary>
internal sealed class Multipliers(LogicBuilder builder, Device? device)
{
    private const int MaxRowsBesideABlock = 12;

    /// <summary>How many DSP blocks a product of words of these widths takes.</summary>
    public static int CountBlocks(Device device, int aBits, int bBits)
    {
        (bool isInFirst, int excess) = ExcessBits(device, aBits, bBits);
        if (excess == 0)
        {
            return 1;
        }

        // The low bits that are split off need a sign bit of their own.
        (int split, int other) = isInFirst ? (aBits, bBits) : (bBits, aBits);
        return CountBlocks(device, split - excess, other) + CountBlocks(device, excess + 1, other);
    }

    /// <summary>The bits of adders in a product by a constant that the synthesiser may build as it likes.</summary>
    public static int EstimateAdderBits(long constant, int bits) =>
        (Dyadic.CsdWeight(constant) - 1) * (bits + (Dyadic.SignificantBits(constant) / 2));

    /// <summary>Multiplies two words that both vary.</summary>
    public Term ByVariable(string name, Operand a, Operand b)
    {
        if (device is null)
        {
            return Tiled(name, a, b);
        }

        // Where one block takes all but a few low bits of the wider word, rows take those.
        (Operand wide, Operand narrow) = a.Bits >= b.Bits ? (a, b) : (b, a);
        (bool isInWide, int excess) = ExcessBits(device, wide.Bits, narrow.Bits);
        if (device.DspBlocks > 0 && isInWide && excess is > 0 and <= MaxRowsBesideABlock)
        {
            Term high = Tiled($"{name}_high", wide.Scaled(-excess), narrow) << excess;
            Term low = Rows($"{name}_low", narrow, wide, excess);
            return builder.Sum(name, high, low, a.Range * b.Range);
        }

        bool hasEnoughBlocks = CountBlocks(device, a.Bits, b.Bits) <= device.DspBlocks;
        return hasEnoughBlocks ? Tiled(name, a, b) : Rows(name, wide, narrow, narrow.Bits);
    }

    /// <summary>Multiplies by an odd constant in DSP blocks.</summary>
    public Term ByConstant(string name, Operand a, long odd) => Tiled(name, a, builder.Constant(odd));

    /// <summary>Multiplies by the odd part of each constant, and returns every multiple that this makes.</summary>
    public Dictionary<long, Term> ByShiftsAndAdds(string name, Operand x, IEnumerable<long> constants)
    {
        Dictionary<long, Term> multiples = new() { [1] = new(x) };
        Term Signed(long multiple) => multiple < 0 ? -multiples[-multiple] : multiples[multiple];
        foreach ((long multiple, Adder adder) in AdderGraph.Plan(constants))
        {
            multiples[multiple] = builder.Sum(
                Invariant($"{name}_x{multiple}"),
                Signed(adder.A) << adder.ShiftA,
                Signed(adder.B) << adder.ShiftB,
                x.Range * multiple
            );
        }

        return multiples;
    }

    /// <summary>Which of two words is too wide for a block, and by how many bits. The narrower is cut first.</summary>
    private static (bool IsInFirst, int Bits) ExcessBits(Device? device, int aBits, int bBits)
    {
        if (device is null)
        {
            return (IsInFirst: false, Bits: 0);
        }

        bool isFirstWider = aBits >= bBits;
        int narrowExcess = Math.Min(aBits, bBits) - device.NarrowBits;
        int wideExcess = Math.Max(aBits, bBits) - device.WideBits;
        return narrowExcess > 0 ? (!isFirstWider, narrowExcess) : (isFirstWider, Math.Max(wideExcess, 0));
    }

    /// <summary>Builds a product from multiplies that each fit one block.</summary>
    private Term Tiled(string name, Operand a, Operand b)
    {
        if (a.Net.Gate == Gate.Constant)
        {
            (a, b) = (b, a);
        }

        if (b.Net is { Gate: Gate.Constant, Range.Max.IsPowerOfTwo: true })
        {
            // The constant 2^n takes n + 2 bits with its sign.
            return new Term(a) << (b.Bits - 2);
        }

        (bool isInFirst, int excess) = ExcessBits(device, a.Bits, b.Bits);
        if (excess == 0)
        {
            return new(builder.Add(name, Gate.Multiply, a.Range * b.Range, a, b));
        }

        (Operand split, Operand other) = isInFirst ? (a, b) : (b, a);
        Term high = Tiled($"{name}_high", other, HighBits(split, excess)) << excess;
        if (LowBits($"{name}_rest", split, excess) is not { } rest)
        {
            return high;
        }

        Term low = Tiled($"{name}_low", other, rest);
        return builder.Sum(name, high, low, a.Range * b.Range);
    }

    private Operand HighBits(Operand word, int dropped) =>
        word.Net.Gate == Gate.Constant ? builder.Constant((long)(word.Range.Max >> dropped)) : word.Scaled(-dropped);

    /// <summary>The lowest bits of a word, without a sign; null for a constant in which they are zero.</summary>
    private Operand? LowBits(string name, Operand word, int count)
    {
        BigInteger mask = (BigInteger.One << count) - 1;
        if (word.Net.Gate != Gate.Constant)
        {
            return builder.Add(name, Gate.LowBits, new ValueRange(0, mask), word);
        }

        BigInteger value = word.Range.Max & mask;
        return value.IsZero ? null : builder.Constant((long)value);
    }

    /// <summary>
    /// Multiplies by so many low bits of <paramref name="b"/>, with an adder for each. The sign bit counts as negative.
    /// </summary>
    private Term Rows(string name, Operand a, Operand b, int count)
    {
        Operand sum = builder.Add($"{name}_row1", Gate.Copy, a.Range.Union(default), a, when: b);
        for (int bit = 1; bit < count; bit++)
        {
            bool isSign = bit == b.Bits - 1;
            ValueRange factorSoFar = isSign ? ValueRange.OfBits(b.Bits) : new(0, (BigInteger.One << (bit + 1)) - 1);
            sum = builder.Add(
                bit == count - 1 ? name : Invariant($"{name}_row{bit + 1}"),
                isSign ? Gate.Subtract : Gate.Add,
                a.Range * factorSoFar,
                sum,
                a.Scaled(bit),
                when: b.Scaled(-bit)
            );
        }

        return new(sum);
    }
}
