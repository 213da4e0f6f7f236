using System.Diagnostics;
using FilterGen.BackEnds.C.Costs;
using FilterGen.Emit;
using FilterGen.FixedPoint.Graph;
using FilterGen.FixedPoint.Guarantees;

namespace FilterGen.BackEnds.C.Views;

/// <summary>
/// Writes nodes as C. Every expression has the type that its proved range needs, int32_t or int64_t, and its operands
/// are widened first, so no signed operation can overflow.
/// </summary>
internal sealed class CExpressions(string prefix, FixedPointFilter filter, ProcessorCosts costs)
{
    private readonly Datapath _datapath = filter.Datapath;
    private readonly ImmutableArray<Node> _nodes = filter.Datapath.Nodes;
    private readonly ImmutableArray<ValueRange> _ranges = filter.Proof.Ranges;

    /// <summary>The helpers called so far, so that the file defines no others.</summary>
    public SortedSet<string> Helpers { get; } = new(StringComparer.Ordinal);

    /// <summary>
    /// The last product, where it takes the output's rounding as its addend and has no line of its own.
    /// </summary>
    public int? RoundingProduct =>
        costs.AddsHalf
        && _datapath.Rounder is { } rounder
        && _datapath.HasRoomToRound(rounder, _ranges)
        && _nodes[rounder].A is var product
        && _nodes[product].Operation == Operation.ShiftNearest
        && _datapath.IsHighProduct(product, _ranges)
        && _datapath.Stages[^1].Nodes.Contains(product)
            ? product
            : null;

    public static string Literal(long value) =>
        value switch
        {
            int.MinValue => "INT32_MIN",
            > int.MinValue and <= int.MaxValue => Invariant($"{value}"),
            _ => Invariant($"INT64_C({value})"),
        };

    public int BitsOf(int node) => _ranges[node].Bits > 32 ? 64 : 32;

    public string TypeOf(int node) => Invariant($"int{BitsOf(node)}_t");

    /// <summary>The node's name if it has one, else its definition.</summary>
    public Expression Use(int node) =>
        _nodes[node] is { Name: { } name } named
            ? new(named.Operation == Operation.Delay ? $"s->{name}" : name, BitsOf(node))
            : Define(node);

    public Expression Define(int index)
    {
        Node node = _nodes[index];
        int bits = BitsOf(index);
        Expression result = node.Operation switch
        {
            Operation.ShiftFloor when costs.ByLimbs(_datapath, index, _ranges) is { } product => ByLimbs(
                Use(_datapath.Fraction(index)?.Factor ?? node.A),
                product
            ),
            Operation.ShiftFloor or Operation.ShiftNearest when HighProduct(index) is { } factors => Call(
                node.Operation == Operation.ShiftNearest ? "mul" : "mul_down",
                factors
            ),
            Operation.Add
                when bits == 32
                    && BitsOf(node.A) == 32
                    && _nodes[node.B] is { Name: null, Operation: Operation.ShiftNearest }
                    && HighProduct(node.B) is { } factors => Call("mac", $"{Use(node.A).Text}, {factors}"),
            Operation.Add or Operation.Subtract => Sum(node, bits),
            Operation.Multiply => Product(Use(node.A), node.Constant, bits),
            Operation.ShiftFloor or Operation.ShiftNearest => Shift(index),
            Operation.Saturate when costs.ShiftedSaturate is not null && _datapath.IsShiftedSaturation(_ranges) => Call(
                "shift_clip",
                WithHalf(node.A).Text
            ),
            Operation.Saturate => _ranges[node.A].Bits > node.Constant ? Clip(Use(node.A)) : Use(node.A),
            Operation.Input or Operation.Delay => throw new UnreachableException(
                $"{node.Operation} is read by its name, and has no expression."
            ),
        };
        return result.Bits > bits ? new($"(int32_t){result.Within(Binding.Atom)}", bits) : result;
    }

    public Expression Clip(Expression value) => Call(value.Bits > 32 ? "clip64" : "clip", value.Text);

    /// <summary>A factor that is known when the file is compiled.</summary>
    public string Constant(long value) =>
        value == (int)value && Dyadic.CsdWeight(value) > 1 ? Hidden(Literal(value)) : Literal(value);

    /// <inheritdoc cref="Constant"/>
    public string Hidden(string constant) => costs.Style.HidesConstants ? Call("opaque", constant).Text : constant;

    public Expression Call(string helper, string arguments, int bits = 32)
    {
        Helpers.Add(helper);
        return new($"{prefix}_{helper}({arguments})", bits);
    }

