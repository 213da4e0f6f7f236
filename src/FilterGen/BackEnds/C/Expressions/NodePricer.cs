using FilterGen.BackEnds.C.Prices;
using FilterGen.FixedPoint.Graph;
using FilterGen.FixedPoint.Kernels;

namespace FilterGen.BackEnds.C.Expressions;

/// <summary>
/// Prices each node of a graph as <see cref="GraphExpressions"/> writes it. Where one instruction does a node and the
/// operation that uses it, the node's price is that of the instruction, less that of its user.
/// </summary>
internal sealed class NodePricer(GraphKernel graph, ProcessorPrices prices, CodeLayout layout)
{
    // Comparing a double word with both limits, and choosing among the three, takes about so many adds.
    private const double DoubleWordClipAdds = 10;

    private readonly Datapath _datapath = graph.Datapath;
    private readonly ImmutableArray<ValueRange> _ranges = graph.Proof.Ranges;
    private readonly ILookup<int, int> _users = graph.Datapath.Users();

    /// <summary>How many words a node's value takes: one or two.</summary>
    public int Words(int index) => IsDoubleWord(index) ? 2 : 1;

    public double Price(int index)
    {
        Node node = _datapath.Nodes[index];
        return node.Operation switch
        {
            Operation.Input => 0,
            Operation.Delay => DelayPrice(index, node),
            Operation.Add or Operation.Subtract => Words(index) * prices.Add,
            Operation.Multiply => ProductPrice(index, node),
            Operation.ShiftFloor or Operation.ShiftNearest => RightShiftPrice(index, node),
            Operation.Saturate => SaturationPrice(node),
        };
    }

    /// <summary>
    /// A state that copies another takes two moves for each word, unless an unrolled loop can rename the registers.
    /// Any other is computed in place.
    /// </summary>
    private double DelayPrice(int index, Node node)
    {
        bool copiesState = _datapath.Nodes[node.A].Operation == Operation.Delay;
        return copiesState && layout.MaxUnroll == 1 ? Words(index) * prices.Add * 2 : 0;
    }

    private double SaturationPrice(Node node)
    {
        bool mayOverflow = _ranges[node.A].Bits > node.Constant;
        if (!mayOverflow)
        {
            return 0;
        }

        if (IsDoubleWord(node.A))
        {
            return DoubleWordClipAdds * prices.Add;
        }

        if (prices.ShiftedSaturate is { } shiftAndSaturate && _datapath.IsShiftedSaturation(_ranges))
        {
            // The output's rounding has already paid for the shift.
            return shiftAndSaturate - prices.Shift;
        }

        return prices.Saturate;
    }

    private double ProductPrice(int index, Node node)
    {
        if (node.Constant == 1 || IsPaidByItsShifts(index))
        {
            return 0;
        }

        if (node.Constant == -1)
        {
            return Words(index) * prices.Add;
        }

        bool isPowerOfTwo = Dyadic.CsdWeight(node.Constant) == 1;
        if (isPowerOfTwo)
        {
            double wordShift = prices.ShiftBy((int)long.TrailingZeroCount(node.Constant));
            double negation = node.Constant < 0 ? prices.Add : 0;
            return PlainShiftPrice(index, node.A, wordShift) + negation;
        }

        return IsDoubleWord(index) ? LongProductPrice(index, node) : prices.NarrowMultiply;
    }

    private double LongProductPrice(int index, Node node)
    {
        bool hasDoubleWordFactor = IsDoubleWord(node.A) || node.Constant != (int)node.Constant;
        if (hasDoubleWordFactor)
        {
            // The product of the low words is long, and the two cross products are added to its high word.
            return prices.LongMultiply + (2 * (prices.Multiply + prices.Add));
        }

        // The sum that takes it pays for two adds, which a multiply-add includes.
        return IsOnlyAdded(index) ? prices.LongMultiplyAdd - (2 * prices.Add) : prices.LongMultiply;
    }

    /// <summary>Whether every user of a product is a shift whose price includes the multiply.</summary>
    private bool IsPaidByItsShifts(int product) => _users[product].Any() && _users[product].All(IncludesMultiply);

