using System.Diagnostics;
using System.Linq.Expressions;
using FilterGen.FixedPoint.Graph;
using static System.Linq.Expressions.Expression;

namespace FilterGen.FixedPoint.Simulation;

/// <summary>
/// A datapath as machine code: a loop over a block of samples, with each node and state in a local variable.
/// </summary>
internal sealed class CompiledDatapath
{
    private readonly ImmutableArray<ValueRange> _ranges;
    private readonly ParameterExpression[] _nodes;
    private readonly ParameterExpression _convolved = Parameter(typeof(long[]));
    private readonly ParameterExpression _samples = Parameter(typeof(int[]));
    private readonly ParameterExpression _extremes = Parameter(typeof(long[]));
    private readonly ParameterExpression _saturations = Variable(typeof(int));
    private readonly ParameterExpression _index = Variable(typeof(int));

    /// <param name="datapath">The graph.</param>
    /// <param name="ranges">What is proved of its nodes.</param>
    /// <param name="watchRanges">
    /// Whether to keep the least and the greatest value of every node, which is several times slower.
    /// </param>
    public CompiledDatapath(Datapath datapath, ImmutableArray<ValueRange> ranges, bool watchRanges = false)
    {
        (Datapath, _ranges, _nodes) = (datapath, ranges, [.. datapath.Nodes.Select(_ => Variable(typeof(long)))]);
        ParameterExpression state = Parameter(typeof(long[])),
            count = Parameter(typeof(int));
        ParameterExpression[] next = [.. datapath.Delays.Select(_ => Variable(typeof(long)))];
        LabelTarget done = Label();
        Expression[] sample =
        [
            IfThen(GreaterThanOrEqual(_index, count), Break(done)),
            .. datapath.Delays.Select((delay, j) => Assign(_nodes[delay], next[j])),
            .. datapath.Nodes.SelectMany(Evaluate),
            .. watchRanges ? Enumerable.Range(0, _nodes.Length).SelectMany(Watch) : [],
            .. datapath.Delays.Select((delay, j) => Assign(next[j], _nodes[datapath.Nodes[delay].A])),
            Assign(ArrayAccess(_samples, _index), Convert(_nodes[^1], typeof(int))),
            PreIncrementAssign(_index),
        ];
        Expression[] whole =
        [
            .. next.Select((variable, j) => Assign(variable, ArrayIndex(state, Constant(j)))),
            Loop(Block(sample), done),
            .. next.Select((variable, j) => Assign(ArrayAccess(state, Constant(j)), variable)),
            _saturations,
        ];
        Run = Lambda<Kernel>(
                Block([_index, _saturations, .. next, .. _nodes], whole),
                _samples,
                count,
                _convolved,
                state,
                _extremes
            )
            .Compile();
    }

    /// <param name="samples">Filtered in place.</param>
    /// <param name="count">How many.</param>
    /// <param name="convolved">The convolution's value for each sample, if there is one.</param>
    /// <param name="state">What each delay holds.</param>
    /// <param name="extremes">Each node's least and greatest value in turn, if they are watched.</param>
    /// <returns>How many outputs saturated.</returns>
    public delegate int Kernel(int[] samples, int count, long[] convolved, long[] state, long[] extremes);

    public Datapath Datapath { get; }

    public Kernel Run { get; }

    public DatapathSimulator Start() => new(this);

    /// <summary>One unsigned comparison covers both ends.</summary>
    private static BinaryExpression IsOutside(Expression value, ValueRange range) =>
        GreaterThan(
            Convert(Subtract(value, Constant((long)range.Min)), typeof(ulong)),
            Constant((ulong)(range.Max - range.Min))
        );

    private static BinaryExpression Shift(Expression value, long bits) => RightShift(value, Constant((int)bits));

    private IEnumerable<Expression> Watch(int node)
    {
        IndexExpression least = ArrayAccess(_extremes, Constant(2 * node)),
            most = ArrayAccess(_extremes, Constant((2 * node) + 1));
        return
        [
            IfThen(LessThan(_nodes[node], least), Assign(least, _nodes[node])),
            IfThen(GreaterThan(_nodes[node], most), Assign(most, _nodes[node])),
        ];
    }

    private IEnumerable<Expression> Evaluate(Node node, int index)
    {
        if (node.Operation == Operation.Delay)
        {
            yield break;
        }

        (ParameterExpression result, Expression a) = (_nodes[index], _nodes[node.A]);
        yield return Assign(
            result,
            node.Operation switch
            {
                Operation.Input => Convert(ArrayIndex(_samples, _index), typeof(long)),
                Operation.Convolve => ArrayIndex(_convolved, _index),
                Operation.Multiply => Multiply(a, Constant(node.Constant)),
                Operation.Add => Add(a, _nodes[node.B]),
                Operation.Subtract => Subtract(a, _nodes[node.B]),
                Operation.ShiftFloor => Shift(a, node.Constant),
                Operation.ShiftNearest when _ranges[node.A].Max + (1L << ((int)node.Constant - 1)) <= long.MaxValue =>
                    Shift(Add(a, Constant(1L << ((int)node.Constant - 1))), node.Constant),
                Operation.ShiftNearest => Shift(Add(Shift(a, node.Constant - 1), Constant(1L)), 1),
                Operation.Saturate => a,
                Operation.Delay => throw new UnreachableException("A delay was loaded at the start of the sample."),
            }
        );
        if (node.Operation is Operation.Input or Operation.Saturate)
        {
            // The sign, spread over the word, turns the upper limit into the lower.
            Expression limit = Assign(result, ExclusiveOr(Shift(result, 63), Constant((long)Datapath.SampleRange.Max)));
            yield return IfThen(
                IsOutside(result, Datapath.SampleRange),
                index == 0 ? limit : Block(limit, PreIncrementAssign(_saturations))
            );
        }
    }
}
