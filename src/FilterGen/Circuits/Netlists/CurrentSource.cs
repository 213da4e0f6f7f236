using System.Numerics;

namespace FilterGen.Circuits.Netlists;

/// <summary>An ideal source, which takes a current from one node and feeds it to another.</summary>
internal sealed record CurrentSource(string Name, string From, string To, double Amperes) : Component(Name)
{
    public override ImmutableArray<string> Nodes => [From, To];

    public override void Stamp(IEquations equations, ReadOnlySpan<int> unknowns, Complex s) =>
        equations.AddSource(new IndexPair(Plus: unknowns[1], Minus: unknowns[0]), Amperes);
}
