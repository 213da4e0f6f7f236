using System.Numerics;
using FilterGen.FixedPoint.Graph;

namespace FilterGen.BackEnds.Hdl.Cores;

/// <summary>
/// Builds exact products: from multiplies that each fit one DSP block, from rows of conditional adders, or from shifts
/// and adds.
/// </summary>
internal sealed class Multipliers(LogicBuilder builder, Device? device)
{
    private const int MaxRowsBesideABlock = 12;

    /// <summary>How many DSP blocks a product of words of these widths takes.</summary>
    public static int Blocks(Device device, int a, int b)
    {
        (bool isWide, int excess) = Excess(device, Math.Max(a, b), Math.Min(a, b));
        (int split, int other) = a >= b == isWide ? (a, b) : (b, a);
        return excess == 0 ? 1 : Blocks(device, split - excess, other) + Blocks(device, excess + 1, other);
    }

    /// <summary>Of two words that both vary. Where one block takes all but a few low bits, rows take those.</summary>
    public Term Variable(string name, Operand a, Operand b)
    {
        (Operand wide, Operand narrow) = a.Bits >= b.Bits ? (a, b) : (b, a);
        return device is null ? Tiled(name, a, b)
            : Excess(device, wide.Bits, narrow.Bits) is (true, > 0 and <= MaxRowsBesideABlock and var excess)
            && device.DspBlocks > 0
                ? builder.Sum(
                    name,
                    Tiled($"{name}_high", wide.Scaled(-excess), narrow) << excess,
                    Rows($"{name}_low", narrow, wide, excess),
                    a.Range * b.Range
                )
            : Blocks(device, a.Bits, b.Bits) > device.DspBlocks ? Rows(name, wide, narrow, narrow.Bits)
            : Tiled(name, a, b);
    }

    public Term Constant(string name, Operand a, long odd) => Tiled(name, a, builder.Constant(odd));

    /// <summary>By the odd part of each constant.</summary>
    public Dictionary<long, Term> ShiftsAndAdds(string name, Operand x, IEnumerable<long> constants)
    {
        Dictionary<long, Term> multiples = new() { [1] = new(x) };
        Term Part(long multiple, int shift) => (multiple < 0 ? -multiples[-multiple] : multiples[multiple]) << shift;
        foreach ((long multiple, Adder adder) in new AdderGraph(constants).Adders)
        {
            multiples[multiple] = builder.Sum(
                Invariant($"{name}_x{multiple}"),
                Part(adder.A, adder.ShiftA),
                Part(adder.B, adder.ShiftB),
                x.Range * multiple
            );
        }

        return multiples;
    }

    /// <summary>Which word is too wide for a block, and by how many bits.</summary>
    private static (bool IsWide, int Bits) Excess(Device device, int wide, int narrow) =>
        narrow > device.NarrowBits ? (false, narrow - device.NarrowBits) : (true, Math.Max(wide - device.WideBits, 0));

    private Term Tiled(string name, Operand a, Operand b)
    {
        (a, b) = a.Net.Gate == Gate.Constant ? (b, a) : (a, b);
        if (b.Net is { Gate: Gate.Constant, Range.Max.IsPowerOfTwo: true })
        {
            return new Term(a) << (b.Bits - 2);
        }

        (bool isWide, int excess) = device is null
            ? default
            : Excess(device, Math.Max(a.Bits, b.Bits), Math.Min(a.Bits, b.Bits));
        if (excess == 0)
        {
            return new(builder.Add(name, Gate.Multiply, a.Range * b.Range, a, b));
        }

        (Operand split, Operand other) = a.Bits >= b.Bits == isWide ? (a, b) : (b, a);
        var lowRange = new ValueRange(0, (BigInteger.One << excess) - 1);
        bool isConstant = split.Net.Gate == Gate.Constant;
        Term high =
            Tiled(
                $"{name}_high",
                other,
                isConstant ? builder.Constant((long)(split.Range.Max >> excess)) : split.Scaled(-excess)
            ) << excess;
        if (isConstant && (split.Range.Max & lowRange.Max).IsZero)
        {
            return high;
        }

        Operand rest = isConstant
            ? builder.Constant((long)(split.Range.Max & lowRange.Max))
            : builder.Add($"{name}_rest", Gate.LowBits, lowRange, split);
        return builder.Sum(name, high, Tiled($"{name}_low", other, rest), a.Range * b.Range);
    }

    /// <summary>
    /// The product with so many low bits of <paramref name="b"/>, an adder for each. The sign bit counts as negative.
    /// </summary>
    private Term Rows(string name, Operand a, Operand b, int count)
    {
        Operand sum = builder.Add($"{name}_row1", Gate.Copy, a.Range.Union(default), a, when: b);
        for (int bit = 1; bit < count; bit++)
        {
            bool isSign = bit == b.Bits - 1;
            ValueRange factor = isSign ? ValueRange.OfBits(b.Bits) : new(0, (BigInteger.One << (bit + 1)) - 1);
            sum = builder.Add(
                bit == count - 1 ? name : Invariant($"{name}_row{bit + 1}"),
                isSign ? Gate.Subtract : Gate.Add,
                a.Range * factor,
                sum,
                a.Scaled(bit),
                b.Scaled(-bit)
            );
        }

        return new(sum);
    }
}
