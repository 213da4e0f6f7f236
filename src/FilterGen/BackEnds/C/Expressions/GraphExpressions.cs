using System.Diagnostics;
using FilterGen.BackEnds.C.Prices;
using FilterGen.Emit;
using FilterGen.FixedPoint.Graph;
using FilterGen.FixedPoint.Kernels;

namespace FilterGen.BackEnds.C.Expressions;

/// <summary>
/// Writes the nodes of a graph as C. Every expression has the type that its proved range needs, int32_t or int64_t, and
/// its operands are widened first, so no signed operation can overflow.
/// </summary>
internal sealed class GraphExpressions(GraphKernel graph, ProcessorPrices prices, CWriter writer)
{
    private readonly Datapath _datapath = graph.Datapath;
    private readonly ImmutableArray<Node> _nodes = graph.Datapath.Nodes;
    private readonly ImmutableArray<ValueRange> _ranges = graph.Proof.Ranges;

    /// <summary>What goes before the name of a state.</summary>
    public string StatePath { get; init; } = "s->";

    public CType TypeOf(int index) => CType.ForArithmetic(_ranges[index].Bits);

    /// <summary>
    /// Whether a node is the last product, and takes the half step of the output's rounding as its addend. It is then
    /// written inside that rounding, and has no line of its own.
    /// </summary>
    public bool IsRoundingProduct(int index) =>
        prices.RoundsByAddingHalf
        && _datapath.OutputRounding is { } rounder
        && _nodes[rounder].A == index
        && _datapath.HasRoomToRound(rounder, _ranges)
        && IsRoundedHighProduct(index)
        && _datapath.Stages[^1].Nodes.Contains(index);

    /// <summary>The node's name if it has one, and otherwise its definition.</summary>
    public CExpression Use(int index)
    {
        Node node = _nodes[index];
        if (node.Name is null)
        {
            return Define(index);
        }

        string variable = node.Operation == Operation.Delay ? StatePath + node.Name : node.Name;
        return new(variable, TypeOf(index));
    }

    /// <summary>The expression that computes a node from its operands.</summary>
    public CExpression Define(int index)
    {
        Node node = _nodes[index];
        CType type = TypeOf(index);
        CExpression value = node.Operation switch
        {
            Operation.Add or Operation.Subtract => Sum(node, type),
            Operation.Multiply => Product(node, type),
            Operation.ShiftFloor or Operation.ShiftNearest => Shift(index),
            Operation.Saturate => Saturation(node),
            Operation.Input or Operation.Delay => throw new UnreachableException(
                $"{node.Operation} is read by its name, and has no expression."
            ),
        };
        return value.NarrowedTo(type);
    }

    private CExpression Sum(Node node, CType type)
    {
        bool isMultiplyAdd =
            node.Operation == Operation.Add
            && type == CType.Int32
            && TypeOf(node.A) == CType.Int32
            && _nodes[node.B].Name is null
            && IsRoundedHighProduct(node.B);
        if (isMultiplyAdd)
        {
            return writer.CallHelper("mac", Use(node.A).Code, FactorsOfHighProduct(node.B));
        }

        // C widens the narrower operand by itself, so one operand of the sum's type is enough.
        CExpression right = Use(node.B);
        CExpression left = right.Type.Bits < type.Bits ? Use(node.A).WidenedTo(type) : Use(node.A);
        string sign = node.Operation == Operation.Add ? "+" : "-";
        return new(
            CText.Of($"{left.Within(Binding.Sum)} {sign} {right.Within(Binding.Product)}"),
            new CType(Math.Max(left.Type.Bits, right.Type.Bits)),
            Binding.Sum
        );
    }

    private CExpression Product(Node node, CType type)
    {
        long constant = node.Constant;
        bool constantFitsWord = constant == (int)constant;
        CExpression factor = Use(node.A).WidenedTo(constantFitsWord ? type : CType.Int64);
        if (constant == 1)
        {
            return factor;
        }

        if (long.IsPow2(constant) && NeedsShiftHelper(factor, long.Log2(constant)))
        {
            return writer.CallHelper("shift_up", factor.Code, CWriter.Literal(long.Log2(constant)));
        }

        CText operand = factor.Within(Binding.Atom);
        CText product = constant switch
        {
            -1 => CText.Of($"-{operand}"),
            2 or -2 => CText.Of($"{constant} * {operand}"),
            _ when factor.Type == CType.Int32 => CText.Of($"{operand} * {writer.Factor(constant)}"),
            _ => CText.Of($"{operand} * {CWriter.Literal(constant)}"),
        };
        return new(product, factor.Type, Binding.Product);
    }

