namespace FilterGen.BackEnds.Hdl.Rtl;

/// <summary>What happens at a rising edge. Of two writes to one register, the later wins.</summary>
internal abstract record Statement
{
    public static Statement Set(Named register, Value value) => new Assignment(register, value);

    public static Conditional When(Value flag, params IEnumerable<Statement> then) => new(flag, [.. then], Else: []);
}

internal sealed record Assignment(Named Register, Value Value) : Statement;

internal sealed record MemoryRead(Named Register, Memory Memory, Value Address) : Statement;

internal sealed record MemoryWrite(Memory Memory, Value Address, Value Value) : Statement;

internal sealed record Conditional(Value Flag, ImmutableArray<Statement> Then, ImmutableArray<Statement> Else)
    : Statement
{
    public Conditional Otherwise(params IEnumerable<Statement> statements) => this with { Else = [.. statements] };
}

/// <summary>Statements with one purpose. A register is written by one process alone.</summary>
/// <param name="Name">An identifier.</param>
/// <param name="Comment">Prose that says what it does.</param>
/// <param name="Statements">They end with the reset of its states.</param>
internal sealed record ClockedProcess(string Name, string Comment, ImmutableArray<Statement> Statements)
{
    /// <summary>Every statement, with those inside conditions.</summary>
    public IEnumerable<Statement> All => Statements.SelectMany(Flatten);

    private static IEnumerable<Statement> Flatten(Statement statement) =>
        statement is Conditional conditional
            ? [statement, .. conditional.Then.Concat(conditional.Else).SelectMany(Flatten)]
            : [statement];
}

/// <summary>A RAM, or a table of constants. No word is read for use in the clock in which it is written.</summary>
/// <param name="Name">An identifier.</param>
/// <param name="Comment">Prose that says what it holds.</param>
/// <param name="Kind">Of a word.</param>
/// <param name="Bits">The width of a word. A table's words fit VHDL's integers.</param>
/// <param name="Words">At least 2.</param>
internal sealed record Memory(string Name, string Comment, ValueKind Kind, int Bits, int Words)
{
    /// <summary>A table's constants; empty for a RAM.</summary>
    public ImmutableArray<long> Entries { get; init; } = [];

    public bool IsTable => !Entries.IsEmpty;
}
