using FilterGen.BackEnds.Hdl.Nets;
using FilterGen.BackEnds.Hdl.Rtl;
using FilterGen.FixedPoint.Graph;
using static FilterGen.BackEnds.Hdl.Rtl.Statement;

namespace FilterGen.BackEnds.Hdl.Submodules;

/// <summary>Small circuits that several kinds of submodule have.</summary>
internal static class Idioms
{
    /// <summary>
    /// Adds a shift register of flags. Item n of the result is the flag after n moves, from 0 to length.
    /// </summary>
    public static ImmutableArray<Value> DelayFlag(
        this RtlModule module,
        string name,
        string comment,
        Value flag,
        int length,
        Value moves
    )
    {
        if (length == 0)
        {
            return [flag];
        }

        bool isOne = length == 1;
        Named line = isOne ? module.Flag(name) : module.State(name, ValueKind.Unsigned, length);
        Value shifted = isOne ? flag : Value.Join(ValueKind.Unsigned, line.Resize(length - 1), flag);
        module.Process($"pass_{name}", comment, When(moves, Set(line, shifted)));
        return [flag, .. Enumerable.Range(0, length).Select(line.Bit)];
    }

    /// <summary>A signed word over 2^shift, rounded to nearest, in so many bits.</summary>
    public static Value Round(Value word, int shift, int bits)
    {
        Value floor = word.ShiftDown(shift).Resize(bits);
        if (shift == 0)
        {
            return floor;
        }

        Value half = word.Bit(Math.Min(shift, word.Bits) - 1);
        return floor + Value.Join(ValueKind.Signed, new Literal(ValueKind.Signed, bits - 1, 0), half);
    }

    /// <summary>The nearest value to a signed word that the module's output can hold.</summary>
    public static Value Saturate(this RtlModule module, Value word)
    {
        int bits = module.OutputBits;
        if (word.Bits <= bits)
        {
            return word.Resize(bits);
        }

        Value top = word.ShiftDown(bits - 1);
        Value fits = module.Wire("fits", top.Is(0) | top.Is(-1));
        Value low = word.Resize(bits);
        long least = -1L << (bits - 1);
        return fits.Choose(low, word.TopBit.Choose(low.Like(least), low.Like(~least)));
    }

    /// <summary>Adds the adders that multiply a signed word by the odd part of a positive constant.</summary>
    public static Value TimesOddPart(this RtlModule module, string name, Value word, long constant)
    {
        Dictionary<long, Value> multiples = new() { [1] = word };
        foreach ((long multiple, Adder adder) in AdderGraph.Plan([constant]))
        {
            int bits = (ValueRange.OfBits(word.Bits) * multiple).Bits;
            Value a = multiples[Math.Abs(adder.A)].ShiftUp(adder.ShiftA, bits);
            Value b = multiples[Math.Abs(adder.B)].ShiftUp(adder.ShiftB, bits);
            Value sum =
                adder.A < 0 ? b - a
                : adder.B < 0 ? a - b
                : a + b;
            multiples[multiple] = module.Wire(Invariant($"{name}_x{multiple}"), sum);
        }

        return multiples[Dyadic.OddPart(constant)];
    }
}
