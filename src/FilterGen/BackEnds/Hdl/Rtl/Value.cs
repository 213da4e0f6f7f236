using System.Diagnostics;

namespace FilterGen.BackEnds.Hdl.Rtl;

/// <summary>How the bits of a <see cref="Value"/> are read.</summary>
internal enum ValueKind
{
    /// <summary>True or false.</summary>
    Flag,
    Unsigned,
    Signed,
}

/// <summary>
/// An expression of a <see cref="RtlModule"/>. Every change of width is explicit and sums wrap, so it means the same in
/// both languages. Only the low 64 bits of a value are simulated.
/// </summary>
internal abstract class Value(ValueKind kind, int bits)
{
    private const int SimulatedBits = 64;

    private readonly int _spareBits = Math.Max(SimulatedBits - bits, 0);

    public static Literal True { get; } = new(ValueKind.Flag, 1, 1);

    public static Literal False { get; } = new(ValueKind.Flag, 1, 0);

    public ValueKind Kind => kind;

    public int Bits => bits;

    public virtual IEnumerable<Value> Operands => [];

    /// <summary>The highest bit, which is the sign of a signed word.</summary>
    public Value TopBit => Bit(bits - 1);

    public static Value operator +(Value a, Value b) => new Operation(Operator.Add, a, b);

    public static Value operator -(Value a, Value b) => new Operation(Operator.Subtract, a, b);

    public static Value operator +(Value a, long b) => a + a.Like(b);

    public static Value operator -(Value a, long b) => a - a.Like(b);

    public static Value operator &(Value a, Value b) =>
        a == True || b == False ? b
        : b == True || a == False ? a
        : new Operation(Operator.And, a, b);

    public static Value operator |(Value a, Value b) =>
        a == False || b == True ? b
        : b == False || a == True ? a
        : new Operation(Operator.Or, a, b);

    public static Value operator !(Value flag) =>
        flag switch
        {
            Literal => flag == True ? False : True,
            Negation negation => negation.Flag,
            _ => new Negation(flag),
        };

    /// <summary>Words and flags side by side, the highest first.</summary>
    public static Value Join(ValueKind kind, params ImmutableArray<Value> parts) => new Joined(kind, parts);

    /// <summary>The value of the first case whose flag is set. The last case needs no flag.</summary>
    public static Value FirstOf(IEnumerable<(Value Flag, Value Value)> cases)
    {
        (Value Flag, Value Value)[] all = [.. cases];
        return all[..^1].Reverse().Aggregate(all[^1].Value, (rest, each) => each.Flag.Choose(each.Value, rest));
    }

    public static Value AnyOf(IEnumerable<Value> flags) => flags.Aggregate((Value)False, (any, flag) => any | flag);

    /// <param name="state">The present value of each <see cref="Named"/>.</param>
    public abstract long Evaluate(long[] state);

    /// <summary>What is left of a number in a word of this kind and width.</summary>
    public long Wrap(long number) =>
        kind == ValueKind.Signed ? (number << _spareBits) >> _spareBits : (number << _spareBits) >>> _spareBits;

    /// <summary>A number of this kind and width.</summary>
    public Literal Like(long number) => kind == ValueKind.Flag ? (number == 0 ? False : True) : new(kind, bits, number);

    public Value Is(long number) => new Operation(Operator.Equal, this, Like(number));

    /// <summary>Compares an unsigned word.</summary>
    public Value IsAtLeast(long number) => new Operation(Operator.AtLeast, this, Like(number));

    /// <summary>One of two words, by this flag.</summary>
    public Value Choose(Value ifSet, Value ifClear)
    {
        bool areAlike = ifSet == ifClear || (ifSet, ifClear) is (Literal a, Literal b) && a.Number == b.Number;
        return areAlike || this == True ? ifSet
            : this == False ? ifClear
            : new Choice(this, ifSet, ifClear);
    }

    public Value Bit(int index) => Slice(index, 1, ValueKind.Flag);

    /// <summary>Verilog takes bits only from a name, so this must be one, or a part of one.</summary>
    public virtual Value Slice(int low, int count, ValueKind asKind) => throw new UnreachableException();

    /// <summary>The same number in a wider word, or its low bits in a narrower one.</summary>
    public Value Resize(int count) =>
        count == bits ? this
        : count < bits || this is Literal ? Slice(0, count, kind)
        : new Widened(this, count);

    /// <summary>This signed word over 2^shift, rounded down.</summary>
    public Value ShiftDown(int shift)
    {
        int dropped = Math.Min(shift, bits - 1);
        return dropped == 0 ? this : Slice(dropped, bits - dropped, kind);
    }

    /// <summary>This word times 2^shift, in so many bits.</summary>
    public Value ShiftUp(int shift, int count) =>
        shift == 0 ? Resize(count)
        : shift >= count ? new Literal(kind, count, 0)
        : Join(kind, Resize(count - shift), new Literal(kind, shift, 0));
}
