using System.Globalization;
using System.Numerics;
using System.Text.RegularExpressions;
using FilterGen.BackEnds.Digital.Checks;
using FilterGen.BackEnds.Hdl.Cores;
using FilterGen.BackEnds.Hdl.Views;
using FilterGen.FixedPoint.Guarantees;
using FilterGen.FixedPoint.Kernels;
using FilterGen.Targets;
using FilterGen.Verification;

namespace FilterGen.BackEnds.Hdl.Checks;

/// <summary>
/// The vectors of an HDL bench, and what the clock-by-clock simulator makes of them under the bench's traffic.
/// </summary>
internal sealed partial class StreamBench
{
    // An HDL simulator evaluates some hundred thousand nodes a second, which sets the length of the vectors.
    private const int NodeEvaluationsPerInput = 20_000;
    private const int NodeEvaluationsPerLongInput = 1_000_000;
    private const double NodeEvaluationsInTimeLimit = 4e6;
    private const double TypicalNodeBits = 24;
    private const int InnerInputs = 3;
    private const int ThoroughInnerInputs = 16;
    private const int LongestRecording = 20_000;
    private const int MaxRecordingClocks = 500_000;
    private const int MaxEvaluationsForTaps = 64_000_000;
    private const int ShortestInput = 16;
    private const int FrameNodes = 3;
    private const int CellsInANode = 20;
    private const int MaxSlowdown = 16;

    private readonly ImmutableArray<Stimulus> _stimuli;

    // The traffic starts steady, so a short bench can end before the first stall.
    private readonly bool _hasStalls;

    /// <param name="filter">The datapath.</param>
    /// <param name="core">Its hardware.</param>
    /// <param name="kind">
    /// A fresh bench lengthens the worst cases, and adds a long input where the short ones, which keep a delivered
    /// bench small, never saturate.
    /// </param>
    /// <param name="recording">The user's own samples, to run as well.</param>
    public StreamBench(FixedPointFilter filter, Core core, Bench kind = Bench.Delivered, Stimulus? recording = null)
    {
        int nodes = Evaluations(core),
            lag = filter.Chain.Delay;
        _stimuli =
        [
            .. kind == Bench.Short
                ? ForNetlist(filter, nodes)
                : ForSource(filter, nodes, isThorough: kind == Bench.Fresh),
            .. recording is null
                ? []
                : new[]
                {
                    recording with
                    {
                        Samples =
                        [
                            .. recording.Samples.Take(Math.Min(LongestRecording, MaxRecordingClocks / core.Interval)),
                        ],
                    },
                },
            .. lag == 0 ? [] : new[] { new Stimulus("emptying the delay line", [.. new int[lag]]) },
        ];
        ImmutableArray<int> inputs = [.. _stimuli.SelectMany(stimulus => stimulus.Samples)],
            expected = [.. filter.Start().Filter(inputs)];
        (List<int> outputs, int clocks, _hasStalls) = Stream(core, inputs);
        Patience = Math.Ceiling(
            (double)nodes
                * (inputs.Length + lag)
                * (kind == Bench.Short ? CellsInANode : 1)
                / NodeEvaluationsInTimeLimit
        );
        Vectors = new BenchVectors(inputs, expected, clocks);

        int agreeing = outputs.Zip(expected).TakeWhile(pair => pair.First == pair.Second).Count();
        string traffic = _hasStalls ? ", with gaps and stalls," : "";
        Check = Check.That(
            "handshake",
            agreeing == inputs.Length,
            agreeing == inputs.Length
                ? Invariant($"{inputs.Length} samples in {clocks} simulated clocks{traffic} match the datapath")
                : Invariant($"sample {agreeing} of the core differs from the datapath")
        );
    }

    public BenchVectors Vectors { get; }

    public Check Check { get; }

    /// <summary>
    /// How many times the usual time limit a simulator may take, which is more than one only for a long filter or
    /// recording.
    /// </summary>
    public double Patience { get; }

    /// <summary>Reads what a simulator printed when it ran a bench with these vectors.</summary>
    public Check Judge(ToolRun run, ToolResult result)
    {
        if (Failure().Match(result.Output) is { Success: true } failure)
        {
            string stimulus = failure.Groups["sample"] is { Success: true } sample
                ? $" ({NameAt(int.Parse(sample.Value, CultureInfo.InvariantCulture))})"
                : "";
            return Check.That(
                run.Name,
                false,
                $"in {run.Description}, {failure.Groups["reason"].Value.Trim()}{stimulus}"
            );
        }

        string counts = Invariant($"{Vectors.Inputs.Length} samples in {Vectors.Clocks} clocks");
        bool passed = result.Failure is null && result.Output.Contains($"PASS: {counts}", StringComparison.Ordinal);
        return Check.That(
            run.Name,
            passed,
            passed
                ? $"{counts} match bit for bit in {run.Description}, "
                    + $"with {(_hasStalls ? "gaps, stalls and " : "")}a reset"
                : result.Failure ?? $"the bench did not report a pass of {counts}"
        );
    }

