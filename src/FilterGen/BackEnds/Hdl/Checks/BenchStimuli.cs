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
/// <param name="evaluations">The result of <see cref="CountEvaluations"/> for that core.</param>
internal sealed class BenchStimuli(FixedPointFilter filter, Core core, int evaluations)
{
    // These are budgets of evaluations for one stimulus.
    private const int UsualBudget = 20_000;
    private const int LongInputBudget = 500_000;
    private const int EveryTapBudget = 8_000_000;
    private const int ThoroughEveryTapBudget = 64_000_000;

    private const int MinLength = 16;
    private const int MaxLength = 512;
    private const int MaxNetlistLength = 64;
    private const int MaxRecordingLength = 20_000;
    private const int MaxRecordingClocks = 500_000;

    // The worst cases of inner values take so many times the length of one stimulus.
    private const int InnerWorstCases = 3;
    private const int ThoroughInnerWorstCases = 16;

    private const int FrameEvaluations = 3;
    private const double TypicalNetBits = 24;

    /// <summary>About how many operations an HDL simulator evaluates for each sample.</summary>
    public static int CountEvaluations(Core core) =>
        core.Interval * (FrameEvaluations + (int)core.Logic.Nets.Sum(EvaluationsOf));

    /// <summary>Returns the stimuli in the order in which they are sent.</summary>
    /// <param name="kind">
    /// A fresh bench lengthens the worst cases, and adds a long input where the short ones, which keep a delivered
    /// bench small, never saturate.
    /// </param>
    /// <param name="recording">The user's own samples, to run as well.</param>
    public ImmutableArray<Stimulus> Choose(Bench kind, Stimulus? recording)
    {
        List<Stimulus> stimuli = kind == Bench.Short ? ForNetlist() : ForSource(isThorough: kind == Bench.Fresh);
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

        int taps = filter.Datapath.Input.Response.Head.Length;
        if (taps > length)
        {
            stimuli.Add(EveryTap(isThorough ? ThoroughEveryTapBudget : EveryTapBudget));
        }

        if (isThorough && filter.Proof.Horizon > Math.Max(length, 2 * taps) && !Saturates(stimuli))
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
        ValueRange range = filter.Datapath.SampleRange;
        IEnumerable<int> samples = filter
            .Datapath.Input.Response.Head.Take(budget / evaluations)
            .Reverse()
            .Select(tap => (int)(tap < 0 ? range.Min : range.Max));
        return new("every tap", [.. samples]);
    }

    private bool Saturates(List<Stimulus> stimuli)
    {
        ChainSimulator simulator = filter.Start();
        simulator.Filter(stimuli.SelectMany(stimulus => stimulus.Samples));
        return simulator.Saturations > 0;
    }
}