    private static Expression Widened(Expression value, int bits) =>
        value.Bits < bits ? new($"(int64_t){value.Within(Binding.Atom)}", bits) : value;

    /// <summary>Where each bit costs, a compiler has short code only for a few counts.</summary>
    private bool NeedsShiftHelper(Expression value, long bits) =>
        costs.ShiftBit > 0 && value.Bits == 32 && bits is > 2 and < 31 && bits % 8 != 0;

    private Expression Product(Expression value, long constant, int bits)
    {
        Expression factor = Widened(value, constant == (int)constant ? bits : 64);
        string text = factor.Within(Binding.Atom);
        return constant == 1 ? factor
            : long.IsPow2(constant) && NeedsShiftHelper(factor, long.Log2(constant))
                ? Call("shift_up", Invariant($"{factor.Text}, {long.Log2(constant)}"))
            : new(
                constant == -1 ? $"-{text}"
                    : Math.Abs(constant) == 2 ? $"{Literal(constant)} * {text}"
                    : $"{text} * {(factor.Bits == 32 ? Constant(constant) : Literal(constant))}",
                factor.Bits,
                Binding.Product
            );
    }

    /// <summary>The two factors, if the node is the high word of a product of 32-bit words.</summary>
    private string? HighProduct(int index) =>
        _datapath.IsHighProduct(index, _ranges) && _nodes[_nodes[index].A] is var product
            ? $"{Use(product.A).Text}, {Literal(product.Constant)}"
            : null;

    private Expression ByLimbs(Expression factor, LimbProduct product)
    {
        // A helper takes a byte as uint8_t, and a hidden constant is a word.
        string Limb(long limb) =>
            (costs.Style.HidesConstants && costs.Limbs!.Bits == 8 ? "(uint8_t)" : "") + Hidden(Literal(limb));
        Expression Times(Expression? carry, long limb) =>
            carry is { Text: var lower }
                ? Call(Invariant($"mac{costs.Limbs!.Bits}"), $"{lower}, {factor.Text}, {Limb(limb)}")
                : Call(Invariant($"mul{costs.Limbs!.Bits}"), $"{factor.Text}, {Limb(limb)}");
        return Floor(
            product.Limbs.Aggregate((Expression?)null, (carry, limb) => Times(carry, limb))!.Value,
            product.ShiftAfter
        );
    }

    private Expression Sum(Node node, int bits)
    {
        Expression right = Use(node.B),
            left = right.Bits < bits ? Widened(Use(node.A), bits) : Use(node.A);
        return new(
            $"{left.Within(Binding.Sum)} {(node.Operation == Operation.Add ? '+' : '-')} "
                + $"{right.Within(Binding.Product)}",
            Math.Max(left.Bits, right.Bits),
            Binding.Sum
        );
    }

    private Expression Floor(Expression value, long bits) =>
        bits == 0 ? value
        : NeedsShiftHelper(value, bits) ? Call("shift_down", Invariant($"{value.Text}, {bits}"))
        : new(Invariant($"{value.Within(Binding.Atom)} >> {bits}"), value.Bits, Binding.Shift);

    /// <summary>What a shift to nearest rounds down.</summary>
    private Expression WithHalf(int index)
    {
        (int operand, string half) = (_nodes[index].A, Literal(1L << ((int)_nodes[index].Constant - 1)));
        return operand == RoundingProduct
            ? Call("mac", $"{half}, {HighProduct(operand)}")
            : new($"{Use(operand).Within(Binding.Sum)} + {half}", 32, Binding.Sum);
    }

    private Expression Shift(int index)
    {
        Node node = _nodes[index];
        if (costs.AddsHalf && _datapath.HasRoomToRound(index, _ranges))
        {
            int bits = (int)node.Constant;
            return costs.RightShiftPrice(bits) < costs.ShiftPrice(bits)
                ? ByLimbs(WithHalf(index), LimbProduct.Of(1, bits, costs.Limbs!, costs.ShiftPrice))
                : Floor(WithHalf(index), bits);
        }

        // A count must be under the width, and rounding by one bit adds 1 before it shifts.
        bool needsLongWord = node.Constant >= 32 || _ranges[node.A].Max >= int.MaxValue;
        Expression value = Widened(Use(node.A), needsLongWord ? 64 : 32);
        return node.Operation == Operation.ShiftFloor
            ? Floor(value, node.Constant)
            : Call(Invariant($"round{value.Bits}"), Invariant($"{value.Text}, {node.Constant}"), value.Bits);
    }
}
