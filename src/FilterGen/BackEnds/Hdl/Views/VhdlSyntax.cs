using FilterGen.BackEnds.Hdl.Cores;
using FilterGen.Emit;

namespace FilterGen.BackEnds.Hdl.Views;

/// <summary>
/// Each operation is wide enough for its result, and only an assignment narrows. GHDL's synthesis mistranslates signed
/// shift_right, narrowing resize, and constants of over 32 bits other than zero, so none is used.
/// </summary>
internal sealed class VhdlSyntax(Logic logic) : HdlSyntax(logic)
{
    private const int LongestLiteral = 32;

    private readonly SortedSet<string> _helpers = new(StringComparer.Ordinal);

    /// <summary>The functions of templates/vhdl/helpers that the blocks call.</summary>
    public ImmutableArray<string> Helpers =>
        [.. Blocks.Any(block => block.Convolves) ? _helpers.Union(["fit"]) : _helpers];

    protected override string TypeOf(int bits) => Invariant($"signed({bits - 1} downto 0)");

    // The signal that clears a state is high just then, and stands in for a long literal.
    protected override string AtRest(Net net) =>
        $"(others => {(!net.IsInverted ? "'0'" : net.Bits <= LongestLiteral ? "'1'" : "clear")})";

    protected override Expression Read(Net net, int down, bool complement)
    {
        int lowest = Math.Min(down, net.Bits - 1);
        Expression word =
            net.Gate == Gate.Constant
                ? new(Invariant($"to_signed({net.Range.Max}, {net.Bits})"), net.Bits)
                : new(
                    lowest == 0 ? NameOf(net) : Invariant($"{NameOf(net)}({net.Bits - 1} downto {lowest})"),
                    net.Bits - lowest
                );
        return complement == net.IsInverted ? word : Not(word);
    }

    protected override Expression ShiftUp(Expression value, int bits) =>
        Call("scale_up", value.Bits + bits, value.Text, Invariant($"{bits}"));

    protected override Expression Not(Expression value) =>
        new($"not {value.Within(Binding.Atom)}", value.Bits, Binding.Shift);

    // A sum is as wide as its wider operand.
    protected override Expression Sum(Expression a, char sign, Expression b, int bits) =>
        new(
            $"{(b.Bits < bits ? Widened(a, bits) : a).Within(Binding.Atom)} {sign} {b.Within(Binding.Atom)}",
            Math.Max(bits, Math.Max(a.Bits, b.Bits)),
            Binding.Sum
        );

    protected override Expression Other(Net net)
    {
        Expression a = Use(net.A);
        return net.Gate switch
        {
            Gate.Negate => new(
                $"-{Widened(a, net.Bits).Within(Binding.Atom)}",
                Math.Max(a.Bits, net.Bits),
                Binding.Sum
            ),
            Gate.Multiply => Use(net.B) is var b
                ? new($"{a.Within(Binding.Atom)} * {b.Within(Binding.Atom)}", a.Bits + b.Bits, Binding.Product)
                : default,
            Gate.Round => Call(
                "round_shift",
                Math.Max(net.A.Net.Bits, net.A.Down + 1) - net.A.Down + 1,
                Widened(Read(net.A.Net, 0, complement: false), net.A.Down + 1).Text,
                Invariant($"{net.A.Down}")
            ),
            _ => Call("saturate", net.Bits, Widened(a, net.Bits).Text, Invariant($"{net.Bits}")),
        };
    }

    protected override Expression LowBits(Operand operand, int count) =>
        Call("low_bits", count + 1, Use(operand).Text, Invariant($"{count}"));

    protected override Expression UnderSign(Net net, Expression bits) =>
        new($"{Bit(net, net.Bits - 1)} & {bits.Within(Binding.Atom)}", bits.Bits + 1, Binding.Sum);

    protected override Expression Choice(Operand condition, Expression chosen, Expression? otherwise, int bits) =>
        Call(
            "choose",
            bits,
            Bit(condition.Net, condition.Down),
            Fitted(chosen, bits),
            otherwise is { } other ? Fitted(other, bits) : Invariant($"to_signed(0, {bits})")
        );

    protected override string Fitted(Expression value, int bits) =>
        (value.Bits > bits ? Call("fit", bits, value.Text, Invariant($"{bits}")) : Widened(value, bits)).Text;

    private static string Bit(Net net, int place) =>
        net.IsInverted ? Invariant($"(not {NameOf(net)}({place}))") : Invariant($"{NameOf(net)}({place})");

    private static Expression Widened(Expression value, int bits) =>
        value.Bits < bits ? new(Invariant($"resize({value.Text}, {bits})"), bits) : value;

    private Expression Call(string helper, int bits, params string[] arguments)
    {
        _helpers.Add(helper);
        return new($"{helper}({string.Join(", ", arguments)})", bits);
    }
}
