using FilterGen.FixedPoint.Guarantees;
using FilterGen.Verification;

namespace FilterGen.BackEnds.Digital.Checks;

/// <summary>The inputs that a datapath is tested with. They are the same on every run.</summary>
/// <param name="filter">The datapath.</param>
/// <param name="longest">A limit on each input's length, for slow simulators.</param>
internal sealed class Stimuli(FixedPointFilter filter, int longest)
{
    public const string Noise = "noise";
    public const string FullScale = "full-scale";
    public const string Quiet = "quiet noise";
    public const string Silence = "silence";

    private const int Seed = 20261221;
    private const int Shortest = 64;
    private const int ShortestWorstCase = 8;

    private readonly int _min = (int)filter.Datapath.SampleRange.Min;
    private readonly int _max = (int)filter.Datapath.SampleRange.Max;

    /// <summary>
    /// About how much silence brings the output to zero. Each horizon shrinks what is left of the linear response a
    /// thousand times, and it must end up smaller than the gap between the error bound and the output's step.
    /// </summary>
    private double SettlingSamples =>
        filter.Proof.Horizon
        * Math.Max(
            1,
            Math.Ceiling(
                Math.Log10(
                    filter.Proof.SignalPeak(filter.Datapath.LinearOutput)
                        / (filter.Datapath.OutputStep - filter.Proof.ErrorBoundLsb)
                ) / 3
            )
        );

    private int Ringing => (int)Math.Min(Math.Max(filter.Proof.Horizon, Shortest), longest);

    /// <param name="innerSamples">How many samples the worst cases of the inner nodes share.</param>
    /// <returns>Each is followed by the silence that brings it out of a delay line.</returns>
    public IEnumerable<Stimulus> All(int innerSamples) => Unflushed(innerSamples).Select(Flushed);

    public Stimulus Flushed(Stimulus stimulus) =>
        stimulus with
        {
            Samples = [.. stimulus.Samples, .. new int[filter.Chain.Delay]],
        };

    /// <summary>The same for inputs that follow each other, of which only the last needs that.</summary>
    public IEnumerable<Stimulus> Unflushed(int innerSamples)
    {
        var random = new Random(Seed);
        int ringing = Ringing,
            noisy = (int)Math.Min(Math.Max(2L * filter.Proof.Horizon, 1 << 14), longest);
        int Extreme(int _) => random.Next(2) == 0 ? _min : _max;

        yield return Make("impulse", ringing, n => n == 0 ? _max : 0);
        yield return Make("step", 2 * ringing, n => n < ringing ? _max : _min);
        yield return Make(Noise, noisy, _ => (int)Math.Round((random.NextDouble() - 0.5) * _max / 2));

        // Two levels alone would leave the rounding errors of short coefficients far from even.
        yield return Make(FullScale, noisy, n => (int)(Extreme(n) * (1 - (random.NextDouble() / 8))));
        yield return Sweep(noisy);
        if (filter.Design.PeakDb > 6)
        {
            // The other inputs may do little but saturate.
            int peak = (int)Math.Ceiling(_max / 2.0 / Math.Pow(10, filter.Design.PeakDb / 20));
            yield return Make(Quiet, noisy, _ => random.Next(-peak, peak + 1));
        }

        Stimulus hardest = WorstCaseOfOutput();
        yield return hardest;
        (int[] nodes, string[] names) = (WorstCases.Sums(filter.Datapath), filter.Datapath.PartNames());
        foreach (
            (int node, ImmutableArray<int> samples) in nodes.Zip(
                WorstCases.Of(
                    filter,
                    nodes,
                    Math.Min(ringing, Math.Max(innerSamples / Math.Max(nodes.Length, 1), ShortestWorstCase))
                )
            )
        )
        {
            yield return new($"worst case of {names[node]}", samples);
        }

        // A short burst would hardly stir a narrow filter.
        yield return new(
            Silence,
            [
                .. hardest.Samples.Take(hardest.Samples.Length / 2),
                .. new int[(int)Math.Min(SettlingSamples + Shortest, 3L * longest)],
            ]
        );
    }

    /// <summary>Once in each polarity, to reach both limits of the output.</summary>
    public Stimulus WorstCaseOfOutput()
    {
        ImmutableArray<int> worst = WorstCases.Of(filter, [filter.Datapath.LinearOutput], Ringing).Single();
        return new("worst case of the output", [.. worst, .. worst.Select(sample => ~sample)]);
    }

    private static Stimulus Make(string name, int length, Func<int, int> sample) =>
        new(name, [.. Enumerable.Range(0, length).Select(sample)]);

    /// <summary>
    /// A sine whose frequency rises exponentially from one cycle in the whole input to half the sample rate.
    /// </summary>
    private Stimulus Sweep(int length)
    {
        double growth = Math.Log(length / 2.0);
        return Make("sweep", length, n =>
            (int)Math.Round(0.9 * _max * double.SinPi(2 * (Math.Exp(growth * n / length) - 1) / growth))
        );
    }
}
