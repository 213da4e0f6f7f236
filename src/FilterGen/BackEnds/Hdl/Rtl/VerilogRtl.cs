namespace FilterGen.BackEnds.Hdl.Rtl;

/// <summary>Verilog-2005. Operands have equal widths, so the language's own rules of extension never apply.</summary>
internal sealed class VerilogRtl : RtlSyntax
{
    private const int EntriesOnALine = 4;

    public override string TypeOf(ValueKind kind, int bits) =>
        kind switch
        {
            ValueKind.Flag => "",
            ValueKind.Unsigned => Invariant($"[{bits - 1}:0] "),
            ValueKind.Signed => Invariant($"signed [{bits - 1}:0] "),
        };

    public override string AsPort(Value value) => Write(value);

    public override ImmutableArray<string> Rows(Memory table)
    {
        string Entry(long number, int row) =>
            Invariant($"{table.Name}[{row}] = {WriteLiteral(new(table.Kind, table.Bits, number))};");
        return [.. table.Entries.Select(Entry).Chunk(EntriesOnALine).Select(line => string.Join(' ', line))];
    }

    protected override string WriteName(Named named) => named.Name;

    protected override string WriteLiteral(Literal literal) =>
        literal.Kind switch
        {
            ValueKind.Flag => Invariant($"1'b{literal.Number}"),
            ValueKind.Unsigned => Invariant($"{literal.Bits}'d{literal.Number}"),
            ValueKind.Signed => Invariant(
                $"{(literal.Number < 0 ? "-" : "")}{literal.Bits}'sd{Int128.Abs(literal.Number)}"
            ),
        };

    protected override string WritePart(Part part) =>
        part.Word.Name + (part.Bits == 1 ? Invariant($"[{part.Low}]") : Invariant($"[{part.High}:{part.Low}]"));

    protected override string WriteWidened(Widened widened) => $"{{{string.Join(", ", Pieces(widened))}}}";

    protected override string WriteJoined(Joined joined) =>
        $"{{{string.Join(", ", joined.Operands.SelectMany(Pieces))}}}";

    protected override string WriteNegation(Value flag) =>
        flag is Operation { Operator: Operator.Equal } equal ? WriteOperation(equal, "!=") : $"!{Enclosed(flag)}";

    protected override string WriteChoice(Choice choice)
    {
        string ifSet = choice.IfSet is Choice ? Enclosed(choice.IfSet) : Write(choice.IfSet);
        return $"{Write(choice.Flag)} ? {ifSet} : {Write(choice.IfClear)}";
    }

    protected override string SymbolOf(Operator sign) =>
        sign switch
        {
            Operator.Add => "+",
            Operator.Subtract => "-",
            Operator.And => "&&",
            Operator.Or => "||",
            Operator.Equal => "==",
            Operator.AtLeast => ">=",
        };

    protected override string Word(Memory memory, Value address) => $"{memory.Name}[{Write(address)}]";

    protected override bool IsAtom(Value value) => value is not (Operation or Choice or Negation { Flag: Operation });

    protected override IEnumerable<string> WriteConditional(Conditional conditional)
    {
        string head = $"if ({Write(conditional.Flag)})";
        return conditional switch
        {
            { Then: [not Conditional], Else: [] } => [$"{head} {Lines(conditional.Then).Single()}"],
            { Else: [] } => [$"{head} begin", .. Indented(conditional.Then), "end"],
            { Then: [not Conditional], Else: [_] } when Lines(conditional.Else).Count() == 1 =>
            [
                $"{head} {Lines(conditional.Then).Single()}",
                $"else {Lines(conditional.Else).Single()}",
            ],
            _ =>
            [
                $"{head} begin",
                .. Indented(conditional.Then),
                "end else begin",
                .. Indented(conditional.Else),
                "end",
            ],
        };
    }

    /// <summary>The items that a value is in a concatenation.</summary>
    private IEnumerable<string> Pieces(Value value)
    {
        if (value is not Widened { Word: var word })
        {
            return [Write(value)];
        }

        int extra = value.Bits - word.Bits;
        string above =
            word.Kind == ValueKind.Unsigned ? Invariant($"{extra}'d0")
            : extra == 1 ? Write(word.TopBit)
            : Invariant($"{{{extra}{{{Write(word.TopBit)}}}}}");
        return [above, Write(word)];
    }
}
