using FilterGen.BackEnds.Hdl.Cores;
using FilterGen.Emit;

namespace FilterGen.BackEnds.Hdl.Views;

/// <summary>
/// Every word is signed, so Verilog extends each operand to the width of the widest, or of the result, before it does
/// anything else.
/// </summary>
internal sealed class VerilogSyntax(Logic logic) : HdlSyntax(logic)
{
    protected override string TypeOf(int bits) => Invariant($"signed [{bits - 1}:0]");

    protected override string AtRest(Net net) => net.IsInverted ? "-1" : "0";

    protected override Expression Read(Net net, int down, bool complement)
    {
        string word =
            net.Gate == Gate.Constant
                ? Invariant($"{net.Bits}'sd{net.Range.Max}")
                : (complement == net.IsInverted ? "" : "~") + NameOf(net);
        return down == 0 ? Atom(word) : new(Invariant($"{word} >>> {down}"), 0, Binding.Shift);
    }

    protected override Expression ShiftUp(Expression value, int bits) =>
        new(Invariant($"{value.Within(Binding.Atom)} <<< {bits}"), 0, Binding.Shift);

    protected override Expression Not(Expression value) =>
        Atom(value is { Binding: Binding.Atom, Text: ['{', ..] } ? $"~{value.Text}" : $"~({value.Text})");

    protected override Expression Sum(Expression a, char sign, Expression b, int bits) =>
        new($"{a.Within(Binding.Atom)} {sign} {b.Within(Binding.Atom)}", 0, Binding.Sum);

    protected override Expression Other(Net net)
    {
        (Net source, string a) = (net.A.Net, Use(net.A).Within(Binding.Atom));
        (int top, int last) = (source.Bits - 1, Math.Min(net.Bits, source.Bits) - 1);
        return Atom(
            net.Gate switch
            {
                Gate.Negate => a.StartsWith('~') ? $"-({a})" : $"-{a}",
                Gate.Multiply => $"{a} * {Use(net.B).Within(Binding.Atom)}",
                Gate.Round => $"{a} + $signed({{1'b0, {Bits(source, DroppedBit(net.A))}}})",
                _ => Invariant($"{Bits(source, top, last)} == {{{top - last + 1}{{{Bits(source, top)}}}}} ? ")
                    + Invariant($"{Bits(source, last, 0)} : {{{Bits(source, top)}, ")
                    + Invariant($"{{{last}{{{Bits(source, top, top, complement: true)}}}}}}}"),
            }
        );
    }

    protected override Expression LowBits(Operand operand, int count)
    {
        (Net net, int zeros) = (operand.Net, Math.Min(operand.Up, count));
        int own = Math.Clamp(net.Bits - operand.Down, 0, count - zeros),
            signs = count - zeros - own;
        string?[] parts =
        [
            "1'b0",
            signs == 0 ? null
            : signs == 1 ? Bits(net, net.Bits - 1)
            : Invariant($"{{{signs}{{{Bits(net, net.Bits - 1)}}}}}"),
            own == 0 ? null : Bits(net, operand.Down + own - 1, operand.Down),
            zeros == 0 ? null : Invariant($"{zeros}'b0"),
        ];
        return Atom($"{{{string.Join(", ", parts.OfType<string>())}}}");
    }

    protected override Expression UnderSign(Net net, Expression bits) =>
        Atom($"{{{Bits(net, net.Bits - 1)}, {bits.Text}}}");

    protected override Expression Choice(Operand condition, Expression chosen, Expression? otherwise, int bits) =>
        Atom($"{Bits(condition.Net, condition.Down)} ? {chosen.Text} : {otherwise?.Text ?? "0"}");

    protected override string Fitted(Expression value, int bits) => value.Text;

    private static Expression Atom(string text) => new(text, 0);

    private static string Bits(Net net, int high, int? low = null, bool complement = false) =>
        (complement == net.IsInverted ? "" : "~")
        + NameOf(net)
        + (low < high ? Invariant($"[{high}:{low}]") : Invariant($"[{high}]"));
}
