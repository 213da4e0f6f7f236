using FilterGen.BackEnds.Digital.Checks;
using FilterGen.FixedPoint.Graph;
using FilterGen.FixedPoint.Multirate;
using FilterGen.FixedPoint.RateKernels;
using FilterGen.Numerics;
using FilterGen.Verification;

namespace FilterGen.BackEnds.Digital.Multirate;

/// <summary>
/// Runs the simulator of a chain with changes of rate on the <see cref="RateStimuli"/>, and checks each guarantee on
/// what comes out.
/// </summary>
internal static class RateChecks
{
    // In samples at the higher rate. It holds the longest equivalent filter.
    private const int DefaultMaxLength = 1 << 19;

    // The worst cases of the inner values share as many samples as this many inputs have.
    private const int InputsForInnerValues = 2;

    /// <param name="datapath">The chain.</param>
    /// <param name="longest">A limit on the length of each input and of its output.</param>
    public static GuaranteeResults Run(MultirateDatapath datapath, int longest = DefaultMaxLength)
    {
        RateChain chain = datapath.Chain;
        var stimuli = new RateStimuli(datapath, longest);
        RateRun[] runs =
        [
            .. stimuli
                .All(InputsForInnerValues * longest)
                .AsParallel()
                .AsOrdered()
                .Select(stimulus => RateRun.Of(chain, datapath.Quantised, stimulus)),
        ];
        NoiseFigures noise = RateNoise.Measure(datapath, runs, stimuli.FillLength);
        ImmutableArray<ValueRange> seen = Verdicts.Union(runs.Select(run => run.Seen));
        double minReach = FindLeastReach(chain, seen);
        RateRun worst = runs.MaxBy(run => run.PeakError)!;
        long longestSine = Math.Min(2L * longest, 2L * longest * chain.Rate.Down / chain.Rate.Up);
        ImmutableArray<Check> checks =
        [
            Verdicts.Response(datapath.Response),
            Verdicts.Noise(noise, datapath.Limits.MaxNoiseLsb, datapath.Proof.NoiseLsb, datapath.Proof.ErrorBoundLsb),
            Verdicts.Overflow(chain.Values.Select(value => value.Range), seen, DescribeRanges(chain, runs, minReach)),
            Verdicts.ErrorBound(datapath.Proof.ErrorBoundLsb, worst.PeakError, worst.Name),
            RateSilence.Run(datapath, runs.Single(run => run.Name == Stimuli.Silence), stimuli.SettlingLength),
            new RateDesignCheck(datapath, new(datapath, stimuli), longestSine).Run(),
        ];
        return new(checks, noise, seen, minReach);
    }

    /// <summary>Compares a follower's simulator with its leader's.</summary>
    public static Check SameBits(RateChain own, MultirateDatapath leader, string leaderName) =>
        SameBitsCheck.Run(
            new RateStimuli(leader, SameBitsCheck.LongestInput).All(SameBitsCheck.LongestInput),
            samples => own.Start().Filter(samples.AsSpan()),
            samples => leader.Chain.Start().Filter(samples.AsSpan()),
            leaderName
        );

    /// <summary>
    /// The least share of its range that a kernel's output reached. Each range allows for any input of that kernel, and
    /// those before it cannot give every one.
    /// </summary>
    private static double FindLeastReach(RateChain chain, ImmutableArray<ValueRange> seen)
    {
        double least = 1;
        int values = 0;
        foreach (RateKernel kernel in chain.Kernels)
        {
            values += kernel.Values.Count() + 1;
            double range = kernel.Output.Range.Magnitude;
            least = range == 0 ? least : Math.Min(least, seen[values - 1].Magnitude / range);
        }

        return least;
    }

    private static string DescribeRanges(RateChain chain, RateRun[] runs, double minReach)
    {
        string wrapping = chain.Kernels.Any(kernel => kernel is CicKernel)
            ? " (a CIC filter's integrators and combs wrap on purpose, and its result is exact)"
            : "";
        string samples = Quantity.Count(runs.Sum(run => run.Input.Samples.Length), "test sample");
        return Invariant($" for every input{wrapping}; {samples} drive each step's output to ")
            + Invariant($"{Math.Floor(100 * minReach)}% or more of its range, and no value beyond its own");
    }
}
