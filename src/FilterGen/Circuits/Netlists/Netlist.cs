namespace FilterGen.Circuits.Netlists;

/// <summary>Named components between named nodes.</summary>
internal sealed class Netlist
{
    public const string Input = "in";
    public const string Output = "out";

    /// <summary>The node against which every voltage is measured.</summary>
    public const string Reference = "ref";

    public Netlist(IEnumerable<Component> components)
        : this([], [.. components]) { }

    private Netlist(ImmutableArray<string> firstNodes, ImmutableArray<Component> components)
    {
        Components = components;
        IEnumerable<string> used = components.SelectMany(component => component.Nodes);
        Nodes = [.. firstNodes.Union(used).Where(node => node != Reference)];
    }

    public ImmutableArray<Component> Components { get; }

    /// <summary>Every node but the reference.</summary>
    public ImmutableArray<string> Nodes { get; }

    /// <summary>This circuit with sources and loads connected. Its own nodes keep their order.</summary>
    public Netlist ConnectedTo(params IEnumerable<Component> ends) => new(Nodes, [.. ends, .. Components]);
}