    private bool IncludesMultiply(int user) =>
        LimbProduct.ForNode(prices, _datapath, user, _ranges) is not null
            ? _datapath.AsFractionalProduct(user) is not null
            : _datapath.IsHighProduct(user, _ranges);

    private double RightShiftPrice(int index, Node node)
    {
        if (LimbProduct.ForNode(prices, _datapath, index, _ranges) is { } product)
        {
            return product.Price;
        }

        if (_datapath.IsHighProduct(index, _ranges))
        {
            return HighProductPrice(index, node);
        }

        int bits = (int)node.Constant;
        if (prices.RoundsByAddingHalf && _datapath.HasRoomToRound(index, _ranges))
        {
            return AddingHalfPrice(node.A) + prices.RightShiftBy(bits);
        }

        // A shift that drops the whole low word works on the high word alone.
        bool dropsLowWord = IsDoubleWord(node.A) && bits >= prices.WordBits;
        double wordShift = prices.ShiftBy(bits);
        double floor = dropsLowWord ? wordShift : PlainShiftPrice(index, node.A, wordShift);
        if (node.Operation == Operation.ShiftFloor)
        {
            return floor;
        }

        // Rounding shifts by one bit less, adds 1, and shifts out the last bit. The first shift merges with no sum.
        return Math.Max(floor, prices.Shift) + (Words(node.A) * (prices.Add + prices.Shift));
    }

    private double HighProductPrice(int index, Node node)
    {
        if (node.Operation == Operation.ShiftFloor)
        {
            return prices.HighMultiply;
        }

        return IsOnlyAdded(index) ? prices.RoundedMultiplyAdd - prices.Add : prices.RoundedMultiply;
    }

    /// <summary>The price of adding half a step to a node. A rounded multiply can take it as its addend.</summary>
    private double AddingHalfPrice(int operand)
    {
        bool isRoundedMultiply =
            _datapath.IsHighProduct(operand, _ranges) && _datapath.Nodes[operand].Operation == Operation.ShiftNearest;
        return isRoundedMultiply
            ? Math.Min(prices.RoundedMultiplyAdd - prices.RoundedMultiply, prices.Add)
            : prices.Add;
    }

    /// <summary>The price of a shift in either direction, without rounding.</summary>
    /// <param name="index">The node that shifts.</param>
    /// <param name="operand">The node that is shifted.</param>
    /// <param name="wordShift">The price of that shift for one word.</param>
    private double PlainShiftPrice(int index, int operand, double wordShift)
    {
        if (IsDoubleWord(index) || IsDoubleWord(operand))
        {
            // Each word of the result takes a shift, and so do the bits that cross from one word to the other.
            return (Words(index) + 1) * wordShift;
        }

        if (!prices.ShiftsBitByBit && _users[index].All(user => CanShiftOperand(user, index)))
        {
            // Each sum can shift for itself, if that is cheaper than shifting once for them all.
            return Math.Min(wordShift, _users[index].Count() * (prices.ShiftedAdd - prices.Add));
        }

        return wordShift;
    }

    /// <summary>
    /// Whether a node is a sum that can shift this operand. A sum shifts only one of its operands, the earlier if both
    /// are shifts, and a multiply-add shifts neither.
    /// </summary>
    private bool CanShiftOperand(int user, int operand)
    {
        Node sum = _datapath.Nodes[user];
        if (!sum.IsSum)
        {
            return false;
        }

        int other = sum.A == operand ? sum.B : sum.A;
        bool isMultiplyAdd = prices.AccumulatesForFree && _datapath.IsHighProduct(other, _ranges);
        bool shiftsOther = other < operand && IsPlainShift(_datapath.Nodes[other]);
        return !isMultiplyAdd && !shiftsOther;
    }

    private bool IsPlainShift(Node node) =>
        node.Operation == Operation.Multiply
            ? node.Constant > 1 && long.IsPow2(node.Constant)
            : node.Operation == Operation.ShiftFloor && node.Constant < prices.WordBits;

    /// <summary>Whether a node's one user is a sum of the same width, so that a multiply-add can do both.</summary>
    private bool IsOnlyAdded(int index) =>
        _users[index].ToArray() is [var user] && _datapath.Nodes[user].IsSum && Words(user) == Words(index);

    private bool IsDoubleWord(int index) => _ranges[index].Bits > prices.WordBits;
}
