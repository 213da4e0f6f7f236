using System.Globalization;
using System.Text.RegularExpressions;
using FilterGen.BackEnds.Hdl.Cores;
using FilterGen.BackEnds.Hdl.Views;
using FilterGen.Design.Digital;
using FilterGen.FixedPoint.Guarantees;
using FilterGen.Targets;
using FilterGen.Verification;

namespace FilterGen.BackEnds.Hdl.Checks;

/// <summary>The vectors of an HDL bench, and what the clock-by-clock simulator made of them.</summary>
/// <param name="Stimuli">The inputs, by name.</param>
/// <param name="Vectors">The inputs end to end, with the datapath's outputs.</param>
/// <param name="Simulated">The core's own response to them.</param>
/// <param name="TimeLimitFactor">
/// How many times the usual time limit an HDL simulator may take. It is over 1 only for a long filter or recording.
/// </param>
internal sealed partial record StreamBench(
    ImmutableArray<Stimulus> Stimuli,
    BenchVectors Vectors,
    TrafficRun Simulated,
    double TimeLimitFactor
)
{
    private const string HandshakeCheck = "handshake";
    private const double EvaluationsInTimeLimit = 4e6;

    // A netlist has about so many cells for each operation of the source.
    private const int CellsInAnOperation = 20;

    /// <summary>Whether an input has time to pass through the longest delay of a running sum or a comb.</summary>
    public required bool GoesRoundDelays { get; init; }

    /// <summary>The outputs for each input.</summary>
    public RateChange Rate { get; init; } = RateChange.None;

    /// <summary>A clause on the rate that the start of the bench shows to be sustained; empty for none.</summary>
    public string Pace { get; init; } = "";

    private string Caveat => Pace + (GoesRoundDelays ? "" : "; they are too few to go round the longest delay");

    /// <summary>Chooses the stimuli, and runs the datapath and the core on them.</summary>
    /// <param name="filter">The datapath.</param>
    /// <param name="core">Its hardware.</param>
    /// <param name="kind">What the bench is for.</param>
    /// <param name="recording">The user's own samples, to run as well.</param>
    public static StreamBench Prepare(
        FixedPointFilter filter,
        Core core,
        Bench kind = Bench.Delivered,
        Stimulus? recording = null
    )
    {
        int evaluations = BenchStimuli.CountEvaluations(core);
        var chooser = new BenchStimuli(filter, core, evaluations);
        ImmutableArray<Stimulus> stimuli = chooser.Choose(kind, recording);
        ImmutableArray<int> inputs = [.. stimuli.SelectMany(stimulus => stimulus.Samples)];
        ImmutableArray<int> expected = [.. filter.Start().Filter(inputs)];
        var simulated = TrafficRun.Simulate(core, inputs);

        // Before its vectors, a bench fills the input stage and the long delays with junk.
        int junkSamples = chooser.PlanLaps(kind).JunkSamples;
        int samples = inputs.Length + core.Chain.HeldSamples + junkSamples;
        var vectors = new BenchVectors(inputs, expected, simulated.Clocks, junkSamples);
        return new(stimuli, vectors, simulated, TimeLimitFor((double)evaluations * samples, kind))
        {
            GoesRoundDelays = inputs.Length > core.Chain.HeldSamples + core.Chain.LapSamples,
        };
    }

    /// <summary>
    /// The <see cref="TimeLimitFactor"/> of a kind of bench that evaluates so many operations of the source.
    /// </summary>
    public static double TimeLimitFor(double evaluations, Bench kind) =>
        Math.Ceiling(evaluations * (kind == Bench.Short ? CellsInAnOperation : 1) / EvaluationsInTimeLimit);

    /// <summary>Checks that the simulated core gave the datapath's outputs.</summary>
    public Check CheckHandshake()
    {
        int agreeing = Simulated.Outputs.AsSpan().CommonPrefixLength(Vectors.Outputs.AsSpan());
        if (agreeing < Vectors.Outputs.Length)
        {
            string fault = Invariant($"sample {agreeing} of the core differs from the datapath");
            return Check.That(HandshakeCheck, false, fault);
        }

        if (Simulated.FallsBehind)
        {
            return Check.That(HandshakeCheck, false, "the core falls behind at the rate that it states");
        }

        string traffic = Simulated.HasStalls ? ", with gaps and stalls," : "";
        string detail = Invariant(
            $"{agreeing} samples in {Vectors.Clocks} simulated clocks{traffic} match the datapath{Caveat}"
        );
        return Check.That(HandshakeCheck, true, detail);
    }

    /// <summary>Reads what an HDL simulator printed when it ran a bench with these vectors.</summary>
    public Check Judge(ToolRun run, ToolResult result)
    {
        if (FailureLine().Match(result.Output) is { Success: true } failure)
        {
            return Check.That(run.Name, false, $"in {run.Description}, {Describe(failure)}");
        }

        string counts = Invariant($"{Vectors.Outputs.Length} samples in {Vectors.Clocks} clocks");
        if (result.Failure is not null || !result.Output.Contains($"PASS: {counts}", StringComparison.Ordinal))
        {
            return Check.That(run.Name, false, result.Failure ?? $"the bench did not report a pass of {counts}");
        }

        string traffic = Simulated.HasStalls ? "gaps, stalls and a reset" : "a reset";
        return Check.That(run.Name, true, $"{counts} match bit for bit in {run.Description}, with {traffic}{Caveat}");
    }

    [GeneratedRegex("FAIL: (?<reason>(sample (?<sample>[0-9]{1,9}))?.*)")]
    private static partial Regex FailureLine();

    private string Describe(Match failure)
    {
        string reason = failure.Groups["reason"].Value.Trim();
        Group sample = failure.Groups["sample"];
        return sample.Success
            ? $"{reason} ({StimulusAt(int.Parse(sample.Value, CultureInfo.InvariantCulture)).Name})"
            : reason;
    }

    /// <summary>The stimulus that leads to an output of the vectors; the last for one beyond their end.</summary>
    private Stimulus StimulusAt(int sample)
    {
        long input = (long)sample * Rate.Down / Rate.Up;
        int end = 0;
        foreach (Stimulus stimulus in Stimuli)
        {
            end += stimulus.Samples.Length;
            if (input < end)
            {
                return stimulus;
            }
        }

        return Stimuli[^1];
    }
}
