using FilterGen.BackEnds.Hdl.Nets;
using FilterGen.Emit;

namespace FilterGen.BackEnds.Hdl.Views;

/// <summary>
/// Writes logic in VHDL. Each operation is wide enough for its result, and only an assignment narrows. GHDL's synthesis
/// mistranslates signed shift_right, narrowing resize, and constants of over 32 bits other than zero, so none is used.
/// </summary>
internal sealed class VhdlSyntax : HdlSyntax
{
    private const int MaxLiteralBits = 32;

    // These are the functions of templates/vhdl/helpers that have been called so far.
    private readonly SortedSet<string> _helpers = new(StringComparer.Ordinal);

    private VhdlSyntax() { }

    public static LogicView Write(Logic logic)
    {
        var syntax = new VhdlSyntax();
        ImmutableArray<BlockView> blocks = syntax.WriteBlocks(logic);
        IEnumerable<string> ofMacros = blocks.SelectMany(block => block.Macro?.VhdlHelpers ?? []);
        return new(blocks, [.. syntax._helpers.Union(ofMacros)]);
    }

    protected override string TypeOf(int bits) => Invariant($"signed({bits - 1} downto 0)");

    protected override string AtRest(Net net) =>
        net switch
        {
            { IsInverted: false } => "(others => '0')",
            { Bits: <= MaxLiteralBits } => "(others => '1')",

            // The signal that clears a state is high just then, and stands in for a long literal.
            _ => "(others => clear)",
        };

    protected override Expression Read(Net net, int down, bool complement)
    {
        Expression word =
            net.Gate == Gate.Constant
                ? new(Invariant($"to_signed({net.Range.Max}, {net.Bits})"), net.Bits)
                : BitsFrom(net, lowest: Math.Min(down, net.Bits - 1));
        return complement == net.IsInverted ? word : Not(word);
    }

    protected override Expression ShiftUp(Expression value, int bits) =>
        Call("scale_up", value.Bits + bits, value.Text, Invariant($"{bits}"));

    protected override Expression Not(Expression value) =>
        new($"not {value.Within(Binding.Atom)}", value.Bits, Binding.Shift);

    protected override Expression Sum(Expression a, char sign, Expression b, int bits)
    {
        // A sum is as wide as its wider operand, so one of them must have the width.
        Expression first = b.Bits < bits ? Widened(a, bits) : a;
        string text = $"{first.Within(Binding.Atom)} {sign} {b.Within(Binding.Atom)}";
        return new(text, Math.Max(first.Bits, b.Bits), Binding.Sum);
    }

    protected override Expression LowBits(Operand operand, int count) =>
        Call("low_bits", count + 1, ValueOf(operand).Text, Invariant($"{count}"));

    protected override Expression UnderSign(Net net, Expression bits) =>
        new($"{Bit(net, net.Bits - 1)} & {bits.Within(Binding.Atom)}", bits.Bits + 1, Binding.Sum);

    protected override Expression Negate(Operand operand, int bits)
    {
        Expression value = Widened(ValueOf(operand), bits);
        return new($"-{value.Within(Binding.Atom)}", value.Bits, Binding.Sum);
    }

    protected override Expression Multiply(Expression a, Expression b) =>
        new($"{a.Within(Binding.Atom)} * {b.Within(Binding.Atom)}", a.Bits + b.Bits, Binding.Product);

    protected override Expression Round(Operand operand)
    {
        // At least one bit must be left after the shift, and rounding may add another.
        Expression value = Widened(Read(operand.Net, down: 0, complement: false), operand.Down + 1);
        return Call("round_shift", value.Bits - operand.Down + 1, value.Text, Invariant($"{operand.Down}"));
    }

    protected override Expression Saturate(Net source, int bits) =>
        Call("saturate", bits, Widened(ValueOf(new Operand(source)), bits).Text, Invariant($"{bits}"));

    protected override Expression Choice(Operand condition, Expression chosen, Expression? otherwise, int bits)
    {
        string second = otherwise is { } value ? Fitted(value, bits) : Invariant($"to_signed(0, {bits})");
        return Call("choose", bits, Bit(condition.Net, condition.Down), Fitted(chosen, bits), second);
    }

    protected override string Fitted(Expression value, int bits) =>
        value.Bits > bits ? Call("fit", bits, value.Text, Invariant($"{bits}")).Text : Widened(value, bits).Text;

    private static Expression BitsFrom(Net net, int lowest) =>
        new(lowest == 0 ? NameOf(net) : Invariant($"{NameOf(net)}({net.Bits - 1} downto {lowest})"), net.Bits - lowest);

    private static string Bit(Net net, int index) =>
        net.IsInverted ? Invariant($"(not {NameOf(net)}({index}))") : Invariant($"{NameOf(net)}({index})");

    private static Expression Widened(Expression value, int bits) =>
        value.Bits < bits ? new(Invariant($"resize({value.Text}, {bits})"), bits) : value;

    /// <summary>Calls a helper whose result has so many bits, and notes that it must be declared.</summary>
    private Expression Call(string helper, int bits, params string[] arguments)
    {
        _helpers.Add(helper);
        return new($"{helper}({string.Join(", ", arguments)})", bits);
    }
}
