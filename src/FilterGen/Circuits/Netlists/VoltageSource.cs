using System.Numerics;

namespace FilterGen.Circuits.Netlists;

/// <summary>An ideal source, which holds one node at a voltage above another.</summary>
internal sealed record VoltageSource(string Name, string Plus, string Minus, double Volts) : Component(Name)
{
    public override ImmutableArray<string> Nodes => [Plus, Minus];

    public override int BranchCurrents => 1;

    public override void Stamp(IEquations equations, ReadOnlySpan<int> unknowns, Complex s)
    {
        var nodes = new IndexPair(unknowns[0], unknowns[1]);
        var current = new IndexPair(unknowns[2]);
        equations.Add(nodes, current, 1);
        equations.Add(current, nodes, 1);
        equations.AddSource(current, Volts);
    }
}
