using System.Numerics;
using FilterGen.Numerics;

namespace FilterGen.Circuits.Netlists;

/// <summary>
/// Modified nodal analysis: A(s) x = b, where x holds the node voltages and some branch currents. A node's equation
/// sums the currents that leave it. A need not be symmetric. It is solved as a band matrix with partial pivoting, so
/// for a circuit that is long and thin, the time grows in proportion to its size.
/// </summary>
internal sealed class NodalAnalysis
{
    private readonly ImmutableArray<Component> _components;
    private readonly Unknowns _unknowns;

    public NodalAnalysis(Netlist netlist)
    {
        _components = netlist.Components;
        _unknowns = Unknowns.Number(netlist);
    }

    /// <summary>Solves for a node's voltage at a complex frequency.</summary>
    public Complex Voltage(string node, Complex s) => _unknowns.OfNode(node).DifferenceIn(Solve(s));

    /// <summary>
    /// Solves for a node's voltage V and for dV/ds, by the adjoint method: with V = e'x and A'y = e, where a prime is
    /// the transpose, dV/ds = -y' (dA/ds) x.
    /// </summary>
    public (Complex Voltage, Complex Derivative) VoltageAndDerivative(string node, Complex s)
    {
        IndexPair output = _unknowns.OfNode(node);
        Complex[] solution = Solve(s);
        var sum = new AdjointSum(solution, SolveAdjoint(output, s));
        for (int i = 0; i < _components.Length; i++)
        {
            _components[i].StampDerivative(sum, _unknowns.OfComponent(i), s);
        }

        return (output.DifferenceIn(solution), sum.Derivative);
    }

    private Complex[] Solve(Complex s)
    {
        BandEquations equations = Assemble(s, isTransposed: false);
        equations.Matrix.SolveInPlace(equations.Sources);
        return equations.Sources;
    }

    private Complex[] SolveAdjoint(IndexPair output, Complex s)
    {
        var vector = new Complex[_unknowns.Count];
        output.AddTo(vector, 1);
        Assemble(s, isTransposed: true).Matrix.SolveInPlace(vector);
        return vector;
    }

    private BandEquations Assemble(Complex s, bool isTransposed)
    {
        var equations = new BandEquations(_unknowns.Count, _unknowns.Bandwidth, isTransposed);
        for (int i = 0; i < _components.Length; i++)
        {
            _components[i].Stamp(equations, _unknowns.OfComponent(i), s);
        }

        return equations;
    }

    /// <summary>Collects stamps as A, or its transpose, and b.</summary>
    private sealed class BandEquations(int size, int bandwidth, bool isTransposed) : IEquations
    {
        public BandMatrix Matrix { get; } = new(size, bandwidth);

        public Complex[] Sources { get; } = new Complex[size];

        public void Add(IndexPair rows, IndexPair columns, Complex factor)
        {
            if (isTransposed)
            {
                (rows, columns) = (columns, rows);
            }

            AddEntry(rows.Plus, columns.Plus, factor);
            AddEntry(rows.Minus, columns.Minus, factor);
            AddEntry(rows.Plus, columns.Minus, -factor);
            AddEntry(rows.Minus, columns.Plus, -factor);
        }

        public void AddSource(IndexPair rows, Complex value) => rows.AddTo(Sources, value);

        private void AddEntry(int row, int column, Complex value)
        {
            if (row != IndexPair.None && column != IndexPair.None)
            {
                Matrix[row, column] += value;
            }
        }
    }

    /// <summary>Sums -y' (dA/ds) x over the stamps of dA/ds, without forming that matrix.</summary>
    private sealed class AdjointSum(Complex[] solution, Complex[] adjoint) : IEquations
    {
        public Complex Derivative { get; private set; }

        public void Add(IndexPair rows, IndexPair columns, Complex factor) =>
            Derivative -= factor * columns.DifferenceIn(solution) * rows.DifferenceIn(adjoint);

        public void AddSource(IndexPair rows, Complex value) => Derivative += value * rows.DifferenceIn(adjoint);
    }
}
