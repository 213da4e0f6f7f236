using System.Diagnostics;
using FilterGen.BackEnds.Hdl.Nets;
using FilterGen.FixedPoint.Graph;
using FilterGen.FixedPoint.Kernels;

namespace FilterGen.BackEnds.Hdl.Kernels;

/// <summary>
/// Builds a graph from nets, a block for each stage. Shifts become wiring and signs go into the adders. Each net is as
/// wide as the proof of its node, or as the exact multiple of one that it holds.
/// </summary>
/// <param name="graph">What to build.</param>
/// <param name="builder">Takes the nets.</param>
/// <param name="multiplier">Builds the products.</param>
/// <param name="delayLength">How many samples each delay of the graph is long.</param>
internal sealed class GraphLowering(
    GraphKernel graph,
    LogicBuilder builder,
    ConstantMultiplier multiplier,
    int delayLength
)
{
    private readonly Datapath _datapath = graph.Datapath;
    private readonly string[] _names = graph.Datapath.NodeNames();

    // This holds where each node's value is in the logic.
    private readonly Term[] _terms = new Term[graph.Datapath.Nodes.Length];

    // For each node that the current stage has multiplied, this holds its multiples by their odd factor.
    private readonly Dictionary<int, Dictionary<long, Term>> _multiples = [];

    /// <summary>The distinct products that take more than wiring.</summary>
    public static IEnumerable<ConstantProduct> ProductsOf(GraphKernel graph) =>
        graph
            .Datapath.Nodes.Where(NeedsMultiple)
            .Select(node => new ConstantProduct(MultiplicandOf(graph, node.A), Dyadic.OddPart(node.Constant)))
            .Distinct();

    /// <summary>Builds the graph, and returns its last node.</summary>
    public Term Lower(Term input)
    {
        _terms[0] = Narrowed(input);
        foreach (Stage stage in _datapath.Stages)
        {
            LowerStage(stage);
        }

        return _terms[^1];
    }

    private static bool NeedsMultiple(Node node) =>
        node is { Operation: Operation.Multiply, Constant: not 0 } && Dyadic.OddPart(node.Constant) > 1;

    private static Multiplicand MultiplicandOf(GraphKernel graph, int index) =>
        new(graph, index, graph.Proof.Ranges[index].Bits);

    /// <summary>The graph's proof may know more of its input than the kernel that made it did.</summary>
    private Term Narrowed(Term input)
    {
        ValueRange proved = graph.Proof.Ranges[0] * input.Sign;
        return proved.Bits < input.Operand.Bits
            ? input with
            {
                Operand = builder.Add($"{_names[0]}_in", Gate.Copy, proved, input.Operand),
            }
            : input;
    }

    private void LowerStage(Stage stage)
    {
        _multiples.Clear();
        foreach (int index in stage.Nodes)
        {
            _terms[index] = LowerNode(index, stage);
        }

        // A delay may read a later node, so it gets its source last.
        foreach (int delay in _datapath.DelaysOf(stage))
        {
            Net register = _terms[delay].Operand.Net;
            Operand source = builder.ApplySign($"{_names[delay]}_next", _terms[_datapath.Nodes[delay].A]);
            register.A = Ring.BuildUpToLast(builder, _names[delay], register.Range, source, delayLength);
        }

        builder.EndBlock(stage.Name, stage.Comment, stage.Outputs.Select(index => _terms[index].Operand.Net));
    }

    private Term LowerNode(int index, Stage stage)
    {
        Node node = _datapath.Nodes[index];
        string name = _names[index];
        ValueRange range = graph.Proof.Ranges[index];
        return node.Operation switch
        {
            Operation.Delay => new(builder.State(name, range)),
            Operation.Multiply => LowerProduct(node, stage),
            Operation.Add => builder.Sum(name, _terms[node.A], _terms[node.B], range),
            Operation.Subtract => builder.Sum(name, _terms[node.A], -_terms[node.B], range),
            Operation.ShiftFloor or Operation.ShiftNearest => LowerShift(index),
            Operation.Saturate => LowerSaturation(node, name),
            Operation.Input => throw new UnreachableException("The input belongs to no stage."),
        };
    }

    private Term LowerProduct(Node node, Stage stage)
    {
        long odd = Dyadic.OddPart(node.Constant);
        Term multiple = odd > 1 ? MultiplesOf(node.A, stage)[odd] : _terms[node.A];
        return multiple.TimesRestOf(node.Constant);
    }

    /// <summary>All that a stage needs of one node are built at its first product, so that they share adders.</summary>
    private Dictionary<long, Term> MultiplesOf(int source, Stage stage)
    {
        if (!_multiples.TryGetValue(source, out Dictionary<long, Term>? multiples))
        {
            IEnumerable<long> constants = stage
                .Nodes.Select(index => _datapath.Nodes[index])
                .Where(node => node.Operation == Operation.Multiply && node.A == source)
                .Select(node => node.Constant);
            IEnumerable<long> odds = AdderGraph.OddParts(constants);
            multiples = multiplier.Build(MultiplicandOf(graph, source), _terms[source], _names[source], odds);
            _multiples[source] = multiples;
        }

        return multiples;
    }

    private Term LowerShift(int index)
    {
        Node node = _datapath.Nodes[index];
        Term input = _terms[node.A];
        int bits = (int)node.Constant;
        bool dropsOnlyZeros = bits <= input.Operand.Up;
        if (dropsOnlyZeros)
        {
            return input << -bits;
        }

        Operand floor = ValueOf(node.A).Scaled(-bits);
        if (node.Operation == Operation.ShiftFloor)
        {
            return new(floor);
        }

        string name = index == _datapath.OutputRounding ? "rounded" : _names[index];
        return new(builder.Add(name, Gate.Round, graph.Proof.Ranges[index], floor));
    }

    private Term LowerSaturation(Node node, string name)
    {
        Term input = _terms[node.A];
        int bits = (int)node.Constant;
        if (input.Range.Bits <= bits)
        {
            return new(builder.Add(name, Gate.Copy, ValueRange.OfBits(bits), ValueOf(node.A)));
        }

        var unsaturated = new Operand(builder.ToNet("unsaturated", input));
        return new(builder.Add(name, Gate.Saturate, ValueRange.OfBits(bits), unsaturated));
    }

    /// <summary>Gives a node's value with its sign applied, which may add a negation.</summary>
    private Operand ValueOf(int index) => builder.ApplySign($"{_names[index]}_minus", _terms[index]);
}
