using System.Numerics;

namespace FilterGen.Circuits.Netlists;

/// <summary>
/// Two unknowns, of which the second is subtracted, as for the voltage between two nodes. As rows, they are the nodes
/// that a current leaves and enters.
/// </summary>
internal readonly record struct IndexPair(int Plus, int Minus = IndexPair.None)
{
    /// <summary>The index of the reference node, which has neither an unknown nor an equation.</summary>
    public const int None = -1;

    public Complex DifferenceIn(Complex[] vector) => Entry(vector, Plus) - Entry(vector, Minus);

    public void AddTo(Complex[] vector, Complex value)
    {
        if (Plus != None)
        {
            vector[Plus] += value;
        }

        if (Minus != None)
        {
            vector[Minus] -= value;
        }
    }

    private static Complex Entry(Complex[] vector, int index) => index == None ? Complex.Zero : vector[index];
}

/// <summary>The equations A x = b of <see cref="NodalAnalysis"/>, as a component sees them.</summary>
internal interface IEquations
{
    /// <summary>
    /// Adds factor (x[columns.Plus] - x[columns.Minus]) to the left side of the equation rows.Plus, and subtracts it
    /// from that of rows.Minus. An admittance has its two nodes as both; a transconductance has two different pairs.
    /// </summary>
    void Add(IndexPair rows, IndexPair columns, Complex factor);

    /// <summary>Adds a value to b[rows.Plus], and subtracts it from b[rows.Minus].</summary>
    void AddSource(IndexPair rows, Complex value);
}
