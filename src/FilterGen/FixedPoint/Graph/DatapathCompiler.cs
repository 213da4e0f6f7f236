using System.Linq.Expressions;
using static System.Linq.Expressions.Expression;

namespace FilterGen.FixedPoint.Graph;

/// <summary>
/// Compiles a datapath to machine code: a loop over a block of samples, with each node and state in a local variable.
/// </summary>
internal sealed class DatapathCompiler
{
    private const int SignShift = 63;

    private readonly Datapath _datapath;
    private readonly ImmutableArray<ValueRange> _ranges;

    // The parameters of the BlockFunction.
    private readonly ParameterExpression _samples = Parameter(typeof(long[]));
    private readonly ParameterExpression _count = Parameter(typeof(int));
    private readonly ParameterExpression _state = Parameter(typeof(long[]));
    private readonly ParameterExpression _extremes = Parameter(typeof(long[]));

    // Its local variables.
    private readonly ParameterExpression[] _nodes;
    private readonly ParameterExpression[] _nextStates;
    private readonly ParameterExpression _saturations = Variable(typeof(int));
    private readonly ParameterExpression _index = Variable(typeof(int));

    private DatapathCompiler(Datapath datapath, ImmutableArray<ValueRange> ranges)
    {
        _datapath = datapath;
        _ranges = ranges;
        _nodes = [.. datapath.Nodes.Select(_ => Variable(typeof(long)))];
        _nextStates = [.. datapath.Delays.Select(_ => Variable(typeof(long)))];
    }

    /// <param name="samples">The inputs, which the outputs replace.</param>
    /// <param name="count">How many of them to take.</param>
    /// <param name="state">What each delay holds.</param>
    /// <param name="extremes">Each node's least and greatest value in turn, if they are watched.</param>
    /// <returns>How many outputs saturated.</returns>
    public delegate int BlockFunction(long[] samples, int count, long[] state, long[] extremes);

    /// <param name="datapath">The graph.</param>
    /// <param name="ranges">What is proved of its nodes.</param>
    /// <param name="watchRanges">
    /// Whether to keep the least and the greatest value of every node, which is several times slower.
    /// </param>
    public static BlockFunction Compile(Datapath datapath, ImmutableArray<ValueRange> ranges, bool watchRanges) =>
        new DatapathCompiler(datapath, ranges).Function(watchRanges).Compile();

    /// <summary>One unsigned comparison covers both ends.</summary>
    private static BinaryExpression IsOutside(Expression value, ValueRange range) =>
        GreaterThan(
            Convert(Subtract(value, Constant((long)range.Min)), typeof(ulong)),
            Constant((ulong)(range.Max - range.Min))
        );

    private static BinaryExpression Shift(Expression value, long bits) => RightShift(value, Constant((int)bits));

    private Expression<BlockFunction> Function(bool watchRanges)
    {
        LabelTarget done = Label();
        ImmutableArray<int> delays = _datapath.Delays;
        Expression[] oneSample =
        [
            IfThen(GreaterThanOrEqual(_index, _count), Break(done)),
            .. delays.Select((delay, j) => Assign(_nodes[delay], _nextStates[j])),
            .. _datapath.Nodes.SelectMany(Evaluate),
            .. watchRanges ? Enumerable.Range(0, _nodes.Length).SelectMany(Watch) : [],
            .. delays.Select((delay, j) => Assign(_nextStates[j], _nodes[_datapath.Nodes[delay].A])),
            Assign(ArrayAccess(_samples, _index), _nodes[^1]),
            PreIncrementAssign(_index),
        ];
        Expression[] body =
        [
            .. _nextStates.Select((variable, j) => Assign(variable, ArrayIndex(_state, Constant(j)))),
            Loop(Block(oneSample), done),
            .. _nextStates.Select((variable, j) => Assign(ArrayAccess(_state, Constant(j)), variable)),
            _saturations,
        ];
        BlockExpression withLocals = Block([_index, _saturations, .. _nextStates, .. _nodes], body);
        return Lambda<BlockFunction>(withLocals, _samples, _count, _state, _extremes);
    }

    private IEnumerable<Expression> Watch(int node)
    {
        IndexExpression min = ArrayAccess(_extremes, Constant(2 * node));
        IndexExpression max = ArrayAccess(_extremes, Constant((2 * node) + 1));
        return
        [
            IfThen(LessThan(_nodes[node], min), Assign(min, _nodes[node])),
            IfThen(GreaterThan(_nodes[node], max), Assign(max, _nodes[node])),
        ];
    }

    /// <summary>The statements that give a node its value.</summary>
    private IEnumerable<Expression> Evaluate(Node node, int index)
    {
        ParameterExpression result = _nodes[index];
        ParameterExpression a = _nodes[node.A];
        return node.Operation switch
        {
            Operation.Input => [Assign(result, ArrayIndex(_samples, _index))],

            // A delay is loaded at the start of the sample.
            Operation.Delay => [],
            Operation.Multiply => [Assign(result, Multiply(a, Constant(node.Constant)))],
            Operation.Add => [Assign(result, Add(a, _nodes[node.B]))],
            Operation.Subtract => [Assign(result, Subtract(a, _nodes[node.B]))],
            Operation.ShiftFloor => [Assign(result, Shift(a, node.Constant))],
            Operation.ShiftNearest => [Assign(result, ShiftNearest(node))],
            Operation.Saturate => [Assign(result, a), Saturate(result)],
        };
    }

    private BinaryExpression ShiftNearest(Node node)
    {
        ParameterExpression a = _nodes[node.A];
        long half = 1L << ((int)node.Constant - 1);
        bool hasRoomForHalf = _ranges[node.A].Max + half <= long.MaxValue;
        return hasRoomForHalf
            ? Shift(Add(a, Constant(half)), node.Constant)
            : Shift(Add(Shift(a, node.Constant - 1), Constant(1L)), 1);
    }

    private ConditionalExpression Saturate(ParameterExpression value)
    {
        // The sign, spread over the word, turns the upper limit into the lower.
        Expression limit = ExclusiveOr(Shift(value, SignShift), Constant((long)_datapath.SampleRange.Max));
        return IfThen(
            IsOutside(value, _datapath.SampleRange),
            Block(Assign(value, limit), PreIncrementAssign(_saturations))
        );
    }
}
