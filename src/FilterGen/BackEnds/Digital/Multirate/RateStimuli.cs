using FilterGen.BackEnds.Digital.Checks;
using FilterGen.Design.Rates;
using FilterGen.FixedPoint.Graph;
using FilterGen.FixedPoint.Multirate;
using FilterGen.FixedPoint.RateKernels;
using FilterGen.Verification;

namespace FilterGen.BackEnds.Digital.Multirate;

/// <summary>
/// The inputs that a chain with changes of rate is tested with. They are the same on every run. For a PDM stream they
/// are 1 and -1, in whole bytes.
/// </summary>
internal sealed class RateStimuli
{
    /// <summary>Noise in the band that the filter passes, where white noise would leave a decimator quiet.</summary>
    public const string Busy = "busy signal";

    /// <summary>The samples at the lower rate in a noise that is not cut short, once the chain has filled.</summary>
    public const int NoiseSamples = 1 << 13;

    private const int Seed = 20261225;
    private const int BitsInAByte = 8;

    // In samples at the lower rate.
    private const int MinLength = 48;

    private const int MinWorstCaseLength = 8;

    // A response has rung out at the first share of its peak. At the second it is far under the LSB of any word.
    private const double RungShare = 1e-3;
    private const double SettledShare = 1e-14;

    // The test tone, as a share of the lower rate. No short period fits it.
    private const double ToneShare = 0.0213;

    private readonly RateChain _chain;
    private readonly Equivalent _linear;
    private readonly int _longest;
    private readonly int _min;
    private readonly int _max;
    private readonly double _passedHz;
    private readonly double _lift = 1;

    /// <param name="chain">The kernels.</param>
    /// <param name="longest">
    /// A limit on the length of each input and of its output, for slow simulators. Worst cases, the steps and the
    /// silence may take up to four times as much.
    /// </param>
    public RateStimuli(RateChain chain, int longest)
        : this(chain, chain.ToLinear(), longest) { }

    /// <summary>With a design, the busy signal lies in its passband, and allows for its gain.</summary>
    public RateStimuli(MultirateDatapath datapath, int longest)
        : this(datapath.Chain, datapath.Quantised, longest)
    {
        bool passesLows = datapath.Design.At(0).MagnitudeDb > datapath.Design.GainDb - 6;
        _passedHz = passesLows ? 0 : datapath.Design.FindPassbandCentreHz();
        _lift = Math.Max(datapath.Design.At(_passedHz).Gain.Magnitude, 1);
    }

    private RateStimuli(RateChain chain, Equivalent linear, int longest)
    {
        _chain = chain;
        _linear = linear;
        _longest = (int)Math.Clamp((long)longest * linear.Rate.Down / linear.Rate.Up, 2, Math.Max(longest, 2));
        _min = (int)chain.Input.Range.Min;
        _max = (int)chain.Input.Range.Max;
    }

    /// <summary>How many inputs fill the chain, or let its response ring out. It may exceed the limit.</summary>
    public long FillLength => CountInputsToDecay(RungShare);

    /// <summary>How many inputs it takes until no trace of an earlier one is left. It may exceed the limit.</summary>
    public long SettlingLength => CountInputsToDecay(SettledShare / _lift);

    /// <summary>The inputs for each sample at the lower rate, rounded up.</summary>
    public int Stride => (_linear.Rate.Down + _linear.Rate.Up - 1) / _linear.Rate.Up;

    private int RingingLength => Limited(Math.Max(FillLength + Stride, MinLength * Stride));

    private int NoiseLength => Limited(FillLength + ((long)NoiseSamples * Stride));

    /// <summary>Every input that lies within the input's width.</summary>
    /// <param name="innerSamples">How many samples, at the higher rate, the inner values' worst cases share.</param>
    public IEnumerable<Stimulus> All(int innerSamples)
    {
        int ringing = RingingLength;
        yield return Make("impulse", ringing, n => n == 0 ? _max : Rest(n + 1));
        yield return Make("step", 2 * ringing, n => n < ringing ? _max : _min);
        yield return WhiteNoise();
        yield return BusySignal();
        yield return FullScale(Stimuli.FullScale, Limited(4L * ringing));
        yield return Sine(Limited(4L * ringing));
        yield return WorstCaseOfOutput();
        foreach (Stimulus inner in WorstCasesOfInnerValues(innerSamples))
        {
            yield return inner;
        }

        yield return Silence();
    }

    /// <summary>The worst case of the output's heaviest phase, once in each polarity.</summary>
    public Stimulus WorstCaseOfOutput() => WorstCase("the output", _linear, _longest);

    /// <summary>
    /// A worst case, and then zeros until the output should have settled. PDM has no zero, so it idles at 1, -1, 1, -1.
    /// </summary>
    public Stimulus Silence()
    {
        ImmutableArray<int> worst = WorstCaseOfOutput().Samples;
        int loud = (worst.Length + 1) / 2;
        long settling = SettlingLength + (MinLength * Stride);
        return Make(Stimuli.Silence, loud + (int)Math.Min(settling, 3L * _longest), n => n < loud ? worst[n] : Rest(n));
    }

    /// <summary>The input for some levels, which are shares of full scale. PDM is modulated with them.</summary>
    public ImmutableArray<int> Encode(IEnumerable<double> levels) =>
        _chain.IsPdm
            ? [.. SigmaDelta.Modulate(levels)]
            : [.. levels.Select(level => (int)Math.Clamp(Math.Round(level * -(double)_min), _min, _max))];

