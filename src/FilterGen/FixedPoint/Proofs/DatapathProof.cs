using System.Numerics;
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
    /// <summary>Evaluations of a node that a close proof may spend on adding terms one by one.</summary>
    public const int Close = 20_000_000;

    /// <summary>The same for a quick one, which is as sound, and looser where a filter rings for long.</summary>
    public const int Quick = 150_000;

    private readonly Datapath _datapath;
    private readonly PeakGains _fromInput;
    private readonly PeakGains _toOutput;

    /// <param name="datapath">The graph.</param>
    /// <param name="effort"><see cref="Close"/> or <see cref="Quick"/>.</param>
    public DatapathProof(Datapath datapath, int effort = Close)
    {
        (_datapath, Model) = (datapath, LinearModel.Of(datapath));
        ImmutableArray<PaddedMatrix> powers = StatePowers.Of(Model.StateMatrix());
        int output = datapath.LinearOutput,
            maxTerms = effort / Model.Size;
        _fromInput = PeakGains.Of(Model, powers, [(0, [.. datapath.Input.ImpulseResponse])], maxTerms);
        PeakGains toOutput = _toOutput = PeakGains.Of(
            Model.Transposed(),
            [.. powers.Select(power => power.Transposed())],
            [(output, [1])],
            maxTerms
        );
        RoundingError[] errors = [.. RoundingError.Of(datapath)];
        Ranges = FindRanges(LinearBounds(errors, powers));

        double Bound(IEnumerable<RoundingError> some)
        {
            (double Low, double High)[] limits = [.. some.Select(AtOutput)];
            return Math.Max(-limits.Sum(limit => limit.Low), limits.Sum(limit => limit.High));
        }

        // Rounded up to thousandths, with a little to spare for the double-precision filter that it is compared with.
        ErrorBoundLsb = Math.Ceiling((1000 * (Bound(errors) + datapath.SlackLsb)) + 0.5) / 1000;
        RoundingError[] inner = [.. errors.Where(error => error.Node != datapath.Rounder)];
        LimitCycleLsb = Bound(inner);
        StageErrors =
        [
            .. datapath.Stages.Select(stage =>
                Bound(inner.Where(error => error.Node >= stage.Nodes[0] && error.Node <= stage.Nodes[^1]))
            ),
        ];
        NoiseLsb = Math.Sqrt(
            errors.Sum(error => error.Variance * toOutput.Energy(error.Node))
                + Math.Pow(errors.Sum(error => error.Mean * toOutput.Sum(error.Node)), 2)
        );

        // Doubles round each node too, and those errors reach the output by the same gains.
        double ownRounding = Math.ScaleB(
            Enumerable.Range(0, Model.Size).Sum(node => _fromInput[node] * toOutput[node]),
            -53
        );
        IsWellConditioned = ownRounding <= PeakGains.Allowance / 2 * PeakGain;
        Work =
            (10.0 * Model.Size * (_fromInput.Terms + toOutput.Terms))
            + (powers.Length * (Model.Order + 8.0) * ((4.0 * Model.Order * Model.Order) + (30.0 * Model.Size)));
    }

    public LinearModel Model { get; }

    /// <summary>The values each node can take.</summary>
    public ImmutableArray<ValueRange> Ranges { get; }

    /// <summary>The most that an output can differ from the saturated linear filter.</summary>
    public double ErrorBoundLsb { get; }

    /// <summary>
    /// The most that any limit cycle, or level at which the states stick, can reach just before the output is rounded.
    /// </summary>
    public double LimitCycleLsb { get; }

    /// <summary>
    /// Without input the linear filter decays to zero, and the only output less than a step away from that is zero.
    /// </summary>
    public bool ProvesSilence => ErrorBoundLsb < _datapath.OutputStep;

    /// <summary>
    /// Whether the allowance in the gains covers the proof's own rounding. Nothing is proved otherwise.
    /// </summary>
    public bool IsWellConditioned { get; }

    /// <summary>
    /// The rms error, offset included, if rounding errors are white and independent. A prediction, not a bound.
    /// </summary>
    public double NoiseLsb { get; }

    /// <summary>Each stage's part of <see cref="LimitCycleLsb"/>.</summary>
    public ImmutableArray<double> StageErrors { get; }

    /// <inheritdoc cref="PeakGains.Horizon"/>
    public long Horizon => _fromInput.Horizon;

    /// <summary>The worst-case peak gain of the whole filter. Above one, some inputs saturate the output.</summary>
    public double PeakGain => _fromInput[_datapath.LinearOutput];

    /// <summary>About how many operations the proof took.</summary>
    public double Work { get; }

    /// <summary>The greatest magnitude of a node, rounding errors apart.</summary>
    public double SignalPeak(int node) => Math.ScaleB(_fromInput[node], _datapath.SampleBits - 1);

    /// <summary>The limits of what an error at a node adds to the output.</summary>
    public (double Low, double High) AtOutput(RoundingError error) =>
        error.Through(_toOutput.Sum(error.Node), _toOutput[error.Node]);

    /// <summary>
    /// An error acts on the nodes of its own sample directly, and on all later ones through the states.
    /// </summary>
    private Func<int, (double Low, double High)> LinearBounds(
        RoundingError[] errors,
        ImmutableArray<PaddedMatrix> powers
    )
    {
        double[] low = new double[Model.Size],
            high = new double[Model.Size];
        List<double[]> kicks = [];
        foreach (RoundingError error in errors)
        {
            double[] direct = new double[Model.Size],
                state = new double[Model.Order];
            direct[error.Node] = 1;
            Model.Step(direct, state);
            kicks.Add([.. state.Select(value => value * error.Size)]);
            for (int node = error.Node; node < Model.Size; node++)
            {
                (double least, double most) = error.Through(
                    direct[node],
                    Math.Abs(direct[node]) * (1 + PeakGains.Allowance)
                );
                (low[node], high[node]) = (low[node] + least, high[node] + most);
            }
        }

        ImmutableArray<double> carried = PeakGains.Total(Model, powers, kicks);
        return node => (low[node] - carried[node] - SignalPeak(node), high[node] + carried[node] + SignalPeak(node));
    }

    /// <summary>
    /// The linear bounds, narrowed by interval arithmetic, which is exact for the input and what is scaled from it.
    /// </summary>
    private ImmutableArray<ValueRange> FindRanges(Func<int, (double Low, double High)> linearBounds)
    {
        List<ValueRange> ranges = [];
        foreach ((int index, Node node) in _datapath.Nodes.Index())
        {
            (double low, double high) = linearBounds(index);
            ValueRange linear = double.IsFinite(high - low)
                ? new(new BigInteger(Math.Ceiling(low)), new BigInteger(Math.Floor(high)))
                : throw new CannotMeetException(
                    "sample_rate",
                    "this structure rings too long for its ranges to be proved",
                    "Lower the sample rate or the order, or widen the band."
                );
            ranges.Add(
                linear.Intersect(
                    node.Operation switch
                    {
                        Operation.Input => _datapath.Input.Range,
                        Operation.Delay => linear,
                        Operation.Multiply => ranges[node.A] * node.Constant,
                        Operation.Add => ranges[node.A] + ranges[node.B],
                        Operation.Subtract => ranges[node.A] + (ranges[node.B] * -1),
                        Operation.ShiftFloor => ranges[node.A] >> (int)node.Constant,
                        Operation.ShiftNearest => ((ranges[node.A] >> ((int)node.Constant - 1)) + new ValueRange(1, 1))
                            >> 1,
                        Operation.Saturate => ranges[node.A].Intersect(ValueRange.OfBits((int)node.Constant)),
                    }
                )
            );
        }

        return [.. ranges];
    }
}
