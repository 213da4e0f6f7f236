using FilterGen.FixedPoint.Costs;
using FilterGen.FixedPoint.Graph;
using FilterGen.FixedPoint.Kernels;

namespace FilterGen.BackEnds.C.Costs;

/// <summary>
/// Prices one datapath as the C emitter writes it. A node that merges with the sum that uses it is priced at the pair,
/// less that sum.
/// </summary>
internal sealed class ProcessorPricer(ProcessorCosts costs, KernelChain chain)
{
    private const double CrowdedSpills = 2;

    private readonly Datapath _datapath = chain.Graph.Datapath;
    private readonly ImmutableArray<ValueRange> _ranges = chain.Graph.Proof.Ranges;
    private readonly ILookup<int, int> _users = chain.Graph.Datapath.Users();

    /// <summary>Samples in a turn of a recursive filter's loop.</summary>
    public int Unroll => Loop is null ? costs.UnrollFor(Stages.Sum()) : 1;

    /// <summary>Whether each section takes all of those before the next one starts.</summary>
    public bool GoesBySection =>
        costs.Style.HoldsBlock
        && Unroll > 1
        && SpillsBySection < SpillsBySample
        && _ranges
            .Where((_, node) => _datapath.Nodes[node].Name is not null)
            .All(range => range.Bits <= costs.RegisterBits)
        && _datapath.Stages.All(stage => stage.Outputs.Length == 1);

    public ConvolutionLoop? Loop => field ??= ConvolutionLoop.Of(costs, chain);

    private ImmutableArray<double> Stages =>
        field.IsDefault
            ? field = [
                .. Loop is null ? [] : new[] { Loop.Price },
                .. _datapath.Stages.Select(stage => stage.Nodes.Sum(Price)),
            ]
            : field;

    private int States => _datapath.Delays.Sum(Words);

    private int Constants =>
        costs.Limbs is not null
            ? 0
            : _datapath
                .Nodes.Where(node => node.Operation == Operation.Multiply && Dyadic.CsdWeight(node.Constant) > 1)
                .DistinctBy(node => node.Constant)
                .Count();

    /// <summary>A constant without a register is loaded, and a state is stored as well.</summary>
    private double SpillsBySample =>
        Math.Max(States + Constants - costs.Registers, 0) + Math.Max(States - costs.Registers, 0);

    /// <summary>
    /// The same happens to all of them once a block, and the block itself crowds out the pointers and some values.
    /// </summary>
    private double SpillsBySection => CrowdedSpills + (((2.0 * States) + Constants) / Unroll);

    public Cost Total() =>
        new(
            Stages,
            costs.Loop
                - (Math.Min(costs.Branch, costs.Loop) * (1 - (1.0 / (Loop?.Outputs ?? Unroll))))
                + (costs.Spill * (GoesBySection ? SpillsBySection : SpillsBySample))
        );

    private int Words(int node) => _ranges[node].Bits > costs.RegisterBits ? 2 : 1;

    private double Price(int index)
    {
        Node node = _datapath.Nodes[index];
        return node.Operation switch
        {
            Operation.Delay => Words(index)
                * costs.Add
                * (_datapath.Nodes[node.A].Operation == Operation.Delay && costs.Style.Unroll == 1 ? 2 : 0),
            Operation.Multiply => Product(index, node),
            Operation.Add or Operation.Subtract => Words(index) * costs.Add,
            Operation.Saturate => _ranges[node.A].Bits <= node.Constant ? 0
            : Words(node.A) == 2 ? 10 * costs.Add
            : costs.ShiftedSaturate is { } both && _datapath.IsShiftedSaturation(_ranges) ? both - costs.Shift
            : costs.Saturate,
            Operation.ShiftFloor or Operation.ShiftNearest => Shifted(index, node),
            Operation.Input => 0,
        };
    }

    private bool IsAdded(int index) =>
        _users[index].ToArray() is [var user] && _datapath.Nodes[user].IsSum && Words(user) == Words(index);

    /// <summary>A sum can shift only one of its operands, and a multiply-add neither.</summary>
    private bool MergesInto(int index, int user) =>
        _datapath.Nodes[user] is { IsSum: true } sum
        && (sum.A == index ? sum.B : sum.A) is var other
        && !(_datapath.IsHighProduct(other, _ranges) && costs.RoundedMultiplyAdd <= costs.RoundedMultiply)
        && !(other < index && IsPlainShift(other));

    private bool IsPlainShift(int index) =>
        _datapath.Nodes[index] is var node
        && (
            node.Operation == Operation.Multiply
                ? node.Constant > 1 && long.IsPow2(node.Constant)
                : node.Operation == Operation.ShiftFloor && node.Constant < costs.RegisterBits
        );

    private double PlainShift(int index, int operand, double single) =>
        Words(index) + Words(operand) > 2 ? (Words(index) + 1) * single
        : costs.ShiftBit == 0 && _users[index].All(user => MergesInto(index, user))
            ? Math.Min(single, _users[index].Count() * (costs.ShiftedAdd - costs.Add))
        : single;

    private double Product(int index, Node node) =>
        node.Constant == 1
        || (
            _users[index].Any()
            && _users[index]
                .All(user =>
                    costs.ByLimbs(_datapath, user, _ranges) is not null
                        ? _datapath.Fraction(user) is not null
                        : _datapath.IsHighProduct(user, _ranges)
                )
        )
            ? 0
        : node.Constant == -1 ? Words(index) * costs.Add
        : Dyadic.CsdWeight(node.Constant) == 1
            ? PlainShift(index, node.A, costs.ShiftPrice((int)long.TrailingZeroCount(node.Constant)))
                + (node.Constant < 0 ? costs.Add : 0)
        : Words(index) == 1 ? costs.NarrowMultiply
        : Words(node.A) == 2 || node.Constant != (int)node.Constant
            ? costs.LongMultiply + (2 * (costs.Multiply + costs.Add))
        : IsAdded(index) ? costs.LongMultiplyAdd - (2 * costs.Add)
        : costs.LongMultiply;

    private double Shifted(int index, Node node)
    {
        bool isNearest = node.Operation == Operation.ShiftNearest;
        if (costs.ByLimbs(_datapath, index, _ranges) is { } product)
        {
            return product.Price;
        }

        if (_datapath.IsHighProduct(index, _ranges))
        {
            return !isNearest ? costs.HighMultiply
                : IsAdded(index) ? costs.RoundedMultiplyAdd - costs.Add
                : costs.RoundedMultiply;
        }

        if (costs.AddsHalf && _datapath.HasRoomToRound(index, _ranges))
        {
            bool isAddend =
                _datapath.IsHighProduct(node.A, _ranges) && _datapath.Nodes[node.A].Operation == Operation.ShiftNearest;
            return Math.Min(isAddend ? costs.RoundedMultiplyAdd - costs.RoundedMultiply : costs.Add, costs.Add)
                + costs.RightShiftPrice((int)node.Constant);
        }

        double single = costs.ShiftPrice((int)node.Constant),
            shift = Words(node.A) == 2 && node.Constant >= costs.RegisterBits
                ? single
                : PlainShift(index, node.A, single);
        return isNearest ? Math.Max(shift, costs.Shift) + (Words(node.A) * (costs.Add + costs.Shift)) : shift;
    }
}
