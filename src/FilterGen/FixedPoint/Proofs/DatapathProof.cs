using FilterGen.FixedPoint.Graph;
using FilterGen.Numerics;

namespace FilterGen.FixedPoint.Proofs;

/// <summary>
/// What holds for every input sequence. A shift is a division plus a bounded error, so each node is its linear response
/// to the input plus its linear response to those errors, and the peak gains bound both. docs/proofs.md has the
/// arguments.
/// </summary>
internal sealed class DatapathProof
{
    /// <summary>The evaluations of a node that a close proof may spend on adding terms one by one.</summary>
    public const int CloseEffort = 20_000_000;

    /// <summary>The effort of a quick proof, which is as sound, but looser where a filter rings for long.</summary>
    public const int QuickEffort = 150_000;

    private DatapathProof() { }

    public required LinearModel Model { get; init; }

    /// <summary>The gains from the input to each node, and from each node to the output.</summary>
    public required NodeGains Gains { private get; init; }

    /// <summary>The values each node can take.</summary>
    public required ImmutableArray<ValueRange> Ranges { get; init; }

    /// <summary>The most that an output can differ from the saturated linear filter.</summary>
    public required double ErrorBoundLsb { get; init; }

    /// <summary>
    /// The most that any limit cycle, or level at which the states stick, can reach just before the output is rounded.
    /// </summary>
    public required double LimitCycleLsb { get; init; }

    /// <summary>Each stage's share of <see cref="LimitCycleLsb"/>.</summary>
    public required ImmutableArray<double> StageErrors { get; init; }

    /// <summary>The share of <see cref="LimitCycleLsb"/> that comes from earlier kernels.</summary>
    public required double InheritedErrorLsb { get; init; }

    /// <summary>
    /// Whether the output settles to exactly zero. Without input the linear filter decays to zero, and the only output
    /// less than a step away from that is zero.
    /// </summary>
    public required bool ProvesSilence { get; init; }

    /// <summary>
    /// The rms error, offset included, if rounding errors are white and independent. A prediction, not a bound.
    /// </summary>
    public required double NoiseLsb { get; init; }

    /// <summary>
    /// Whether the allowance in the gains covers the proof's own rounding. Nothing is proved otherwise.
    /// </summary>
    public required bool IsWellConditioned { get; init; }

    /// <summary>About how many operations the proof took.</summary>
    public required double Work { get; init; }

    /// <summary>Whether every node fits the widest word.</summary>
    public bool FitsWords => Ranges.All(range => range.Bits <= Datapath.MaxWordBits);

    /// <inheritdoc cref="PeakGains.Horizon"/>
    public long Horizon => Gains.FromInput.Horizon;

    /// <inheritdoc cref="NodeGains.PeakGain"/>
    public double PeakGain => Gains.PeakGain;

    /// <summary>Proves the ranges and the error bounds of a graph.</summary>
    /// <param name="datapath">The graph.</param>
    /// <param name="effort"><see cref="CloseEffort"/> or <see cref="QuickEffort"/>.</param>
    /// <exception cref="CannotMeetException">The filter rings for too long.</exception>
    public static DatapathProof Prove(Datapath datapath, int effort = CloseEffort)
    {
        LinearModel model = LinearModel.Of(datapath);
        ImmutableArray<PaddedMatrix> powers = StatePowers.Of(model.StateMatrix());
        NodeGains gains = NodeGains.Bound(datapath, model, powers, maxTerms: effort / model.Size);

        RoundingError[] errors = [.. RoundingError.Of(datapath)];
        RoundingError[] innerErrors = [.. errors.Where(error => error.Node != datapath.OutputRounding)];
        double errorBoundLsb = RoundedUp(gains.ErrorBound(errors) + datapath.SlackLsb);
        return new DatapathProof
        {
            Model = model,
            Gains = gains,
            Ranges = NodeRanges.Prove(datapath, model, powers, gains, errors),
            ErrorBoundLsb = errorBoundLsb,
            LimitCycleLsb = gains.ErrorBound(innerErrors),
            StageErrors = [.. datapath.Stages.Select(stage => gains.ErrorBound(ErrorsIn(stage, innerErrors)))],
            InheritedErrorLsb = gains.ErrorBound(errors.Where(error => error.Node == 0)),
            ProvesSilence = errorBoundLsb < datapath.OutputStep,
            NoiseLsb = gains.PredictNoise(errors),
            IsWellConditioned = AllowanceCoversRounding(model, gains),
            Work = CountWork(model, powers.Length, gains),
        };
    }

    /// <inheritdoc cref="NodeGains.SignalPeak"/>
    public double SignalPeak(int node) => Gains.SignalPeak(node);

    /// <inheritdoc cref="NodeGains.AtOutput"/>
    public ErrorRange AtOutput(RoundingError error) => Gains.AtOutput(error);

    /// <inheritdoc cref="NodeGains.OutputError"/>
    public ErrorRange OutputError(IEnumerable<RoundingError> errors) => Gains.OutputError(errors);

    /// <summary>
    /// Rounds up to thousandths, with a little to spare for the double-precision filter that outputs are compared with.
    /// </summary>
    private static double RoundedUp(double boundLsb) => Math.Ceiling((1000 * boundLsb) + 0.5) / 1000;

    private static IEnumerable<RoundingError> ErrorsIn(Stage stage, RoundingError[] errors) =>
        errors.Where(error => error.Node >= stage.Nodes[0] && error.Node <= stage.Nodes[^1]);

    /// <summary>Doubles round each node too, and those errors reach the output by the gains that were found.</summary>
    private static bool AllowanceCoversRounding(LinearModel model, NodeGains gains)
    {
        const int MantissaBits = 53;
        double magnification = Enumerable
            .Range(0, model.Size)
            .Sum(node => gains.FromInput[node] * gains.ToOutput[node]);
        return Math.ScaleB(magnification, -MantissaBits) <= PeakGains.Allowance / 2 * gains.FromInput[gains.OutputNode];
    }

    /// <summary>A search stops by this count, so a change to it changes which datapaths are found.</summary>
    private static double CountWork(LinearModel model, int powers, NodeGains gains)
    {
        double ofTerms = 10.0 * model.Size * (gains.FromInput.Terms + gains.ToOutput.Terms);
        double ofColumn = (4.0 * model.Order * model.Order) + (30.0 * model.Size);
        double ofBlocks = powers * (model.Order + 8.0) * ofColumn;
        return ofTerms + ofBlocks;
    }
}
