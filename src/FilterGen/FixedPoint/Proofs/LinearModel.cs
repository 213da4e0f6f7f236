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

    // The node that each state adds to, and the one that gives its next value.
    private readonly int[] _feeds;
    private readonly int[] _fedBy;

    private LinearModel(int size, Edge[] edges, int[] feeds, int[] fedBy) =>
        (Size, _edges, _feeds, _fedBy) = (size, edges, feeds, fedBy);

    /// <summary>The number of nodes.</summary>
    public int Size { get; }

    public int Order => _feeds.Length;

    /// <summary>The input has no edge into it: it is the source.</summary>
    public static LinearModel Of(Datapath datapath) =>
        new(
            datapath.Nodes.Length,
            [
                .. datapath.Nodes.SelectMany<Node, Edge>(
                    (node, to) =>
                        node.Operation switch
                        {
                            Operation.Input or Operation.Delay => [],
                            Operation.Add => [new(node.A, to, 1), new(node.B, to, 1)],
                            Operation.Subtract => [new(node.A, to, 1), new(node.B, to, -1)],
                            Operation.Multiply => [new(node.A, to, node.Constant)],
                            Operation.ShiftFloor or Operation.ShiftNearest =>
                            [
                                new(node.A, to, Math.ScaleB(1, -(int)node.Constant)),
                            ],
                            Operation.Saturate => [new(node.A, to, 1)],
                        }
                ),
            ],
            [.. datapath.Delays],
            [.. datapath.Delays.Select(delay => datapath.Nodes[delay].A)]
        );

    /// <summary>
    /// Every edge reversed. Its response from i to j is this model's from j to i, so one run gives every node's effect
    /// on one.
    /// </summary>
    public LinearModel Transposed() =>
        new(Size, [.. _edges.Reverse().Select(edge => new Edge(edge.To, edge.From, edge.Weight))], _fedBy, _feeds);

    /// <summary>Every weight made positive, so that no node is less than the same one here.</summary>
    public LinearModel Absolute() =>
        new(Size, [.. _edges.Select(edge => edge with { Weight = Math.Abs(edge.Weight) })], _feeds, _fedBy);

    /// <summary>Takes one sample.</summary>
    /// <param name="values">What is added to each node; receives the nodes.</param>
    /// <param name="state">Receives the next state.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Step(double[] values, double[] state)
    {
        for (int j = 0; j < state.Length; j++)
        {
            values[_feeds[j]] += state[j];
        }

        foreach (ref readonly Edge edge in _edges.AsSpan())
        {
            values[edge.To] += edge.Weight * values[edge.From];
        }

        for (int j = 0; j < state.Length; j++)
        {
            state[j] = Math.Abs(values[_fedBy[j]]) < Negligible ? 0 : values[_fedBy[j]];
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

    /// <summary>The sum of squares of each row of C Z.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double[] Energies(PaddedMatrix states)
    {
        const int Lanes = 16;
        double[] energies = new double[Size],
            values = new double[Size * Lanes];
        for (int start = 0; start < states.Width; start += Lanes)
        {
            int count = Math.Min(Lanes, states.Width - start);
            Array.Clear(values);
            for (int j = 0; j < Order; j++)
            {
                Sums.AddScaled(values.AsSpan(_feeds[j] * Lanes, count), states[j].Slice(start, count), 1);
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

    /// <summary>C x.</summary>
    public double[] Nodes(IEnumerable<double> state)
    {
        double[] values = new double[Size];
        Step(values, [.. state]);
        return values;
    }

    /// <summary>A.</summary>
    public PaddedMatrix StateMatrix() =>
        PaddedMatrix.OfColumns(
            Order,
            [
                .. Enumerable
                    .Range(0, Order)
                    .Select(j =>
                    {
                        double[] state = new double[Order];
                        state[j] = 1;
                        Step(new double[Size], state);
                        return state;
                    }),
            ]
        );

    private readonly record struct Edge(int From, int To, double Weight);
}