    private CExpression Shift(int index)
    {
        Node node = _nodes[index];
        bool isNearest = node.Operation == Operation.ShiftNearest;
        if (LimbProduct.ForNode(prices, _datapath, index, _ranges) is { } product)
        {
            int factor = _datapath.AsFractionalProduct(index)?.Factor ?? node.A;
            return ByLimbs(Use(factor), product);
        }

        if (_datapath.IsHighProduct(index, _ranges))
        {
            return writer.CallHelper(isNearest ? "mul" : "mul_down", FactorsOfHighProduct(index));
        }

        if (prices.RoundsByAddingHalf && _datapath.HasRoomToRound(index, _ranges))
        {
            return CheapestFloor(OperandPlusHalf(index), (int)node.Constant);
        }

        // A shift's count must be under the width of its type, and rounding by one bit adds 1 before it shifts.
        bool needsDoubleWord = node.Constant >= CType.Int32.Bits || _ranges[node.A].Max >= int.MaxValue;
        CExpression value = Use(node.A).WidenedTo(needsDoubleWord ? CType.Int64 : CType.Int32);
        return isNearest ? Round(value, node.Constant) : Floor(value, node.Constant);
    }

    private CExpression Saturation(Node node)
    {
        if (prices.ShiftedSaturate is not null && _datapath.IsShiftedSaturation(_ranges))
        {
            return writer.CallHelper("shift_clip", OperandPlusHalf(node.A).Code);
        }

        bool mayOverflow = _ranges[node.A].Bits > node.Constant;
        return mayOverflow ? writer.Clip(Use(node.A)) : Use(node.A);
    }

    private bool IsRoundedHighProduct(int index) =>
        _nodes[index].Operation == Operation.ShiftNearest && _datapath.IsHighProduct(index, _ranges);

    /// <summary>The two factors, as arguments, of a shift that takes the high word of a product.</summary>
    private CText FactorsOfHighProduct(int shift)
    {
        Node product = _nodes[_nodes[shift].A];
        return CText.List([Use(product.A).Code, CWriter.Literal(product.Constant)]);
    }

    /// <summary>The operand of a shift to nearest, plus half a step. Rounding that down completes the shift.</summary>
    private CExpression OperandPlusHalf(int shift)
    {
        int operand = _nodes[shift].A;
        string half = CWriter.Literal(1L << ((int)_nodes[shift].Constant - 1));
        return IsRoundingProduct(operand)
            ? writer.CallHelper("mac", half, FactorsOfHighProduct(operand))
            : new(CText.Of($"{Use(operand).Within(Binding.Sum)} + {half}"), CType.Int32, Binding.Sum);
    }

    private CExpression Round(CExpression value, long bits)
    {
        string helper = Invariant($"round{value.Type.Bits}");
        return writer.CallHelper(helper, value.Code, CWriter.Literal(bits)) with { Type = value.Type };
    }

    /// <summary>Shifts a word right, or multiplies it by a limb where that is cheaper.</summary>
    private CExpression CheapestFloor(CExpression value, int bits) =>
        prices.Limbs is { } limbs && prices.RightShiftBy(bits) < prices.ShiftBy(bits)
            ? ByLimbs(value, LimbProduct.Of(1, bits, limbs, prices.ShiftBy))
            : Floor(value, bits);

    private CExpression Floor(CExpression value, long bits)
    {
        if (bits == 0)
        {
            return value;
        }

        return NeedsShiftHelper(value, bits)
            ? writer.CallHelper("shift_down", value.Code, CWriter.Literal(bits))
            : new(CText.Of($"{value.Within(Binding.Atom)} >> {bits}"), value.Type, Binding.Shift);
    }

    /// <summary>
    /// Where each bit of a shift costs, a compiler has short code only for 1, 2 or 31 bits, and for whole bytes.
    /// </summary>
    private bool NeedsShiftHelper(CExpression value, long bits) =>
        prices.ShiftsBitByBit && value.Type == CType.Int32 && bits is > 2 and < 31 && bits % 8 != 0;

    private CExpression ByLimbs(CExpression factor, LimbProduct product) =>
        Floor(writer.ByLimbs(factor.Code, product), product.ShiftAfter);
}
