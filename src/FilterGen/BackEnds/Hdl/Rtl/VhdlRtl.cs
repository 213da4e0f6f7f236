using FilterGen.Emit;

namespace FilterGen.BackEnds.Hdl.Rtl;

/// <summary>VHDL-93, in which a flag is a boolean.</summary>
internal sealed class VhdlRtl : RtlSyntax
{
    public override string TypeOf(ValueKind kind, int bits) =>
        kind == ValueKind.Flag ? "boolean" : Invariant($"{NameOf(kind)}({bits - 1} downto 0)");

    public override string Assigned(Value value) =>
        value is Literal { Kind: not ValueKind.Flag, Number: 0 } ? "(others => '0')" : Write(value);

    public override string Driving(Value value) =>
        value is Choice choice
            ? $"{Assigned(choice.IfSet)} when {Write(choice.Flag)} else {Driving(choice.IfClear)}"
            : Assigned(value);

    public override string AsPort(Value value) =>
        value.Kind == ValueKind.Flag ? AsLogic(value) : $"std_logic_vector({Write(value)})";

    public override ImmutableArray<string> Rows(Memory table) => WithCommas(Literals.Rows(table.Entries));

    protected override string WriteName(Named named) =>
        named switch
        {
            { Role: not Role.Port } => named.Name,
            { Kind: ValueKind.Flag } => $"{named.Name} = '1'",
            _ => $"{NameOf(named.Kind)}({named.Name})",
        };

    protected override string WriteLiteral(Literal literal) =>
        literal switch
        {
            { Kind: ValueKind.Flag } => literal.Number == 0 ? "false" : "true",
            _ when IsInteger(literal) => Invariant($"to_{NameOf(literal.Kind)}({literal.Number}, {literal.Bits})"),
            _ => $"{NameOf(literal.Kind)}'({BitString(literal)})",
        };

    protected override string WritePart(Part part)
    {
        if (part.Kind == ValueKind.Flag)
        {
            return $"{AsLogic(part)} = '1'";
        }

        string bits = Invariant($"{part.Word.Name}({part.High} downto {part.Low})");
        return part.Word.Role != Role.Port && part.Word.Kind == part.Kind ? bits : $"{NameOf(part.Kind)}({bits})";
    }

    protected override string WriteWidened(Widened widened) =>
        Invariant($"resize({Write(widened.Word)}, {widened.Bits})");

    protected override string WriteJoined(Joined joined)
    {
        string Piece(Value part) =>
            part switch
            {
                { Kind: ValueKind.Flag } => AsLogic(part),
                Literal literal => BitString(literal),
                _ => part.Kind == joined.Kind ? Enclosed(part) : $"{NameOf(joined.Kind)}({Write(part)})",
            };
        return joined.Operands.ToArray() is [{ Kind: ValueKind.Flag } only]
            ? $"{NameOf(joined.Kind)}'(0 => {AsLogic(only)})"
            : string.Join(" & ", joined.Operands.Select(Piece));
    }

    protected override string WriteNegation(Value flag) =>
        flag switch
        {
            Named { Role: Role.Port } port => $"{port.Name} = '0'",
            Part bit => $"{AsLogic(bit)} = '0'",
            Operation { Operator: Operator.Equal } equal => WriteOperation(equal, "/="),
            _ => $"not {Enclosed(flag)}",
        };

    protected override string WriteChoice(Choice choice)
    {
        Helpers.Add($"choose_{NameOf(choice.Kind)}");
        return $"choose({Write(choice.Flag)}, {Write(choice.IfSet)}, {Write(choice.IfClear)})";
    }

    protected override string SymbolOf(Operator sign) =>
        sign switch
        {
            Operator.Add => "+",
            Operator.Subtract => "-",
            Operator.And => "and",
            Operator.Or => "or",
            Operator.Equal => "=",
            Operator.AtLeast => ">=",
        };

    protected override string Word(Memory memory, Value address) => $"{memory.Name}(to_integer({Write(address)}))";

    protected override string Read(Memory memory, Value address) =>
        memory.IsTable
            ? Invariant($"to_{NameOf(memory.Kind)}({Word(memory, address)}, {memory.Bits})")
            : Word(memory, address);

    /// <summary>
    /// GHDL's synthesis spoils a negative constant that is widened past 32 bits, so that is spelt out.
    /// </summary>
    protected override string WriteSecond(Value value) =>
        value is Literal literal && IsInteger(literal) && (literal.Number >= 0 || literal.Bits <= 32)
            ? Invariant($"{literal.Number}")
            : Enclosed(value);

    protected override bool IsAtom(Value value) =>
        value is not (Operation or Joined or Negation)
        && (value.Kind != ValueKind.Flag || value is Named { Role: not Role.Port });

    protected override IEnumerable<string> WriteConditional(Conditional conditional) =>
        [.. WriteBranches("if", conditional), "end if;"];

    private static string NameOf(ValueKind kind) => kind == ValueKind.Signed ? "signed" : "unsigned";

    private static bool IsInteger(Literal literal) => literal.Number is >= -int.MaxValue and <= int.MaxValue;

    private static string BitString(Literal literal)
    {
        char Digit(int bit) => ((literal.Number >> Math.Min(bit, 63)) & 1) == 0 ? '0' : '1';
        return $"\"{string.Concat(Enumerable.Range(0, literal.Bits).Reverse().Select(Digit))}\"";
    }

    private IEnumerable<string> WriteBranches(string keyword, Conditional conditional) =>
        [
            $"{keyword} {Write(conditional.Flag)} then",
            .. Indented(conditional.Then),
            .. conditional.Else switch
            {
                [] => [],
                [Conditional next] => WriteBranches("elsif", next),
                _ => Indented(conditional.Else).Prepend("else"),
            },
        ];

    /// <summary>A flag as a std_logic.</summary>
    private string AsLogic(Value flag)
    {
        switch (flag)
        {
            case Literal literal:
                return Invariant($"'{literal.Number}'");
            case Named { Role: Role.Port } port:
                return port.Name;
            case Part bit:
                return Invariant($"{bit.Word.Name}({bit.Low})");
            default:
                Helpers.Add("to_logic");
                return $"to_logic({Write(flag)})";
        }
    }
}
