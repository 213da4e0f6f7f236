using FilterGen.FixedPoint.Graph;

namespace FilterGen.BackEnds.C.Costs;

/// <summary>Copies a datapath, with some of its products in new forms.</summary>
internal sealed class ProductRewriter
{
    private readonly Datapath _old;
    private readonly IReadOnlyDictionary<int, ProductForm> _forms;
    private readonly List<Node> _nodes;

    // The index in the new datapath of each old node that has been copied.
    private readonly int[] _newIndex;

    private ProductRewriter(Datapath old, IReadOnlyDictionary<int, ProductForm> forms)
    {
        _old = old;
        _forms = forms;
        _nodes = [old.Nodes[0]];
        _newIndex = new int[old.Nodes.Length];
    }

    /// <param name="datapath">The datapath to copy.</param>
    /// <param name="forms">The form of each product, by the node that shifts it. An exact one stays as it is.</param>
    public static Datapath Rewrite(Datapath datapath, IReadOnlyDictionary<int, ProductForm> forms) =>
        new ProductRewriter(datapath, forms).CopyAll();

    private Datapath CopyAll()
    {
        HashSet<int> replacedMultiplies =
        [
            .. _forms.Where(product => !product.Value.IsExact).Select(product => _old.Nodes[product.Key].A),
        ];
        List<Stage> stages = [];
        foreach (Stage stage in _old.Stages)
        {
            stages.Add(CopyStage(stage, replacedMultiplies));
        }

        // A delay may read a later node, so its operand is known only now.
        IEnumerable<Node> nodes = _nodes.Select(node =>
            node.Operation == Operation.Delay ? node with { A = _newIndex[node.A] } : node
        );
        return new(_old.Input, [.. nodes], [.. stages], _old.SampleBits)
        {
            OutputRounding = _old.OutputRounding is { } rounder ? _newIndex[rounder] : null,
            OutputStep = _old.OutputStep,
            SlackLsb = _old.SlackLsb,
        };
    }

    private Stage CopyStage(Stage stage, HashSet<int> replacedMultiplies)
    {
        int start = _nodes.Count;
        foreach (int index in stage.Nodes.Where(index => !replacedMultiplies.Contains(index)))
        {
            _newIndex[index] = CopyNode(index);
        }

        return stage with
        {
            Nodes = [.. Enumerable.Range(start, _nodes.Count - start)],
            Inputs = [.. stage.Inputs.Select(node => _newIndex[node])],
            Outputs = [.. stage.Outputs.Select(node => _newIndex[node])],
        };
    }

    private int CopyNode(int index)
    {
        Node node = _old.Nodes[index];
        if (_forms.GetValueOrDefault(index) is { IsExact: false } form)
        {
            int factor = _newIndex[_old.Nodes[node.A].A];
            int sum = AppendSum(form.Terms, factor);
            _nodes[^1] = _nodes[^1] with { Name = node.Name };
            return sum;
        }

        return Append(
            node.Operation == Operation.Delay ? node : node with { A = _newIndex[node.A], B = _newIndex[node.B] }
        );
    }

    /// <summary>Appends a sum whose first term is positive.</summary>
    private int AppendSum(ImmutableArray<ProductTerm> terms, int factor)
    {
        int sum = AppendMagnitude(terms[0], factor);
        foreach (ProductTerm term in terms[1..])
        {
            int magnitude = AppendMagnitude(term, factor);
            sum = Append(new(term.Sign > 0 ? Operation.Add : Operation.Subtract, sum, magnitude));
        }

        return sum;
    }

    /// <summary>Appends a term without its sign.</summary>
    private int AppendMagnitude(ProductTerm term, int factor)
    {
        int value = AppendShift(factor, term.ShiftBefore);
        if (term.Constant != 1)
        {
            value = Append(new(Operation.Multiply, value, Constant: term.Constant));
        }

        return AppendShift(value, term.ShiftAfter);
    }

    private int AppendShift(int operand, int bits) =>
        bits == 0 ? operand : Append(new(Operation.ShiftFloor, operand, Constant: bits));

    private int Append(Node node)
    {
        _nodes.Add(node);
        return _nodes.Count - 1;
    }
}
