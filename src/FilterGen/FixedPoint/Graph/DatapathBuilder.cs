namespace FilterGen.FixedPoint.Graph;

/// <summary>
/// Collects a datapath's nodes, stage by stage. Every method returns the index of the node that holds its result.
/// </summary>
internal sealed class DatapathBuilder(int sampleBits, GraphInput input)
{
    // A longer shift does not fit a 64-bit word, and is made in several steps.
    private const int MaxShift = 62;

    private readonly List<Node> _nodes = [new Node(Operation.Input, Name: input.Name)];
    private readonly List<Stage> _stages = [];

    // The index and the adder depth of each operation in the stage being built.
    private readonly Dictionary<Node, int> _indices = [];
    private readonly Dictionary<int, int> _depths = [];
    private int _stageStart = 1;
    private bool _isLong;

    /// <summary>Starts a graph that reads the filter's input sample.</summary>
    public DatapathBuilder(int sampleBits)
        : this(sampleBits, GraphInput.Sample(sampleBits)) { }

    public GraphInput Input => input;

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

    /// <summary>a / 2^bits, rounded to nearest.</summary>
    public int ShiftNearest(int a, int bits) =>
        bits switch
        {
            <= 0 => Rescale(a, -bits),
            <= MaxShift => Append(new Node(Operation.ShiftNearest, a, Constant: bits)),
            _ => ShiftNearest(Rescale(a, MaxShift - bits), MaxShift),
        };

    /// <summary>Marks the nodes that <paramref name="build"/> adds as <see cref="Node.IsLong"/>.</summary>
    public int InLongWords(Func<int> build)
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
            > MaxShift => Rescale(Rescale(a, MaxShift), exponent - MaxShift),
            >= 0 => Multiply(a, 1L << exponent),
            >= -MaxShift => Append(new Node(Operation.ShiftFloor, a, Constant: -exponent)),
            _ => Rescale(Rescale(a, -MaxShift), exponent + MaxShift),
        };

    /// <summary>
    /// The node, if this stage made it and it has no name yet; otherwise a copy of it. What a stage passes on must not
    /// be a state, or the stage's own input.
    /// </summary>
    public int AsOutput(int node) =>
        IsUnnamedInStage(node) ? node : Append(new Node(Operation.Multiply, node, Constant: 1));

    /// <summary>Names a node of this stage for the generated code, unless it has a name.</summary>
    public int Named(int node, string name)
    {
        if (IsUnnamedInStage(node))
        {
            _nodes[node] = _nodes[node] with { Name = name };
        }

        return node;
    }

    /// <summary>Makes a <see cref="Stage"/> of the nodes that were added since the last one.</summary>
    public void EndStage(string name, ImmutableArray<int> outputs, ImmutableArray<string> description, int fractionBits)
    {
        ImmutableArray<int> nodes = [.. Enumerable.Range(_stageStart, _nodes.Count - _stageStart)];
        _stages.Add(new Stage(name, nodes, StageInputs, outputs, description, fractionBits));
        _stageStart = _nodes.Count;
        _indices.Clear();
        _depths.Clear();
    }

    /// <summary>
    /// Ends the last stage by rounding <paramref name="value"/> to a multiple of 2^stepBits LSB, and saturating it to a
    /// sample.
    /// </summary>
    public Datapath Finish(int value, string description, int fractionBits, int stepBits = 0)
    {
        int rounded = ShiftNearest(value, fractionBits + stepBits);
        int unsaturated = Rescale(rounded, stepBits);
        int saturated = Append(new Node(Operation.Saturate, unsaturated, Constant: sampleBits));
        EndStage("scaling", [Named(saturated, "result")], [description], fractionBits);
        return new Datapath(input, [.. _nodes], [.. _stages], sampleBits)
        {
            OutputRounding = rounded == value ? null : rounded,
            OutputStep = 1L << stepBits,
        };
    }

    /// <summary>The graph of the stages that have ended, for a later kernel to read the last node of.</summary>
    public Datapath FinishUnrounded() => new(input, [.. _nodes], [.. _stages], sampleBits);

    private bool IsUnnamedInStage(int node) => node >= _stageStart && _nodes[node].Name is null;

    /// <summary>An operation that the stage already has is shared, not repeated.</summary>
    private int Append(Node node)
    {
        if (_indices.TryGetValue(node, out int existing))
        {
            return existing;
        }

        int index = _nodes.Count;
        _indices[node] = index;
        _depths[index] = node.IsSum ? Math.Max(Depth(node.A), Depth(node.B)) + 1 : Depth(node.A);
        _nodes.Add(node with { IsLong = _isLong });
        return index;
    }
}