    /// <summary>Samples that fill the word which carries the input; none where the input fills it already.</summary>
    /// <param name="wordBits">At most 32.</param>
    public IEnumerable<Stimulus> BeyondWidth(int wordBits)
    {
        if (_chain.IsPdm || wordBits <= _chain.InputBits)
        {
            return [];
        }

        var random = new Random(Seed);
        ValueRange word = ValueRange.OfBits(wordBits);
        int[] edges = [(int)word.Min, (int)word.Max, _min - 1, _max + 1];
        int Next() => (int)random.NextInt64((long)word.Min, (long)word.Max) >> random.Next(wordBits);
        return [Make("beyond the width", RingingLength, n => n % 3 == 0 ? edges[random.Next(edges.Length)] : Next())];
    }

    /// <summary>An input that fills the chain twice, where the others are too short for that; otherwise none.</summary>
    public IEnumerable<Stimulus> RoundEveryRing()
    {
        long taps = (_linear.Order / _linear.Rate.Up) + 1;
        int length = (int)((2 * taps) + (4 * Stride));
        return length > _longest ? [FullScale("round every ring", length)] : [];
    }

    private long CountInputsToDecay(double share) =>
        (long)Math.Min(Math.Max(_linear.CountSamplesToDecay(share), _linear.Order) / _linear.Rate.Up, int.MaxValue) + 1;

    private int Limited(long length) => (int)Math.Min(length, _longest);

    private int Rest(int n) => _chain.IsPdm ? 1 - (2 * (n % 2)) : 0;

    private Stimulus Make(string name, int length, Func<int, int> sample) =>
        new(name, [.. Enumerable.Range(0, Padded(length)).Select(n => n < length ? sample(n) : Rest(n))]);

    private int Padded(int length) => _chain.IsPdm ? (length + BitsInAByte - 1) / BitsInAByte * BitsInAByte : length;

    /// <summary>A signal whose levels, from -1 to 1, seldom saturate the output.</summary>
    private Stimulus Signal(string name, int length, Func<int, double> level)
    {
        // However much the filter lifts it, it must still move the input's lowest bit.
        double least = Math.ScaleB(1, 2 - _chain.InputBits);
        double peak = Math.Max(SigmaDelta.MaxLevel / _lift, _chain.IsPdm ? 0 : least);
        return new(name, Encode(Enumerable.Range(0, Padded(length)).Select(n => peak * level(n))));
    }

    private Stimulus Sine(int length)
    {
        double hertz = _passedHz + (ToneShare * Math.Min(_linear.InputRate, _linear.OutputRate));
        string name = _chain.IsPdm ? "sigma-delta sine" : "sine";
        return Signal(name, length, n => double.CosPi(2 * hertz * n / _linear.InputRate));
    }

    /// <summary>It peaks at a quarter of full scale, but for PDM, whose bits are simply random.</summary>
    private Stimulus WhiteNoise()
    {
        var random = new Random(Seed);
        int Next() => _chain.IsPdm ? (2 * random.Next(2)) - 1 : (int)Math.Round((random.NextDouble() - 0.5) * _max / 2);
        return Make(Stimuli.Noise, NoiseLength, _ => Next());
    }

    /// <summary>Levels that last for a sample at the lower rate, on a carrier, with a little white noise.</summary>
    private Stimulus BusySignal()
    {
        var random = new Random(Seed + 1);
        int stride = Stride;
        double held = 0;
        double Next() => (2 * random.NextDouble()) - 1;
        double Level(int n)
        {
            held = n % stride == 0 ? Next() : held;
            double carrier = _passedHz == 0 ? 1 : double.CosPi(2 * _passedHz * n / _linear.InputRate);
            return (0.9 * held * carrier) + (0.1 * Next());
        }

        return Signal(Busy, NoiseLength, Level);
    }

    /// <summary>Runs near either limit, long enough to come through a decimator.</summary>
    private Stimulus FullScale(string name, int length)
    {
        var random = new Random(Seed + 2);
        int stride = Stride;
        int limit = _max;
        int Next()
        {
            limit = random.Next(2 * stride) == 0 ? _min + _max - limit : limit;
            return (int)Math.Round(limit * (1 - (random.NextDouble() / 8)));
        }

        return Make(name, length, _ => Next());
    }

    private IEnumerable<Stimulus> WorstCasesOfInnerValues(int sharedSamples)
    {
        (string Name, Equivalent Response)[] values = [.. InnerResponses.Of(_chain)];
        long inputs = Math.Min(sharedSamples, (long)sharedSamples * _linear.Rate.Down / _linear.Rate.Up);
        int each = Limited(Math.Max(inputs / Math.Max(2 * values.Length, 1), MinWorstCaseLength));
        return values.Select(value => WorstCase(value.Name, value.Response, each));
    }

    /// <summary>Some rest follows, so that the value reaches the output.</summary>
    private Stimulus WorstCase(string value, Equivalent response, int longest)
    {
        List<int> worst = new RateWorstCase(response).BothWays(_chain.Input.Range, longest);
        int length = worst.Count + Math.Min(2 * Stride, longest);
        return Make($"worst case of {value}", length, n => n < worst.Count ? worst[n] : Rest(n));
    }
}
