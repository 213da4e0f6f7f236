using System.Numerics;
using FilterGen.BackEnds.Digital.Checks;
using FilterGen.BackEnds.Hdl.Cores;
using FilterGen.BackEnds.Hdl.Nets;
using FilterGen.FixedPoint.Graph;
using FilterGen.FixedPoint.Guarantees;
using FilterGen.FixedPoint.Kernels;
using FilterGen.Targets;
using FilterGen.Verification;

namespace FilterGen.BackEnds.Hdl.Checks;

/// <summary>
/// Chooses the inputs of an HDL bench. An HDL simulator evaluates only some hundred thousand operations a second, so
/// the more that a sample takes, the shorter they are.
/// </summary>
/// <param name="filter">The datapath.</param>
/// <param name="core">Its hardware.</param>
/// <param name="evaluations">The result of <see cref="CountEvaluations(Core)"/> for that core.</param>
internal sealed class BenchStimuli(FixedPointFilter filter, Core core, int evaluations)
{
    // These are budgets of evaluations for one stimulus.
    private const int UsualBudget = 20_000;
    private const int LongInputBudget = 500_000;
    private const int EveryTapBudget = 8_000_000;
    private const int ThoroughEveryTapBudget = 64_000_000;

    // This is the budget for going round the long delays of a netlist.
    private const int NetlistLapBudget = 1_000_000;

    private const int MinLength = 16;
    private const int MaxLength = 512;
    private const int MaxNetlistLength = 64;
    private const int MaxRecordingLength = 20_000;
    private const int MaxRecordingClocks = 500_000;

    // The worst cases of inner values take so many times the length of one stimulus.
    private const int InnerWorstCases = 3;
    private const int ThoroughInnerWorstCases = 16;

    private const int Seed = 1;
    private const int FrameEvaluations = 3;
    private const double TypicalNetBits = 24;

    /// <summary>The length of the response ahead of the graph. A comb's counts for one period.</summary>
    private int Taps =>
        Math.Min(filter.Datapath.Input.Response.Head.Length, filter.Chain.FillSamples - filter.Chain.Delay + 1);

    /// <summary>About how many operations an HDL simulator evaluates for each sample.</summary>
    public static int CountEvaluations(Core core) => core.Interval * (FrameEvaluations + CountEvaluations(core.Logic));

    /// <summary>About how many operations an HDL simulator evaluates for each clock of some logic.</summary>
    public static int CountEvaluations(Logic logic) => (int)logic.Nets.Sum(EvaluationsOf);

    /// <summary>How far a kind of bench goes round the core's long delays.</summary>
    public LapPlan PlanLaps(Bench kind)
    {
        int budget = kind switch
        {
            Bench.Short => NetlistLapBudget,
            Bench.Fresh => ThoroughEveryTapBudget,
            _ => EveryTapBudget,
        };
        return LapPlan.For(core.LapSamples, budget / evaluations);
    }

    /// <summary>Returns the stimuli in the order in which they are sent.</summary>
    /// <param name="kind">
    /// A fresh bench lengthens the worst cases, and adds a long input where the short ones, which keep a delivered
    /// bench small, never saturate.
    /// </param>
    /// <param name="recording">The user's own samples, to run as well.</param>
    public ImmutableArray<Stimulus> Choose(Bench kind, Stimulus? recording)
    {
        List<Stimulus> stimuli = kind == Bench.Short ? ForNetlist() : ForSource(isThorough: kind == Bench.Fresh);
        int missing = PlanLaps(kind).MinSamples - stimuli.Sum(stimulus => stimulus.Samples.Length);
        if (missing > 0)
        {
            stimuli.Add(RoundTheDelays(missing));
        }

        if (recording is not null)
        {
            int length = Math.Min(MaxRecordingLength, MaxRecordingClocks / core.Interval);
            stimuli.Add(recording with { Samples = [.. recording.Samples.Take(length)] });
        }

        return [.. stimuli, .. core.Chain.Front.SelectMany(kernel => kernel.FinalStimuli)];
    }

    /// <summary>An HDL simulator adds bit by bit, and multiplies by adding once for each set bit.</summary>
    private static double EvaluationsOf(Net net)
    {
        double oneAddition = Math.Max(net.Bits / TypicalNetBits, 1);
        return net switch
        {
            { Macro: { } macro } => macro.Evaluations,
            { Gate: Gate.Register } => 0.5,
            { Gate: Gate.Multiply, B.Net.Gate: Gate.Constant } => oneAddition
                * (double)BigInteger.PopCount(net.B.Range.Max),
            { Gate: Gate.Multiply } => oneAddition * (net.B.Bits / 2.0),
            _ => oneAddition,
        };
    }

    private List<Stimulus> ForSource(bool isThorough)
    {
        int length = Math.Clamp(UsualBudget / evaluations, MinLength, MaxLength);
        int innerLength = length * (isThorough ? ThoroughInnerWorstCases : InnerWorstCases);
        List<Stimulus> stimuli = [.. new Stimuli(filter, length).Unflushed(innerLength)];

        if (Taps > length)
        {
            stimuli.Add(EveryTap(isThorough ? ThoroughEveryTapBudget : EveryTapBudget));
        }

        if (isThorough && filter.Proof.Horizon > Math.Max(length, 2 * Taps) && !Saturates(stimuli))
        {
            int longLength = Math.Max(LongInputBudget / evaluations, length);
            stimuli.Add(new Stimuli(filter, longLength).WorstCaseOfOutput());
        }

        return stimuli;
    }

    /// <summary>A netlist is simulated a cell at a time, so it gets only the two inputs that stir the most.</summary>
    private List<Stimulus> ForNetlist()
    {
        var stimuli = new Stimuli(filter, Math.Clamp(UsualBudget / evaluations, MinLength, MaxNetlistLength));
        return
        [
            stimuli.WorstCaseOfOutput(),
            stimuli.Unflushed(0).First(stimulus => stimulus.Name == Stimuli.FullScale),
        ];
    }

    /// <summary>
    /// Full-scale samples with the signs of the impulse response ahead of the graph. However long that is, each of its
    /// taps must reach the output, as far as a simulator can get in a few minutes.
    /// </summary>
    private Stimulus EveryTap(int budget)
    {
        ValueRange range = filter.Datapath.InputRange;
        IEnumerable<int> samples = filter
            .Datapath.Input.Response.Head.Take(Math.Min(Taps, budget / evaluations))
            .Reverse()
            .Select(tap => (int)(tap < 0 ? range.Min : range.Max));
        return new("every tap", [.. samples]);
    }

    /// <summary>Loud noise, in which a word from the wrong place of a delay shows at once.</summary>
    private Stimulus RoundTheDelays(int length)
    {
        var random = new Random(Seed);
        int peak = Math.Max((int)filter.Datapath.InputRange.Max / 2, 1);
        return new("round the delays", [.. Enumerable.Range(0, length).Select(_ => random.Next(-peak, peak + 1))]);
    }

    private bool Saturates(List<Stimulus> stimuli)
    {
        ChainSimulator simulator = filter.Start();
        simulator.Filter(stimuli.SelectMany(stimulus => stimulus.Samples));
        return simulator.Saturations > 0;
    }
}
