using FilterGen.BackEnds.Digital.Multirate;
using FilterGen.BackEnds.Hdl.Checks;
using FilterGen.BackEnds.Hdl.Views;
using FilterGen.FixedPoint.Multirate;
using FilterGen.Numerics;
using FilterGen.Targets;
using FilterGen.Verification;

namespace FilterGen.BackEnds.Hdl.Rates;

/// <summary>
/// Prepares the benches of a core with changes of rate. The more that an HDL simulator has to evaluate for an input,
/// the shorter the stimuli are.
/// </summary>
internal sealed class RateBench(MultirateDatapath datapath, RateCore core)
{
    // These are budgets of evaluations: for one stimulus, and for going round every ring.
    private const int UsualBudget = 40_000;
    private const int RingBudget = 2_000_000;
    private const int ThoroughFactor = 4;
    private const int NetlistRingBudget = 250_000;

    // These lengths count samples at the lower rate.
    private const int MinLength = 4;
    private const int MaxLength = 128;

    // Where a large factor makes even the shortest stimuli so many times the budget, only one is used.
    private const int MaxOverrun = 8;

    private const int MaxRecordingSamples = 20_000;
    private const int MaxRecordingClocks = 500_000;

    // A steady start takes this part of the inputs, and then each phase of traffic lasts for some slow samples.
    private const int PartsOfTheInputs = 3;
    private const int SamplesInAPhase = 6;
    private const int MinPhaseClocks = 64;
    private const int MaxGapOdds = 1024;

    private readonly double _evaluations = core.Interval * core.Submodules.Sum(each => each.EvaluationsPerClock);

    /// <summary>The samples at the higher rate for each at the lower.</summary>
    private double Ratio => Math.Max(OutputsPerInput, 1 / OutputsPerInput);

    private double OutputsPerInput => (double)core.Chain.Rate.Up / core.Chain.Rate.Down;

    public static Traffic TrafficFor(RateCore core, int inputs)
    {
        long clocksPerOutput = (long)core.Interval * core.Chain.Rate.Down / core.Chain.Rate.Up;
        long roomForAPhase = (long)inputs * core.Interval / (2 * PartsOfTheInputs);
        int phaseClocks = (int)Math.Max(Math.Min(SamplesInAPhase * core.SlowInterval, roomForAPhase), MinPhaseClocks);
        return new(phaseClocks, GapOdds: Math.Clamp(core.Interval, 2, MaxGapOdds))
        {
            SteadyClocks = inputs / PartsOfTheInputs * core.Interval,
            StallStride = (int)Math.Max(clocksPerOutput, 1),
        };
    }

    /// <summary>Chooses the stimuli, and runs the chain and the core on them.</summary>
    /// <param name="kind">What the bench is for.</param>
    /// <param name="recording">The user's own samples, to run as well.</param>
    public StreamBench Prepare(Bench kind, Stimulus? recording)
    {
        int effort = kind == Bench.Fresh ? ThoroughFactor : 1;
        double affordable = effort * UsualBudget / _evaluations * Math.Max(OutputsPerInput, 1);
        int longest = (int)Math.Clamp(affordable, MinLength * Ratio, MaxLength * Ratio);
        var source = new RateStimuli(datapath, longest);
        bool isShort = kind == Bench.Short || longest > MaxOverrun * affordable;
        List<Stimulus> stimuli = isShort ? [source.WorstCaseOfOutput()] : [.. source.All(longest)];

        // Junk and then a loud input go round every ring, as far as the budget lasts.
        int ringInputs = (int)((kind == Bench.Short ? NetlistRingBudget : effort * RingBudget) / _evaluations);
        int taps = (datapath.Quantised.Order / core.Chain.Rate.Up) + 1;
        stimuli.AddRange(source.RoundEveryRing().Select(lap => Shortened(lap, ringInputs)));
        if (recording is not null)
        {
            double most = Math.Min(
                MaxRecordingSamples / Math.Min(OutputsPerInput, 1),
                MaxRecordingClocks / core.Interval
            );
            stimuli.Add(Shortened(recording, (int)most));
        }

        ImmutableArray<int> inputs = [.. stimuli.SelectMany(stimulus => stimulus.Samples)];
        ImmutableArray<int> expected = [.. core.Chain.Start().Filter(inputs.AsSpan())];
        ImmutableArray<int> beats = core.Chain.IsPdm ? [.. inputs.Select(sample => sample > 0 ? 1 : 0)] : inputs;
        var simulated = TrafficRun.Simulate(core, TrafficFor(core, inputs.Length), beats, expected.Length);

        int junk = Math.Min(2 * taps, ringInputs / 2);
        var vectors = new BenchVectors(beats, expected, simulated.Clocks, junk);
        return new(
            [.. stimuli],
            vectors,
            simulated,
            StreamBench.TimeLimitFor(_evaluations * (inputs.Length + junk), kind)
        )
        {
            GoesRoundDelays = inputs.Length > taps,
            Rate = core.Chain.Rate,
            Pace = $"; it keeps up with an input every {Quantity.Count(core.Interval, "clock")}",
        };
    }

    private static Stimulus Shortened(Stimulus stimulus, int length) =>
        stimulus with
        {
            Samples = [.. stimulus.Samples.Take(length)],
        };
}
