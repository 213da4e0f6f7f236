using System.Runtime.CompilerServices;
using FilterGen.FixedPoint.Graph;
using FilterGen.Numerics;

namespace FilterGen.FixedPoint.Proofs;

/// <summary>
/// A datapath without its rounding and saturation, as a flow graph: each edge adds a multiple of one node to another.
/// With the states as x, it is x' = A x, and the nodes are C x.
/// </summary>
internal sealed class LinearModel
{
    /// <summary>Values below this are dropped, because subnormal arithmetic is many times slower.</summary>
    public const double Negligible = 1e-100;

    private readonly Edge[] _edges;

    // For each state, the node that it is added to, and the node that gives its next value.
    private readonly int[] _stateNodes;
    private readonly int[] _nextStateNodes;

    private LinearModel(int size, Edge[] edges, int[] stateNodes, int[] nextStateNodes)
    {
        Size = size;
        _edges = edges;
        _stateNodes = stateNodes;
        _nextStateNodes = nextStateNodes;
    }

    /// <summary>The number of nodes.</summary>
    public int Size { get; }

    /// <summary>The number of states.</summary>
    public int Order => _stateNodes.Length;

    public static LinearModel Of(Datapath datapath)
    {
        ImmutableArray<int> delays = datapath.Delays;
        return new(
            datapath.Nodes.Length,
            [.. datapath.Nodes.SelectMany(EdgesInto)],
            stateNodes: [.. delays],
            nextStateNodes: [.. delays.Select(delay => datapath.Nodes[delay].A)]
        );
    }

    /// <summary>
    /// The model with every edge reversed. Its response from i to j is this model's from j to i, so one run of it gives
    /// the effect of every node on one node.
    /// </summary>
    public LinearModel Transposed() =>
        new(
            Size,
            [.. _edges.Reverse().Select(edge => new Edge(edge.To, edge.From, edge.Weight))],
            _nextStateNodes,
            _stateNodes
        );

    /// <summary>The model with every weight made positive, whose nodes bound the magnitudes of this one's.</summary>
    public LinearModel Absolute() =>
        new(
            Size,
            [.. _edges.Select(edge => edge with { Weight = Math.Abs(edge.Weight) })],
            _stateNodes,
            _nextStateNodes
        );

    /// <summary>Takes one sample.</summary>
    /// <param name="values">What is added to each node; receives the nodes.</param>
    /// <param name="state">Receives the next state.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Step(double[] values, double[] state)
    {
        for (int j = 0; j < state.Length; j++)
        {
            values[_stateNodes[j]] += state[j];
        }

        foreach (ref readonly Edge edge in _edges.AsSpan())
        {
            values[edge.To] += edge.Weight * values[edge.From];
        }

        for (int j = 0; j < state.Length; j++)
        {
            double next = values[_nextStateNodes[j]];
            state[j] = Math.Abs(next) < Negligible ? 0 : next;
        }
    }

    /// <summary>
    /// Takes sample <paramref name="n"/> of signals that are added at some nodes, and are zero after their last sample.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Step((int Node, double[] Samples)[] drive, int n, double[] values, double[] state)
    {
        Array.Clear(values);
        foreach ((int node, double[] samples) in drive)
        {
            values[node] = n < samples.Length ? samples[n] : 0;
        }

        Step(values, state);
    }

    /// <summary>For each node, the sum of its squares over some states: the squared norm of each row of C Z.</summary>
    /// <param name="states">Z, with one state in each column.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double[] Energies(PaddedMatrix states)
    {
        // So many columns go through the graph together.
        const int Lanes = 16;
        double[] energies = new double[Size];
        double[] values = new double[Size * Lanes];
        for (int start = 0; start < states.Width; start += Lanes)
        {
            int count = Math.Min(Lanes, states.Width - start);
            Array.Clear(values);
            for (int j = 0; j < Order; j++)
            {
                Sums.AddScaled(values.AsSpan(_stateNodes[j] * Lanes, count), states[j].Slice(start, count), 1);
            }

            foreach (ref readonly Edge edge in _edges.AsSpan())
            {
                Sums.AddScaled(
                    values.AsSpan(edge.To * Lanes, count),
                    values.AsSpan(edge.From * Lanes, count),
                    edge.Weight
                );
            }

            for (int node = 0; node < Size; node++)
            {
                energies[node] += Sums.Dot(values.AsSpan(node * Lanes, count), values.AsSpan(node * Lanes, count));
            }
        }

        return energies;
    }

    /// <summary>The value of every node in a state, without input: C x.</summary>
    public double[] Nodes(IEnumerable<double> state)
    {
        double[] values = new double[Size];
        Step(values, [.. state]);
        return values;
    }

    /// <summary>The matrix A. Its column j is the state that follows the unit state j.</summary>
    public PaddedMatrix StateMatrix()
    {
        List<double[]> columns = [];
        for (int j = 0; j < Order; j++)
        {
            double[] state = new double[Order];
            state[j] = 1;
            Step(new double[Size], state);
            columns.Add(state);
        }

        return PaddedMatrix.OfColumns(Order, columns);
    }

    /// <summary>The input and the delays have no edge into them, because they are the sources of a sample.</summary>
    private static IEnumerable<Edge> EdgesInto(Node node, int to) =>
        node.Operation switch
        {
            Operation.Input or Operation.Delay => [],
            Operation.Add => [new(node.A, to, 1), new(node.B, to, 1)],
            Operation.Subtract => [new(node.A, to, 1), new(node.B, to, -1)],
            Operation.Multiply => [new(node.A, to, node.Constant)],
            Operation.ShiftFloor or Operation.ShiftNearest => [new(node.A, to, Math.ScaleB(1, -(int)node.Constant))],
            Operation.Saturate => [new(node.A, to, 1)],
        };

    /// <summary>Adds Weight times the node From to the node To.</summary>
    private readonly record struct Edge(int From, int To, double Weight);
}
