using System.Numerics;

namespace FilterGen.Circuits.Netlists;

/// <summary>A resistor, an inductor or a capacitor.</summary>
internal abstract record PassivePart(string Name, string From, string To, double Value) : Component(Name)
{
    /// <summary>
    /// Whether it is stamped as an impedance, with its current as an unknown, and not as an admittance. That takes one
    /// more equation, but a very small impedance then does not round away the other admittances at its nodes.
    /// </summary>
    public bool HasBranchCurrent { get; init; }

    /// <summary>Its kind, as reports spell it.</summary>
    public abstract string Noun { get; }

    /// <summary>The unit of its value.</summary>
    public abstract string Unit { get; }

    public sealed override ImmutableArray<string> Nodes => [From, To];

    public sealed override int BranchCurrents => HasBranchCurrent ? 1 : 0;

    public sealed override void Stamp(IEquations equations, ReadOnlySpan<int> unknowns, Complex s)
    {
        var nodes = new IndexPair(unknowns[0], unknowns[1]);
        if (!HasBranchCurrent)
        {
            equations.Add(nodes, nodes, 1 / Impedance(s));
            return;
        }

        // The current leaves From and enters To, and its own equation is V - Z I = 0.
        var current = new IndexPair(unknowns[2]);
        equations.Add(nodes, current, 1);
        equations.Add(current, nodes, 1);
        equations.Add(current, current, -Impedance(s));
    }

    protected abstract Complex Impedance(Complex s);
}
