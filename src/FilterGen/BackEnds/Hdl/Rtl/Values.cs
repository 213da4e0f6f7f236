using System.Diagnostics;

namespace FilterGen.BackEnds.Hdl.Rtl;

/// <summary>What drives a <see cref="Named"/> value.</summary>
internal enum Role
{
    Port,
    Wire,

    /// <summary>A register that a reset leaves alone.</summary>
    Register,

    /// <summary>A register that a reset returns to its rest.</summary>
    State,

    /// <summary>The read register of a memory. With an initial value, it would not be part of a RAM block.</summary>
    ReadPort,

    /// <summary>The last register of the module's <see cref="Arithmetic"/>.</summary>
    Result,
}

internal enum Operator
{
    Add,
    Subtract,
    And,
    Or,
    Equal,
    AtLeast,
}

/// <summary>A port, a wire or a register. Its index is its place in a simulator's state.</summary>
internal sealed class Named(string name, Role role, int index, ValueKind kind, int bits) : Value(kind, bits)
{
    public string Name => name;

    public Role Role => role;

    public int Index => index;

    /// <summary>A few words for its declaration; null for none.</summary>
    public string? Comment { get; init; }

    /// <summary>A register's value at power-up, and a state's after a reset.</summary>
    public long Rest { get; init; }

    public override long Evaluate(long[] state) => state[index];

    public override Value Slice(int low, int count, ValueKind asKind) =>
        count == Bits && asKind == Kind ? this : new Part(this, low, asKind, count);
}

internal sealed class Literal : Value
{
    public Literal(ValueKind kind, int bits, long number)
        : base(kind, bits) => Number = Wrap(number);

    public long Number { get; }

    public override long Evaluate(long[] state) => Number;

    public override Value Slice(int low, int count, ValueKind asKind) =>
        new Literal(asKind, count, 0).Like(asKind == ValueKind.Flag ? (Number >> low) & 1 : Number >> low);
}

/// <summary>Some neighbouring bits of a word.</summary>
internal sealed class Part(Named word, int lowest, ValueKind kind, int bits) : Value(kind, bits)
{
    public Named Word => word;

    public int Low => lowest;

    public int High => lowest + Bits - 1;

    public override IEnumerable<Value> Operands => [word];

    public override long Evaluate(long[] state) => Wrap(state[word.Index] >> Math.Min(lowest, 63));

    public override Value Slice(int low, int count, ValueKind asKind) => word.Slice(lowest + low, count, asKind);
}

/// <summary>A word with more bits above it: copies of its sign, or zeros if it has none.</summary>
internal sealed class Widened(Value word, int bits) : Value(word.Kind, bits)
{
    public Value Word => word;

    public override IEnumerable<Value> Operands => [word];

    public override long Evaluate(long[] state) => word.Evaluate(state);
}

/// <inheritdoc cref="Value.Join"/>
internal sealed class Joined(ValueKind kind, ImmutableArray<Value> parts) : Value(kind, parts.Sum(part => part.Bits))
{
    public override IEnumerable<Value> Operands => parts;

    public override long Evaluate(long[] state)
    {
        long all = 0;
        foreach (Value part in parts)
        {
            all = (all << part.Bits) | (part.Evaluate(state) & ~(-1L << part.Bits));
        }

        return Wrap(all);
    }
}

/// <summary>An operation on two values of one kind and width.</summary>
internal sealed class Operation : Value
{
    public Operation(Operator sign, Value a, Value b)
        : base(Compares(sign) ? ValueKind.Flag : a.Kind, Compares(sign) ? 1 : a.Bits)
    {
        if ((a.Kind, a.Bits) != (b.Kind, b.Bits))
        {
            throw new UnreachableException("Two operands differ in kind or in width.");
        }

        (Operator, A, B) = (sign, a, b);
    }

    public Operator Operator { get; }

    public Value A { get; }

    public Value B { get; }

    public bool IsSum => Operator is Operator.Add or Operator.Subtract;

    public bool IsComparison => Compares(Operator);

    public override IEnumerable<Value> Operands => [A, B];

    public override long Evaluate(long[] state)
    {
        long a = A.Evaluate(state);
        long b = B.Evaluate(state);
        return Operator switch
        {
            Operator.Add => Wrap(unchecked(a + b)),
            Operator.Subtract => Wrap(unchecked(a - b)),
            Operator.And => a & b,
            Operator.Or => a | b,
            Operator.Equal => a == b ? 1 : 0,
            Operator.AtLeast => a >= b ? 1 : 0,
        };
    }

    private static bool Compares(Operator sign) => sign is Operator.Equal or Operator.AtLeast;
}

internal sealed class Negation(Value flag) : Value(ValueKind.Flag, 1)
{
    public Value Flag => flag;

    public override IEnumerable<Value> Operands => [flag];

    public override long Evaluate(long[] state) => 1 - flag.Evaluate(state);
}

/// <inheritdoc cref="Value.Choose"/>
internal sealed class Choice(Value flag, Value ifSet, Value ifClear) : Value(ifSet.Kind, ifSet.Bits)
{
    public Value Flag => flag;

    public Value IfSet => ifSet;

    public Value IfClear => ifClear;

    public override IEnumerable<Value> Operands => [flag, ifSet, ifClear];

    public override long Evaluate(long[] state) => (flag.Evaluate(state) != 0 ? ifSet : ifClear).Evaluate(state);
}
