namespace FilterGen.Circuits.Netlists;

/// <summary>A numbering of a netlist's node voltages and branch currents that keeps the band narrow.</summary>
internal sealed class Unknowns
{
    // Up to this bandwidth the netlist's own order is fast enough, and is kept.
    private const int MaxUnsortedBandwidth = 16;

    private readonly Dictionary<string, int> _ofNodes;
    private readonly int[][] _ofComponents;

    private Unknowns(int count, Dictionary<string, int> ofNodes, int[][] ofComponents)
    {
        Count = count;
        _ofNodes = ofNodes;
        _ofComponents = ofComponents;
        Bandwidth = ofComponents.Max(Spread);
    }

    public int Count { get; }

    /// <summary>How far from the diagonal a component can stamp.</summary>
    public int Bandwidth { get; }

    public static Unknowns Number(Netlist netlist)
    {
        Unknowns inOrder = InOrder(netlist);
        if (inOrder.Bandwidth <= MaxUnsortedBandwidth)
        {
            return inOrder;
        }

        IEnumerable<int[]> coupled = inOrder._ofComponents.Select(WithoutReference);
        return inOrder.Renumbered(CuthillMcKee.Positions(inOrder.Count, coupled));
    }

    public IndexPair OfNode(string node) => new(_ofNodes[node]);

    /// <summary>The indices for <see cref="Component.Stamp"/>, by the component's place in the netlist.</summary>
    public ReadOnlySpan<int> OfComponent(int place) => _ofComponents[place];

    /// <summary>Numbers the nodes, and then the currents, as the netlist lists them.</summary>
    private static Unknowns InOrder(Netlist netlist)
    {
        Dictionary<string, int> ofNodes = netlist.Nodes.Index().ToDictionary(node => node.Item, node => node.Index);
        ofNodes[Netlist.Reference] = IndexPair.None;

        int count = netlist.Nodes.Length;
        List<int[]> ofComponents = [];
        foreach (Component component in netlist.Components)
        {
            IEnumerable<int> voltages = component.Nodes.Select(node => ofNodes[node]);
            ofComponents.Add([.. voltages, .. Enumerable.Range(count, component.BranchCurrents)]);
            count += component.BranchCurrents;
        }

        return new Unknowns(count, ofNodes, [.. ofComponents]);
    }

    private static int[] WithoutReference(int[] indices) => Array.FindAll(indices, index => index != IndexPair.None);

    private static int Spread(int[] indices)
    {
        int[] present = WithoutReference(indices);
        return present.Length == 0 ? 0 : present.Max() - present.Min();
    }

    private Unknowns Renumbered(int[] positions)
    {
        int Moved(int index) => index == IndexPair.None ? index : positions[index];
        return new Unknowns(
            Count,
            _ofNodes.ToDictionary(node => node.Key, node => Moved(node.Value)),
            Array.ConvertAll(_ofComponents, indices => Array.ConvertAll(indices, Moved))
        );
    }
}
