using FilterGen.BackEnds.Hdl.Nets;
using FilterGen.Emit;

namespace FilterGen.BackEnds.Hdl.Views;

/// <summary>
/// Writes logic in Verilog. Every word is signed, so Verilog extends each operand to the width of the widest, or of the
/// result, before it does anything else. No expression's width is therefore tracked.
/// </summary>
internal sealed class VerilogSyntax : HdlSyntax
{
    private VerilogSyntax() { }

    public static LogicView Write(Logic logic) => new(new VerilogSyntax().WriteBlocks(logic), Helpers: []);

    protected override string TypeOf(int bits) => Invariant($"signed [{bits - 1}:0]");

    protected override string AtRest(Net net) => net.IsInverted ? "-1" : "0";

    protected override Expression Read(Net net, int down, bool complement)
    {
        string word = net.Gate == Gate.Constant ? Invariant($"{net.Bits}'sd{net.Range.Max}") : Word(net, complement);
        return down == 0 ? Atom(word) : new(Invariant($"{word} >>> {down}"), 0, Binding.Shift);
    }

    protected override Expression ShiftUp(Expression value, int bits) =>
        new(Invariant($"{value.Within(Binding.Atom)} <<< {bits}"), 0, Binding.Shift);

    protected override Expression Not(Expression value) => Atom($"~{value.Within(Binding.Atom)}");

    protected override Expression Sum(Expression a, char sign, Expression b, int bits) =>
        new($"{a.Within(Binding.Atom)} {sign} {b.Within(Binding.Atom)}", 0, Binding.Sum);

    protected override Expression LowBits(Operand operand, int count)
    {
        Net net = operand.Net;
        int zeros = Math.Min(operand.Up, count);
        int ownBits = Math.Clamp(net.Bits - operand.Down, 0, count - zeros);
        int signBits = count - zeros - ownBits;
        List<string> fields = ["1'b0"];
        if (signBits > 0)
        {
            fields.Add(signBits == 1 ? SignBit(net) : Repeated(signBits, SignBit(net)));
        }

        if (ownBits > 0)
        {
            fields.Add(Slice(net, operand.Down + ownBits - 1, operand.Down));
        }

        if (zeros > 0)
        {
            fields.Add(Invariant($"{zeros}'b0"));
        }

        return Atom(Concatenation(fields));
    }

    protected override Expression UnderSign(Net net, Expression bits) => Atom(Concatenation(SignBit(net), bits.Text));

    protected override Expression Negate(Operand operand, int bits)
    {
        // Verilog does not allow one unary operator straight after another.
        string value = ValueOf(operand).Within(Binding.Atom);
        bool startsWithNot = operand.IsWhole && operand.Net.IsInverted;
        return Atom(startsWithNot ? $"-({value})" : $"-{value}");
    }

    protected override Expression Multiply(Expression a, Expression b) =>
        Atom($"{a.Within(Binding.Atom)} * {b.Within(Binding.Atom)}");

    protected override Expression Round(Operand operand)
    {
        // A shift that drops every bit drops the sign last.
        int highestDropped = Math.Min(operand.Down, operand.Net.Bits) - 1;
        string half = Concatenation("1'b0", Bit(operand.Net, highestDropped));
        return Atom($"{ValueOf(operand).Within(Binding.Atom)} + $signed({half})");
    }

    protected override Expression Saturate(Net source, int bits)
    {
        int top = source.Bits - 1;
        int keptTop = Math.Min(bits, source.Bits) - 1;
        string fits = $"{Slice(source, top, keptTop)} == {Repeated(top - keptTop + 1, SignBit(source))}";
        string limit = Concatenation(SignBit(source), Repeated(keptTop, Bit(source, top, complement: true)));
        return Atom($"{fits} ? {Slice(source, keptTop, 0)} : {limit}");
    }

    protected override Expression Choice(Operand condition, Expression chosen, Expression? otherwise, int bits) =>
        Atom($"{Bit(condition.Net, condition.Down)} ? {chosen.Text} : {otherwise?.Text ?? "0"}");

    protected override string Fitted(Expression value, int bits) => value.Text;

    private static Expression Atom(string text) => new(text, 0);

    private static string Concatenation(params IEnumerable<string> fields) => "{" + string.Join(", ", fields) + "}";

    private static string Repeated(int count, string bit) => Concatenation(Invariant($"{count}{Concatenation(bit)}"));

    /// <summary>A net's value or its complement, whichever of the two its word holds.</summary>
    private static string Word(Net net, bool complement = false) =>
        complement == net.IsInverted ? NameOf(net) : $"~{NameOf(net)}";

    private static string Bit(Net net, int index, bool complement = false) =>
        Invariant($"{Word(net, complement)}[{index}]");

    private static string SignBit(Net net) => Bit(net, net.Bits - 1);

    private static string Slice(Net net, int high, int low) =>
        low < high ? Invariant($"{Word(net)}[{high}:{low}]") : Bit(net, high);
}
