using System.Numerics;

namespace FilterGen.Circuits.Netlists;

/// <summary>
/// An element of a netlist. Each kind adds its own terms, its stamp, to the equations of
/// <see cref="NodalAnalysis"/>, which knows no kind.
/// </summary>
internal abstract record Component(string Name)
{
    public abstract ImmutableArray<string> Nodes { get; }

    /// <summary>How many of its currents are unknowns. It must stamp an equation for each.</summary>
    public virtual int BranchCurrents => 0;

    /// <param name="equations">What to add the terms to.</param>
    /// <param name="unknowns">The indices of its nodes' voltages, followed by those of its branch currents.</param>
    /// <param name="s">The complex frequency.</param>
    public abstract void Stamp(IEquations equations, ReadOnlySpan<int> unknowns, Complex s);

    /// <summary>Adds the derivative of its matrix terms with respect to s, for the group delay.</summary>
    /// <inheritdoc cref="Stamp" path="/param"/>
    public virtual void StampDerivative(IEquations equations, ReadOnlySpan<int> unknowns, Complex s) { }
}