    /// <summary>
    /// For each sample. An HDL simulator adds bit by bit, and multiplies by adding once for each set bit.
    /// </summary>
    private static int Evaluations(Core core) =>
        core.Interval
        * (
            FrameNodes
            + (int)
                core.Logic.Nets.Sum(net =>
                    net switch
                    {
                        { Convolution: { } sum } => 2 * sum.Taps.Length,
                        { Gate: Gate.Register } => 0.5,
                        _ => Math.Max(net.Bits / TypicalNodeBits, 1)
                            * (
                                net.Gate != Gate.Multiply ? 1
                                : net.B.Net.Gate == Gate.Constant ? (double)BigInteger.PopCount(net.B.Range.Max)
                                : net.B.Bits / 2.0
                            ),
                    }
                )
        );

    private static IEnumerable<Stimulus> ForSource(FixedPointFilter filter, int nodes, bool isThorough)
    {
        int taps = filter.Datapath.Input.ImpulseResponse.Length,
            length = Math.Clamp(NodeEvaluationsPerInput / nodes, ShortestInput, 512);
        var stimuli = new Stimuli(filter, length);

        // However long they are, every tap must reach the output, as far as a simulator can get in a few minutes.
        IEnumerable<int> signs = filter
            .Datapath.Input.ImpulseResponse.Take(
                (isThorough ? MaxEvaluationsForTaps : MaxEvaluationsForTaps / 8) / nodes
            )
            .Reverse()
            .Select(tap => tap < 0 ? -1 : 0);
        Stimulus[] brief =
        [
            .. stimuli.Unflushed(length * (isThorough ? ThoroughInnerInputs : InnerInputs)),
            .. taps > length
                ? [new Stimulus("every tap", [.. signs.Select(sign => sign ^ (int)filter.Datapath.SampleRange.Max)])]
                : Array.Empty<Stimulus>(),
        ];
        bool needsLongInput =
            isThorough && filter.Proof.Horizon > Math.Max(length, 2 * taps) && !Saturates(filter, brief);
        return needsLongInput
            ? brief.Append(
                new Stimuli(filter, Math.Max(NodeEvaluationsPerLongInput / nodes / 2, length)).WorstCaseOfOutput()
            )
            : brief;
    }

    /// <summary>A netlist is simulated a cell at a time, so it gets only the two inputs that stir the most.</summary>
    private static IEnumerable<Stimulus> ForNetlist(FixedPointFilter filter, int nodes)
    {
        var stimuli = new Stimuli(filter, Math.Clamp(NodeEvaluationsPerInput / nodes, ShortestInput, 64));
        return
        [
            stimuli.WorstCaseOfOutput(),
            stimuli.Unflushed(0).First(stimulus => stimulus.Name == Stimuli.FullScale),
        ];
    }

    private static bool Saturates(FixedPointFilter filter, Stimulus[] stimuli)
    {
        ChainSimulator simulator = filter.Start();
        simulator.Filter(stimuli.SelectMany(stimulus => stimulus.Samples));
        return simulator.Saturations > 0;
    }

    /// <summary>
    /// The same gaps and stalls as the benches in templates/, which check that they take the same number of clocks.
    /// </summary>
    private static (List<int> Outputs, int Clocks, bool HasStalls) Stream(Core hardware, ImmutableArray<int> inputs)
    {
        CoreSimulator core = hardware.Start();
        Traffic traffic = Traffic.For(hardware);

        // A core that drops a sample must fail the check, and not keep it waiting for ever.
        long maxClocks = MaxSlowdown * (((long)inputs.Length * hardware.Interval) + hardware.Latency);
        List<int> outputs = [];
        int clocks = 0,
            sent = 0,
            random = 1;
        bool hasStalls = false;
        for (bool offering = false; outputs.Count < inputs.Length && clocks < maxClocks; clocks++)
        {
            random = ((random * 75) + 74) % 65537;
            offering =
                sent < inputs.Length
                && (offering || clocks / traffic.PhaseClocks % 2 == 0 || random / 16 % traffic.GapOdds == 0);
            bool outputReady = clocks / traffic.PhaseClocks % 4 < 2 || random / 256 % 2 == 0,
                accepted = offering && core.IsReady;
            hasStalls |= !outputReady && core.Output is not null;
            if (outputReady && core.Output is { } output)
            {
                outputs.Add(output);
            }

            core.Clock(offering ? inputs[sent] : null, outputReady);
            (sent, offering) = accepted ? (sent + 1, false) : (sent, offering);
        }

        return (outputs, clocks, hasStalls);
    }

    [GeneratedRegex("FAIL: (?<reason>(sample (?<sample>[0-9]{1,9}))?.*)")]
    private static partial Regex Failure();

    private string NameAt(int sample)
    {
        int end = 0;
        return _stimuli.FirstOrDefault(stimulus => (end += stimulus.Samples.Length) > sample, _stimuli[^1]).Name;
    }
}
