using System.Diagnostics;

namespace FilterGen.BackEnds.Hdl.Rtl;

/// <summary>Writes a module's expressions and statements. A derived class supplies one language.</summary>
internal abstract class RtlSyntax
{
    private const string Indent = "    ";

    /// <summary>The functions of the language's helpers folder that what has been written calls.</summary>
    public SortedSet<string> Helpers { get; } = new(StringComparer.Ordinal);

    public abstract string TypeOf(ValueKind kind, int bits);

    /// <summary>A value for the right of an assignment, where its type is known.</summary>
    public virtual string Assigned(Value value) => Write(value);

    /// <summary>A value that drives a wire.</summary>
    public virtual string Driving(Value value) => Assigned(value);

    /// <summary>A value that drives an output port.</summary>
    public abstract string AsPort(Value value);

    /// <summary>A table's constants, a line at a time.</summary>
    public abstract ImmutableArray<string> Rows(Memory table);

    public string Write(Value value) =>
        value switch
        {
            Named named => WriteName(named),
            Literal literal => WriteLiteral(literal),
            Part part => WritePart(part),
            Widened widened => WriteWidened(widened),
            Joined joined => WriteJoined(joined),
            Negation negation => WriteNegation(negation.Flag),
            Choice choice => WriteChoice(choice),
            Operation operation => WriteOperation(operation, SymbolOf(operation.Operator)),
            _ => throw new UnreachableException(),
        };

    /// <summary>The lines of some statements, with the arrows of neighbouring assignments in a column.</summary>
    public IEnumerable<string> Lines(ImmutableArray<Statement> statements)
    {
        int width = statements.OfType<Assignment>().Select(each => each.Register.Name.Length).DefaultIfEmpty().Max();
        return statements.SelectMany(statement =>
            statement switch
            {
                Assignment(var register, var value) => [$"{register.Name.PadRight(width)} <= {Assigned(value)};"],
                MemoryRead(var register, var memory, var address) => [$"{register.Name} <= {Read(memory, address)};"],
                MemoryWrite(var memory, var address, var value) => [$"{Word(memory, address)} <= {Assigned(value)};"],
                Conditional conditional => WriteConditional(conditional),
                _ => throw new UnreachableException(),
            }
        );
    }

    protected static ImmutableArray<string> WithCommas(ImmutableArray<string> rows) =>
        [.. rows.Select((row, index) => index < rows.Length - 1 ? $"{row}," : row)];

    protected abstract string WriteName(Named named);

    protected abstract string WriteLiteral(Literal literal);

    protected abstract string WritePart(Part part);

    protected abstract string WriteWidened(Widened widened);

    protected abstract string WriteJoined(Joined joined);

    protected abstract string WriteNegation(Value flag);

    protected abstract string WriteChoice(Choice choice);

    protected abstract string SymbolOf(Operator sign);

    protected abstract string Word(Memory memory, Value address);

    protected virtual string Read(Memory memory, Value address) => Word(memory, address);

    protected abstract IEnumerable<string> WriteConditional(Conditional conditional);

    /// <summary>The second operand of a sum or a comparison.</summary>
    protected virtual string WriteSecond(Value value) => Enclosed(value);

    /// <summary>Whether a value's text can be an operand without brackets.</summary>
    protected abstract bool IsAtom(Value value);

    protected string Enclosed(Value value) => IsAtom(value) ? Write(value) : $"({Write(value)})";

    protected IEnumerable<string> Indented(ImmutableArray<Statement> statements) =>
        Lines(statements).Select(line => Indent + line);

    protected string WriteOperation(Operation operation, string symbol)
    {
        if (operation.IsSum || operation.IsComparison)
        {
            bool isRun = operation.IsSum && operation.A is Operation;
            return $"{(isRun ? Write(operation.A) : Enclosed(operation.A))} {symbol} {WriteSecond(operation.B)}";
        }

        // In both languages a comparison binds more tightly than "and" and "or", which VHDL does not rank.
        string Side(Value flag) =>
            flag is Operation { IsComparison: false } inner && inner.Operator != operation.Operator
                ? $"({Write(flag)})"
                : Write(flag);
        return $"{Side(operation.A)} {symbol} {Side(operation.B)}";
    }
}
