using System.Runtime.CompilerServices;
using FilterGen.Numerics;

namespace FilterGen.FixedPoint.Proofs;

/// <summary>
/// For every node of a model, an upper bound on the sum of |h[n]| over all n: its worst-case peak gain. The first terms
/// are added one by one. The rest are taken in blocks that double in length; over L terms the sum is at most sqrt(L E),
/// by the Cauchy-Schwarz inequality, and their energy E is exact. A geometric series bounds what lies beyond the last
/// block.
/// </summary>
internal sealed class PeakGains
{
    /// <summary>Every bound is raised by this share, for the rounding of these sums.</summary>
    public const double Allowance = 1e-4;

    // The share of its peak, or of its sum, at which a response has all but died away.
    private const double Faded = 1e-5;

    private readonly LinearModel _model;
    private readonly ImmutableArray<PaddedMatrix> _powers;
    private readonly double[] _magnitudes;
    private readonly double[] _energies;
    private readonly double[] _sums;

    private PeakGains(LinearModel model, ImmutableArray<PaddedMatrix> powers) =>
        (_model, _powers, _magnitudes, _energies, _sums) = (
            model,
            powers,
            new double[model.Size],
            new double[model.Size],
            new double[model.Size]
        );

    /// <summary>The number of samples in which every response has all but died away.</summary>
    public long Horizon { get; private set; }

    /// <summary>The number of terms that were added one by one.</summary>
    public int Terms { get; private set; }

    /// <summary>The bound.</summary>
    public double this[int node] => _magnitudes[node] * (1 + Allowance);

    /// <summary>The responses to signals that are added at some nodes.</summary>
    /// <param name="model">The graph.</param>
    /// <param name="powers">Its <see cref="StatePowers"/>.</param>
    /// <param name="drive">Each node with its samples.</param>
    /// <param name="maxTerms">
    /// How many terms may be added one by one. More are slower, and make the bound up to a fifth closer.
    /// </param>
    public static PeakGains Of(
        LinearModel model,
        ImmutableArray<PaddedMatrix> powers,
        (int Node, double[] Samples)[] drive,
        int maxTerms
    )
    {
        var gains = new PeakGains(model, powers);
        double[] state = gains.AddTerms(drive, maxTerms);
        gains.AddBlocks(PaddedMatrix.OfColumns(model.Order, [state]), responses: 1);

        // (I + A)(I + A^2)(I + A^4)... is the sum of all powers of A.
        double[] rest = model.Nodes(
            powers.Aggregate(state, (sum, power) => [.. sum.Zip(power.Times(sum), (a, b) => a + b)])
        );
        foreach ((int node, double value) in rest.Index())
        {
            gains._sums[node] += value;
        }

        return gains;
    }

    /// <summary>
    /// For each node, a bound on the total of its peak gains from several states, at the cost of one.
    /// </summary>
    public static ImmutableArray<double> Total(
        LinearModel model,
        ImmutableArray<PaddedMatrix> powers,
        IReadOnlyList<double[]> states
    )
    {
        var gains = new PeakGains(model, powers);
        gains.AddBlocks(
            PaddedMatrix.OfColumns(model.Order, states).CombinedFactor(new PaddedMatrix(model.Order, 0)),
            states.Count
        );
        return [.. Enumerable.Range(0, model.Size).Select(node => gains[node])];
    }

    /// <summary>The sum of h[n]: the gain at DC.</summary>
    public double Sum(int node) => _sums[node];

    /// <summary>The sum of h[n]^2: the power gain for white noise.</summary>
    public double Energy(int node) => _energies[node];

    /// <returns>The state from which the rest of the responses follow.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double[] AddTerms((int Node, double[] Samples)[] drive, int maxTerms)
    {
        double[] values = new double[_model.Size],
            state = new double[_model.Order],
            peaks = new double[_model.Order];
        int driven = drive.Max(source => source.Samples.Length);
        for (bool isAlive = true; Terms < driven || (isAlive && Terms < maxTerms); Terms++)
        {
            _model.Step(drive, Terms, values, state);
            for (int node = 0; node < values.Length; node++)
            {
                _magnitudes[node] += Math.Abs(values[node]);
                _energies[node] += values[node] * values[node];
                _sums[node] += values[node];
            }

            isAlive = false;
            for (int j = 0; j < state.Length; j++)
            {
                peaks[j] = double.MaxNative(peaks[j], Math.Abs(state[j]));
                isAlive |= Math.Abs(state[j]) > Faded * peaks[j];
            }
        }

        Horizon = Terms;
        return state;
    }

    /// <param name="block">Z, where Z Z^T is the sum of x x^T over the states x that a block passes through.</param>
    /// <param name="responses">How many responses share Z; a block then has that many times the terms.</param>
    private void AddBlocks(PaddedMatrix block, int responses)
    {
        long length = 1,
            elapsed = Terms;
        void Add(PaddedMatrix states)
        {
            elapsed += length;
            double[] energies = _model.Energies(states);
            for (int node = 0; node < energies.Length; node++)
            {
                double bound = Math.Sqrt(responses * length * energies[node]);
                Horizon = bound > 100 * Faded * _magnitudes[node] ? elapsed : Horizon;
                _magnitudes[node] += bound;
                _energies[node] += energies[node];
            }
        }

        for (int level = 0; level + 1 < _powers.Length; level++, length *= 2)
        {
            PaddedMatrix next = _powers[level] * block;
            Add(block);
            Add(next);
            block = _powers[level + 1] * block.CombinedFactor(next);
        }

        // From here on, each block of this length is at most LastNorm times the one before.
        double beyond = Math.Sqrt(responses * length) * block.FrobeniusNorm / (1 - StatePowers.LastNorm);
        foreach ((int node, double bound) in _model.Absolute().Nodes(Enumerable.Repeat(beyond, _model.Order)).Index())
        {
            _magnitudes[node] += bound;
        }
    }
}
