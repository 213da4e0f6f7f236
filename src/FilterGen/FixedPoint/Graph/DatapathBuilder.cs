namespace FilterGen.FixedPoint.Graph;

/// <summary>
/// Collects a datapath's nodes, stage by stage. Every method returns the index of the node that holds its result.
/// </summary>
internal sealed class DatapathBuilder(int sampleBits, GraphInput input)
{
    private const int LongestShift = 62;

    private readonly List<Node> _nodes = [new Node(Operation.Input, Name: input.Name)];
    private readonly List<Stage> _stages = [];
    private readonly Dictionary<Node, int> _known = [];
    private readonly Dictionary<int, int> _depths = [];
    private int _stageStart = 1;
    private bool _isLong;

    /// <summary>For a graph that reads the filter's input sample.</summary>
    public DatapathBuilder(int sampleBits)
        : this(sampleBits, GraphInput.Sample(sampleBits)) { }

    /// <summary>The inputs of the stage being built.</summary>
    public ImmutableArray<int> StageInputs => _stages.Count == 0 ? [0] : _stages[^1].Outputs;

    /// <summary>A delay whose source <see cref="Feed"/> gives later.</summary>
    public int Delay(string name)
    {
        _nodes.Add(new Node(Operation.Delay, Name: name));
        return _nodes.Count - 1;
    }

    public void Feed(int delay, int source) => _nodes[delay] = _nodes[delay] with { A = source };

    /// <summary>The most additions in a row between the stage's inputs or states and a node.</summary>
    public int Depth(int node) => _depths.GetValueOrDefault(node);

    public int Add(int a, int b) => Append(new Node(Operation.Add, a, b));

    public int Subtract(int a, int b) => Append(new Node(Operation.Subtract, a, b));

    public int Multiply(int a, long constant) =>
        constant == 1 ? a : Append(new Node(Operation.Multiply, a, Constant: constant));

    public int ShiftNearest(int a, int bits) =>
        bits <= 0 ? Rescale(a, -bits)
        : bits > LongestShift ? ShiftNearest(Rescale(a, LongestShift - bits), LongestShift)
        : Append(new Node(Operation.ShiftNearest, a, Constant: bits));

    /// <summary>Marks the nodes that <paramref name="build"/> adds as <see cref="Node.IsLong"/>.</summary>
    public int Long(Func<int> build)
    {
        _isLong = true;
        int node = build();
        _isLong = false;
        return node;
    }

    /// <summary>a * 2^exponent, rounded down.</summary>
    public int Rescale(int a, int exponent) =>
        exponent switch
        {
            > LongestShift => Rescale(Rescale(a, LongestShift), exponent - LongestShift),
            >= 0 => Multiply(a, 1L << exponent),
            >= -LongestShift => Append(new Node(Operation.ShiftFloor, a, Constant: -exponent)),
            _ => Rescale(Rescale(a, -LongestShift), exponent + LongestShift),
        };

    /// <summary>
    /// The same value in a node of this stage that has no name yet: what a stage passes on must not be a state, or its
    /// own input.
    /// </summary>
    public int Fresh(int node) =>
        node >= _stageStart && _nodes[node].Name is null
            ? node
            : Append(new Node(Operation.Multiply, node, Constant: 1));

    /// <summary>Names a node of this stage for the generated code, unless it has a name.</summary>
    public int Named(int node, string name)
    {
        if (node >= _stageStart && _nodes[node].Name is null)
        {
            _nodes[node] = _nodes[node] with { Name = name };
        }

        return node;
    }

    public void EndStage(string name, ImmutableArray<int> outputs, ImmutableArray<string> description, int fractionBits)
    {
        _stages.Add(
            new Stage(
                name,
                [.. Enumerable.Range(_stageStart, _nodes.Count - _stageStart)],
                StageInputs,
                outputs,
                description,
                fractionBits
            )
        );
        _stageStart = _nodes.Count;
        _known.Clear();
        _depths.Clear();
    }

    /// <summary>
    /// Ends the last stage by rounding <paramref name="value"/> to a multiple of 2^stepBits LSB, and saturating it to a
    /// sample.
    /// </summary>
    public Datapath Finish(int value, string description, int fractionBits, int stepBits = 0)
    {
        int rounded = ShiftNearest(value, fractionBits + stepBits);
        EndStage(
            "scaling",
            [Named(Append(new Node(Operation.Saturate, Rescale(rounded, stepBits), Constant: sampleBits)), "result")],
            [description],
            fractionBits
        );
        return new Datapath(input, [.. _nodes], [.. _stages], sampleBits)
        {
            Rounder = rounded == value ? null : rounded,
            OutputStep = 1L << stepBits,
        };
    }

    /// <summary>An operation that the stage already has is shared, not repeated.</summary>
    private int Append(Node node)
    {
        if (_known.TryAdd(node, _nodes.Count))
        {
            _depths[_nodes.Count] = node.IsSum ? Math.Max(Depth(node.A), Depth(node.B)) + 1 : Depth(node.A);
            _nodes.Add(node with { IsLong = _isLong });
        }

        return _known[node];
    }
}
