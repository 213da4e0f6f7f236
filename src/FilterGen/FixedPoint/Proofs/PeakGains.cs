using System.Runtime.CompilerServices;
using FilterGen.FixedPoint.Graph;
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

    // A state has all but died away at this share of its peak.
    private const double FadedState = 1e-5;

    // A response has all but died away once a block adds under this share of its sum.
    private const double FadedBlock = 100 * FadedState;

    private readonly LinearModel _model;
    private readonly ImmutableArray<PaddedMatrix> _powers;

    // For each node, the sums of |h[n]|, of h[n]^2 and of h[n].
    private readonly double[] _magnitudes;
    private readonly double[] _energies;
    private readonly double[] _sums;

    // The number of terms in the blocks so far.
    private long _termsInBlocks;

    private PeakGains(LinearModel model, ImmutableArray<PaddedMatrix> powers)
    {
        _model = model;
        _powers = powers;
        _magnitudes = new double[model.Size];
        _energies = new double[model.Size];
        _sums = new double[model.Size];
    }

    /// <summary>The number of samples in which every response has all but died away.</summary>
    public long Horizon { get; private set; }

    /// <summary>The number of terms that were added one by one.</summary>
    public int Terms { get; private set; }

    /// <summary>The bound on a node's peak gain.</summary>
    public double this[int node] => _magnitudes[node] * (1 + Allowance);

    /// <summary>Bounds the responses to signals that are added at some nodes.</summary>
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
        double[] state = gains.AddFirstTerms(drive, maxTerms);
        gains.AddBlocksAndTail(PaddedMatrix.OfColumns(model.Order, [state]), responses: 1);
        gains.CompleteDcGains(state);
        return gains;
    }

    /// <summary>
    /// Bounds the responses to the filter's input. What cannot be followed term by term is bounded by a product: the
    /// peak gain of two filters in series is at most that of one times that of the other. Only the peak gains and the
    /// horizon of the result hold, and not its energies or DC gains.
    /// </summary>
    /// <param name="model">The graph.</param>
    /// <param name="powers">Its <see cref="StatePowers"/>.</param>
    /// <param name="input">The response of the graph's input.</param>
    /// <param name="maxTerms">How many terms may be added one by one.</param>
    public static PeakGains FromInput(
        LinearModel model,
        ImmutableArray<PaddedMatrix> powers,
        ImpulseResponse input,
        int maxTerms
    )
    {
        const int InputNode = 0;
        bool followsHead = input.Head.Length <= maxTerms;
        PeakGains gains = followsHead
            ? Of(model, powers, [(InputNode, [.. input.Head])], maxTerms)
            : new(model, powers);
        double gainOfRest = followsHead ? input.TailGain : input.PeakGain;
        if (gainOfRest > 0)
        {
            PeakGains ofGraph = Of(model, powers, [(InputNode, [1])], maxTerms);
            for (int node = 0; node < model.Size; node++)
            {
                gains._magnitudes[node] += gainOfRest * ofGraph._magnitudes[node];
            }

            gains.Terms += ofGraph.Terms;
            gains.Horizon = input.Horizon + ofGraph.Horizon;
        }

        return gains;
    }

    /// <summary>
    /// For each node, bounds the total of its peak gains from several states, at the cost of one.
    /// </summary>
    public static ImmutableArray<double> Total(
        LinearModel model,
        ImmutableArray<PaddedMatrix> powers,
        IReadOnlyList<double[]> states
    )
    {
        // Combining with no columns leaves a factor with at most as many columns as the model has states.
        var noColumns = new PaddedMatrix(model.Order, 0);
        PaddedMatrix factor = PaddedMatrix.OfColumns(model.Order, states).CombinedFactor(noColumns);

        var gains = new PeakGains(model, powers);
        gains.AddBlocksAndTail(factor, states.Count);
        return [.. Enumerable.Range(0, model.Size).Select(node => gains[node])];
    }

    /// <summary>The sum of h[n].</summary>
    public double DcGain(int node) => _sums[node];

    /// <summary>The sum of h[n]^2: the power gain for white noise.</summary>
    public double Energy(int node) => _energies[node];

    /// <summary>
    /// Adds terms one by one until the drive has ended, and the states have faded or the terms run out.
    /// </summary>
    /// <returns>The state from which the rest of the responses follow.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double[] AddFirstTerms((int Node, double[] Samples)[] drive, int maxTerms)
    {
        double[] values = new double[_model.Size];
        double[] state = new double[_model.Order];
        double[] statePeaks = new double[_model.Order];
        int driveLength = drive.Max(source => source.Samples.Length);
        bool isRinging = true;
        while (Terms < driveLength || (isRinging && Terms < maxTerms))
        {
            _model.Step(drive, Terms, values, state);
            for (int node = 0; node < values.Length; node++)
            {
                _magnitudes[node] += Math.Abs(values[node]);
                _energies[node] += values[node] * values[node];
                _sums[node] += values[node];
            }

            isRinging = false;
            for (int j = 0; j < state.Length; j++)
            {
                statePeaks[j] = double.MaxNative(statePeaks[j], Math.Abs(state[j]));
                isRinging |= Math.Abs(state[j]) > FadedState * statePeaks[j];
            }

            Terms++;
        }

        Horizon = Terms;
        return state;
    }

    /// <summary>Adds two blocks of each length 1, 2, 4 and so on, and then the tail.</summary>
    /// <param name="block">Z, where Z Z^T is the sum of x x^T over the states x that a block passes through.</param>
    /// <param name="responses">How many responses share Z; a block then has that many times the terms.</param>
    private void AddBlocksAndTail(PaddedMatrix block, int responses)
    {
        long length = 1;
        for (int level = 0; level + 1 < _powers.Length; level++)
        {
            PaddedMatrix next = _powers[level] * block;
            AddBlock(block, length, responses);
            AddBlock(next, length, responses);

            // The two together, moved on by their own length, are the first block of the next level.
            block = _powers[level + 1] * block.CombinedFactor(next);
            length *= 2;
        }

        AddTail(block, length, responses);
    }

    private void AddBlock(PaddedMatrix block, long length, int responses)
    {
        _termsInBlocks += length;
        double[] energies = _model.Energies(block);
        for (int node = 0; node < energies.Length; node++)
        {
            double bound = Math.Sqrt(responses * length * energies[node]);
            if (bound > FadedBlock * _magnitudes[node])
            {
                Horizon = Terms + _termsInBlocks;
            }

            _magnitudes[node] += bound;
            _energies[node] += energies[node];
        }
    }

    /// <summary>
    /// From here on, each block of this length is at most the last power's norm times the one before.
    /// </summary>
    private void AddTail(PaddedMatrix block, long length, int responses)
    {
        double stateBound = Math.Sqrt(responses * length) * block.FrobeniusNorm / (1 - StatePowers.LastNorm);
        double[] bounds = _model.Absolute().Nodes(Enumerable.Repeat(stateBound, _model.Order));
        for (int node = 0; node < bounds.Length; node++)
        {
            _magnitudes[node] += bounds[node];
        }
    }

    /// <summary>Adds every term from this state on to the sums of h[n].</summary>
    private void CompleteDcGains(double[] state)
    {
        // (I + A)(I + A^2)(I + A^4)... is the sum of all powers of A.
        double[] sumOfStates = state;
        foreach (PaddedMatrix power in _powers)
        {
            sumOfStates = [.. sumOfStates.Zip(power.Times(sumOfStates), (a, b) => a + b)];
        }

        double[] rest = _model.Nodes(sumOfStates);
        for (int node = 0; node < rest.Length; node++)
        {
            _sums[node] += rest[node];
        }
    }
}
