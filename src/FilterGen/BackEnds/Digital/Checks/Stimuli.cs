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
    private const int MinLength = 64;
    private const int MinNoiseLength = 1 << 14;
    private const int MinWorstCaseLength = 8;

    // A filter with more gain than this gets a quiet input too, since the others may do little but saturate it.
    private const double LoudDb = 6;

    // Each horizon of the proof shrinks what is left of a response by so many powers of ten.
    private const int DecadesInAHorizon = 3;

    private readonly int _min = (int)filter.Datapath.InputRange.Min;
    private readonly int _max = (int)filter.Datapath.InputRange.Max;

    /// <summary>How long the filter rings, within the limits on an input's length.</summary>
    private int RingingLength => (int)Math.Min(Math.Max(filter.Proof.Horizon, MinLength), longest);

    /// <summary>Every input, each followed by the zeros that bring it out of a delay line.</summary>
    /// <param name="innerSamples">How many samples the worst cases of the inner nodes share.</param>
    public IEnumerable<Stimulus> All(int innerSamples) => Unflushed(innerSamples).Select(Flushed);

    /// <summary>An input followed by the zeros that bring it out of a delay line.</summary>
    public Stimulus Flushed(Stimulus stimulus) =>
        stimulus with
        {
            Samples = [.. stimulus.Samples, .. new int[filter.Chain.Delay]],
        };

    /// <summary>Every input without those zeros, for a bench that runs the inputs one after another.</summary>
    /// <inheritdoc cref="All" path="/param"/>
    public IEnumerable<Stimulus> Unflushed(int innerSamples)
    {
        var random = new Random(Seed);
        int ringing = RingingLength;
        int noiseLength = (int)Math.Min(Math.Max(2L * filter.Proof.Horizon, MinNoiseLength), longest);
        yield return Make("impulse", ringing, n => n == 0 ? _max : 0);
        yield return Make("step", 2 * ringing, n => n < ringing ? _max : _min);
        yield return Make(Noise, noiseLength, _ => NextNoise(random, _max));
        yield return Make(FullScale, noiseLength, _ => NearFullScale(random));
        yield return Sweep(noiseLength);
        if (filter.Design.FindPeakDb() > LoudDb)
        {
            int peak = (int)Math.Ceiling(_max / 2.0 / Math.Pow(10, filter.Design.FindPeakDb() / 20));
            yield return Make(Quiet, noiseLength, _ => random.Next(-peak, peak + 1));
        }

        Stimulus hardest = WorstCaseOfOutput();
        yield return hardest;
        foreach (Stimulus inner in WorstCasesOfInnerNodes(innerSamples))
        {
            yield return inner;
        }

        foreach (Stimulus ofFront in WorstCasesOfFront())
        {
            yield return ofFront;
        }

        // The silence follows a worst case, since a short burst would hardly stir a narrow filter.
        int zeros = (int)Math.Min(SettlingSamples() + MinLength, 3L * longest);
        yield return new(Silence, [.. hardest.Samples.Take(hardest.Samples.Length / 2), .. new int[zeros]]);
    }

    /// <summary>The output's worst case once in each polarity, to reach both limits of the output.</summary>
    public Stimulus WorstCaseOfOutput()
    {
        ImmutableArray<int> worst = WorstCases.Of(filter, [filter.Datapath.LinearOutput], RingingLength).Single();
        return new("worst case of the output", [.. worst, .. worst.Select(sample => ~sample)]);
    }

    /// <summary>
    /// An input that goes twice round every ring, where the others are cut too short for that; otherwise none.
    /// </summary>
    public IEnumerable<Stimulus> RoundEveryRing()
    {
        int length = (2 * (filter.Chain.FillSamples - filter.Chain.Delay)) + MinLength;
        var random = new Random(Seed);
        return length > longest ? [Flushed(Make("round every ring", length, _ => NearFullScale(random)))] : [];
    }

    /// <summary>White noise that peaks at a quarter of the greatest input, or at one LSB if that is more.</summary>
    public static int NextNoise(Random random, int maxInput) =>
        (int)Math.Round((random.NextDouble() - 0.5) * Math.Max(maxInput / 2.0, 2));

    private static Stimulus Make(string name, int length, Func<int, int> sample) =>
        new(name, [.. Enumerable.Range(0, length).Select(sample)]);

    /// <summary>The two limits alone would leave the rounding errors of short coefficients far from even.</summary>
    private int NearFullScale(Random random)
    {
        int limit = random.Next(2) == 0 ? _min : _max;
        return (int)(limit * (1 - (random.NextDouble() / 8)));
    }

    /// <summary>
    /// A sine whose frequency rises exponentially from one cycle in the whole input to half the sample rate.
    /// </summary>
    private Stimulus Sweep(int length)
    {
        double growth = Math.Log(length / 2.0);
        double HalfTurns(int n) => 2 * (Math.Exp(growth * n / length) - 1) / growth;

        return Make("sweep", length, n => (int)Math.Round(0.9 * _max * double.SinPi(HalfTurns(n))));
    }

    private IEnumerable<Stimulus> WorstCasesOfInnerNodes(int sharedSamples)
    {
        int[] nodes = WorstCases.Sums(filter.Datapath);
        string[] names = filter.Datapath.NodeNames();
        int share = sharedSamples / Math.Max(nodes.Length, 1);
        int length = Math.Min(RingingLength, Math.Max(share, MinWorstCaseLength));
        return nodes.Zip(WorstCases.Of(filter, nodes, length), (node, samples) =>
            new Stimulus($"worst case of {names[node]}", samples)
        );
    }

    /// <summary>The worst case of what each kernel in front gives to another.</summary>
    private IEnumerable<Stimulus> WorstCasesOfFront() =>
        filter
            .Chain.Front.Select(kernel => kernel.Input)
            .Where(signal => !signal.IsSample)
            .Select(signal => new Stimulus(
                $"worst case of {signal.Name}",
                WorstCases.For(filter.Datapath.InputRange, [.. signal.Response.Head.Take(longest)])
            ));

    /// <summary>
    /// About how much silence brings the output to zero. The linear response must first fall under the gap between the
    /// error bound and the output's step.
    /// </summary>
    private double SettlingSamples()
    {
        double peak = filter.Proof.SignalPeak(filter.Datapath.LinearOutput);
        double gap = filter.Datapath.OutputStep - filter.Proof.ErrorBoundLsb;
        double horizons = Math.Ceiling(Math.Log10(peak / gap) / DecadesInAHorizon);
        return filter.Proof.Horizon * Math.Max(1, horizons);
    }
}
