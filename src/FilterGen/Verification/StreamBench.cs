using System.Globalization;
using System.Text.RegularExpressions;
using FilterGen.Datapaths;
using FilterGen.Emit;
using FilterGen.Targets;

namespace FilterGen.Verification;

/// <summary>The vectors of an HDL bench, and what the clock-by-clock simulator makes of them under the bench's traffic.</summary>
internal sealed partial class StreamBench
{
    // An HDL simulator evaluates some hundred thousand nodes a second, which sets the length of the vectors.
    private const int NodeEvaluationsPerInput = 20_000;
    private const int NodeEvaluationsPerLongInput = 1_000_000;
    private const double NodeEvaluationsInTimeLimit = 4e6;
    private const double UsualNodeBits = 24;
    private const int InnerInputs = 3;
    private const int ThoroughInnerInputs = 16;
    private const int LongestRecording = 20_000;

    private readonly ImmutableArray<Stimulus> _stimuli;

    /// <param name="filter">The datapath.</param>
    /// <param name="thorough">Whether to lengthen the worst cases, and add a long input where the short ones, which keep a delivered bench small, never saturate.</param>
    /// <param name="recording">The user's own samples, to run as well.</param>
    public StreamBench(FixedPointFilter filter, bool thorough = false, Stimulus? recording = null)
    {
        int nodes = Evaluations(filter), taps = filter.Datapath.Taps.Length, length = Math.Clamp(NodeEvaluationsPerInput / nodes, 32, 512);

        // However long they are, every tap must reach the output.
        Stimulus[] brief =
        [
            .. new Stimuli(filter, length).Unflushed(length * (thorough ? ThoroughInnerInputs : InnerInputs)),
            .. taps > length ? [new Stimulus("every tap", [.. filter.Datapath.Taps.Reverse().Select(tap => (int)(tap < 0 ? filter.Datapath.SampleRange.Min : filter.Datapath.SampleRange.Max))])] : Array.Empty<Stimulus>(),
        ];
        bool needsLongInput = thorough && filter.Proof.Horizon > Math.Max(length, 2 * taps) && !Saturates(filter, brief);
        _stimuli =
        [
            .. brief,
            .. needsLongInput ? [new Stimuli(filter, NodeEvaluationsPerLongInput / nodes / 2).WorstCaseOfOutput()] : Array.Empty<Stimulus>(),
            .. recording is null ? [] : new[] { recording with { Samples = [.. recording.Samples.Take(LongestRecording)] } },
            .. filter.Datapath.Lag == 0 ? [] : new[] { new Stimulus("emptying the delay line", [.. new int[filter.Datapath.Lag]]) },
        ];
        ImmutableArray<int> inputs = [.. _stimuli.SelectMany(stimulus => stimulus.Samples)], expected = [.. filter.Start().Filter(inputs)];
        (List<int> outputs, int clocks) = Stream(new PipelineSimulator(filter), inputs);
        Patience = Math.Ceiling((double)nodes * inputs.Length / NodeEvaluationsInTimeLimit);
        Vectors = new BenchVectors(inputs, expected, clocks);

        int agreeing = outputs.Zip(expected).TakeWhile(pair => pair.First == pair.Second).Count();
        Check = Check.That("handshake", agreeing == inputs.Length, agreeing == inputs.Length
            ? Invariant($"{inputs.Length} samples in {clocks} simulated clocks, with gaps and stalls, match the datapath")
            : Invariant($"sample {agreeing} of the pipeline differs from the datapath"));
    }

    public BenchVectors Vectors { get; }

    public Check Check { get; }

    /// <summary>How many times the usual time limit a simulator may take, which is more than one only for a long filter or recording.</summary>
    public double Patience { get; }

    /// <summary>Reads what a simulator printed when it ran a bench with these vectors.</summary>
    public Check Judge(ToolRun run, ToolResult result)
    {
        if (Failure().Match(result.Output) is { Success: true } failure)
        {
            string stimulus = failure.Groups["sample"] is { Success: true } sample ? $" ({NameAt(int.Parse(sample.Value, CultureInfo.InvariantCulture))})" : "";
            return Check.That(run.Name, false, $"in {run.Description}, {failure.Groups["reason"].Value.Trim()}{stimulus}");
        }

        string counts = Invariant($"{Vectors.Inputs.Length} samples in {Vectors.Clocks} clocks");
        bool passed = result.Failure is null && result.Output.Contains($"PASS: {counts}", StringComparison.Ordinal);
        return Check.That(run.Name, passed, passed
            ? $"{counts} match bit for bit in {run.Description}, with gaps, stalls and a reset"
            : result.Failure ?? $"the bench did not report a pass of {counts}");
    }

    /// <summary>An HDL simulator adds bit by bit, and multiplies by adding once for each set bit.</summary>
    private static int Evaluations(FixedPointFilter filter) => (2 * filter.Datapath.Taps.Length) + (int)filter.Datapath.Nodes.Zip(
        filter.Proof.Ranges, (node, range) => Math.Max(range.Bits / UsualNodeBits, 1) * (node.Operation == Operation.Multiply ? long.PopCount(Math.Abs(node.Constant)) : 1)).Sum();

    private static bool Saturates(FixedPointFilter filter, Stimulus[] stimuli)
    {
        DatapathSimulator simulator = filter.Start();
        simulator.Filter(stimuli.SelectMany(stimulus => stimulus.Samples));
        return simulator.Saturations > 0;
    }

    /// <summary>The same gaps and stalls as templates/vhdl/bench.sbn, which checks that it takes the same number of clocks.</summary>
    private static (List<int> Outputs, int Clocks) Stream(PipelineSimulator pipeline, ImmutableArray<int> inputs)
    {
        List<int> outputs = [];
        int clocks = 0, sent = 0, random = 1;
        for (bool offering = false; outputs.Count < inputs.Length; clocks++)
        {
            random = ((random * 75) + 74) % 65537;
            offering = sent < inputs.Length && (offering || clocks / 64 % 2 == 0 || random / 16 % 2 == 0);
            bool outputReady = clocks / 128 % 2 == 0 || random / 256 % 2 == 0, accepted = offering && pipeline.IsReady;
            if (outputReady && pipeline.Output is { } output)
            {
                outputs.Add(output);
            }

            pipeline.Clock(offering ? inputs[sent] : null, outputReady);
            (sent, offering) = accepted ? (sent + 1, false) : (sent, offering);
        }

        return (outputs, clocks);
    }

    [GeneratedRegex("FAIL: (?<reason>(sample (?<sample>[0-9]{1,9}))?.*)")]
    private static partial Regex Failure();

    private string NameAt(int sample)
    {
        int end = 0;
        return _stimuli.FirstOrDefault(stimulus => (end += stimulus.Samples.Length) > sample, _stimuli[^1]).Name;
    }
}
