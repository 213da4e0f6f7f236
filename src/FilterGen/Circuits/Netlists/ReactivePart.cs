using System.Numerics;

namespace FilterGen.Circuits.Netlists;

/// <summary>The two kinds of reactive part.</summary>
internal enum PartKind
{
    Inductor,
    Capacitor,
}

/// <summary>An inductor or a capacitor, with a fixed resistance in series for its loss.</summary>
internal abstract record ReactivePart(string Name, string From, string To, double Value)
    : PassivePart(Name, From, To, Value)
{
    public double SeriesOhms { get; init; }

    public abstract PartKind Kind { get; }

    /// <summary>The power of s to which its reactance is proportional.</summary>
    protected abstract int Power { get; }

    /// <summary>Makes a part whose name is a label after SPICE's letter for its kind.</summary>
    public static ReactivePart Of(PartKind kind, string label, string from, string to, double value) =>
        kind switch
        {
            PartKind.Inductor => new Inductor($"L{label}", from, to, value),
            PartKind.Capacitor => new Capacitor($"C{label}", from, to, value),
        };

    /// <summary>With a reactance X, dZ/ds = Power X / s, and dY/ds = -Y^2 dZ/ds.</summary>
    public sealed override void StampDerivative(IEquations equations, ReadOnlySpan<int> unknowns, Complex s)
    {
        Complex divisor = -Power * s;
        if (HasBranchCurrent)
        {
            var current = new IndexPair(unknowns[2]);
            equations.Add(current, current, Reactance(s) / divisor);
            return;
        }

        var nodes = new IndexPair(unknowns[0], unknowns[1]);
        Complex admittance = 1 / Impedance(s);
        equations.Add(nodes, nodes, admittance * admittance * Reactance(s) / divisor);
    }

    protected sealed override Complex Impedance(Complex s) => Reactance(s) + SeriesOhms;

    /// <summary>The impedance without the loss.</summary>
    protected abstract Complex Reactance(Complex s);
}
