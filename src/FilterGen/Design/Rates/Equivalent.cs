using System.Numerics;
using FilterGen.Design.Digital;
using FilterGen.Numerics;

namespace FilterGen.Design.Rates;

/// <summary>
/// The one filter h that stands for stages at several rates. With their factors L and M in lowest terms, it runs at L
/// times the input's rate, and the stages give upfirdn(L h, x, L, M).
/// </summary>
/// <remarks>
/// By the noble identities, all the zeros may be put in first, and all the samples dropped last. Each stage's H(z) then
/// becomes H(z^k), where k is the product of the earlier Downs and the later Ups. That needs each Down to share no
/// factor with a later Up. Where the two products share a factor g, h is every g-th term of the result, times g.
/// </remarks>
internal sealed record Equivalent : DigitalFilter
{
    // A recursive filter's response is followed until it has fallen to this share, but for no more than so many terms.
    private const double FadedShare = 1e-7;
    private const int MaxTerms = 1 << 22;

    // A numerical slope is taken over this share of a ripple.
    private const double SlopeStep = 1e-5;

    // The stages' factors before they are reduced, and the k of each stage.
    private readonly RateChange _product;
    private readonly ImmutableArray<int> _stretches;

    private readonly Lazy<ImmutableArray<double>> _impulseResponse;

    public Equivalent(ImmutableArray<RatedFilter> stages)
        : base(stages[0].InputRate * RateChange.Product(stages.Select(stage => stage.Rate)).Reduced.Up)
    {
        int Stretch(int index) =>
            RateChange.Product(stages[..index].Select(stage => stage.Rate)).Down
            * RateChange.Product(stages[(index + 1)..].Select(stage => stage.Rate)).Up;

        Stages = stages;
        _product = RateChange.Product(stages.Select(stage => stage.Rate));
        CommonFactor = _product.CommonFactor;
        _stretches = [.. Enumerable.Range(0, stages.Length).Select(Stretch)];
        _impulseResponse = new(FollowImpulse);
        IsFinite = stages.All(stage => stage.Filter is Fir or Boxcar or Cic);
        HasLinearPhase = stages.All(stage => stage.Filter is Fir { Symmetry: not 0 } or Boxcar or Cic);
        HasLinearPhase &= StretchedOrder % CommonFactor == 0;
    }

    public ImmutableArray<RatedFilter> Stages { get; }

    /// <summary>L and M.</summary>
    public RateChange Rate => _product.Reduced;

    public double InputRate => Stages[0].InputRate;

    public double OutputRate => Stages[^1].OutputRate;

    /// <summary>Whether no stage is recursive, so that h is a list of taps.</summary>
    public bool IsFinite { get; }

    public bool HasLinearPhase { get; }

    /// <summary>The factor that the product of the Ups shares with that of the Downs.</summary>
    public int CommonFactor { get; }

    /// <summary>Whether h rings for so long that <see cref="ImpulseResponse"/> ends before it has died away.</summary>
    public bool IsCut => CountTerms() * CommonFactor > MaxTerms;

    /// <summary>The terms of h: all of them if it is finite, and otherwise until they have all but died away.</summary>
    public ImmutableArray<double> ImpulseResponse => _impulseResponse.Value;

    /// <summary>A finite h is one FIR filter. A recursive one has no form but its <see cref="Stages"/>.</summary>
    public override ImmutableArray<DigitalFilter> Parts => IsFinite ? [new Fir(ImpulseResponse, SampleRate)] : [this];

    public override string Convention =>
        Invariant($"y = upfirdn({Rate.Up} h, x, {Rate.Up}, {Rate.Down}), where h is the equivalent filter");

    public override int Order => (int)Math.Min(StretchedOrder / CommonFactor, int.MaxValue);

    private long StretchedOrder =>
        Stages.Zip(_stretches, (stage, k) => (long)k * (stage.Filter.Order + stage.Filter.Delay)).Sum();

    public override Equivalent Scaled(double gain) =>
        new(Stages.SetItem(Stages.Length - 1, Stages[^1] with { Filter = Stages[^1].Filter.Scaled(gain) }));

    public override double SumImpulseMagnitudes() => ImpulseResponse.Sum(Math.Abs);

    /// <summary>
    /// The gain of the worst-case input. Each output takes only every L-th term of L h. Where h is cut, this counts
    /// only the terms that are left.
    /// </summary>
    public double FindWorstCaseGain() => Rate.Up * Sums.HeaviestPhase(ImpulseResponse, Rate.Up);

    /// <summary>The ratio of the output's power to that of a white input; where h is cut, a bound on that.</summary>
    public double FindNoiseGain() =>
        IsCut
            ? Stages.Aggregate(1.0, (gain, stage) =>
                gain * Math.Pow(stage.Rate.Up * stage.Filter.SumImpulseMagnitudes(), 2)
            )
            : Rate.Up * ImpulseResponse.Sum(term => term * term);

    public override double CountSamplesToDecay(double share) =>
        Stages.Zip(_stretches, (stage, k) => k * stage.Filter.CountSamplesToDecay(share)).Sum() / CommonFactor;

    public override ResponsePoint At(double hertz)
    {
        if (CommonFactor == 1)
        {
            return ProductAt(hertz);
        }

        Complex gain = FoldedGainAt(hertz);
        double seconds = HasLinearPhase ? Order / 2.0 / SampleRate : MeasureDelay(hertz);
        return new(hertz, 20 * Math.Log10(gain.Magnitude), gain.Phase, seconds);
    }

    /// <summary>Runs h itself, at its own rate.</summary>
    public override Func<double, double> Start()
    {
        Func<double, double>[] filters = [.. Stages.Zip(_stretches, (stage, k) => StartStretched(stage.Filter, k))];
        double ThroughAll(double input) => filters.Aggregate(input, (value, filter) => filter(value));

        return input =>
        {
            double output = CommonFactor * ThroughAll(input);
            for (int dropped = 1; dropped < CommonFactor; dropped++)
            {
                ThroughAll(0);
            }

            return output;
        };
    }

    /// <summary>
    /// Runs the stages, each at its own rate, from rest. The function takes a block of inputs, and gives the outputs
    /// that are then due.
    /// </summary>
    public Func<IEnumerable<double>, List<double>> StartStages()
    {
        Action<double, List<double>>[] stages = [.. Stages.Select(stage => stage.Start())];
        return block => stages.Aggregate(block.ToList(), Pass);

        static List<double> Pass(List<double> inputs, Action<double, List<double>> stage)
        {
            List<double> outputs = [];
            inputs.ForEach(input => stage(input, outputs));
            return outputs;
        }
    }

    /// <summary>Every frequency of h's axis at which a stage acts as it does at one of these on its own.</summary>
    public IEnumerable<double> ImagesOf(int stage, IEnumerable<double> frequencies)
    {
        double period = Stages[stage].Filter.SampleRate;
        return from hertz in frequencies
            from image in Enumerable.Range(0, _stretches[stage])
            select Math.Abs(Math.IEEERemainder(hertz + (image * period), SampleRate));
    }

    /// <summary>The number of images that a stage's axis has on that of h.</summary>
    public int CountImages(int stage) => _stretches[stage];

    /// <summary>H(z^k) is k copies of H that take the samples in turn. A copy starts at its first input.</summary>
    private static Func<double, double> StartStretched(DigitalFilter filter, int k)
    {
        var copies = new Func<double, double>?[k];
        int turn = -1;
        return input =>
        {
            turn = (turn + 1) % k;
            copies[turn] ??= input == 0 ? null : filter.Start();
            return copies[turn]?.Invoke(input) ?? 0;
        };
    }

    private ResponsePoint ProductAt(double hertz)
    {
        double db = 0;
        double degrees = 0;
        double seconds = 0;
        foreach ((_, DigitalFilter filter) in Stages)
        {
            // A response repeats with the sample rate, and a negative frequency has the opposite phase.
            double folded = Math.IEEERemainder(hertz, filter.SampleRate);
            ResponsePoint point = filter.At(Math.Abs(folded));
            db += point.MagnitudeDb;
            degrees += folded < 0 ? -point.PhaseDegrees : point.PhaseDegrees;
            seconds += point.GroupDelaySeconds;
        }

        return new(hertz, db, double.DegreesToRadians(degrees), seconds);
    }

    /// <summary>Keeping every g-th term folds g frequencies onto each.</summary>
    private Complex FoldedGainAt(double hertz)
    {
        Complex sum = 0;
        for (int alias = 0; alias < CommonFactor; alias++)
        {
            sum += ProductAt(hertz + (alias * SampleRate)).Gain;
        }

        return sum;
    }

    private double MeasureDelay(double hertz)
    {
        double step = SlopeStep * SampleRate / (Order + 1);
        Complex turn = FoldedGainAt(hertz - step) * Complex.Conjugate(FoldedGainAt(hertz + step));
        return turn.Phase / (2 * Math.Tau * step);
    }

    private double CountTerms() => Order + 1.0 + (IsFinite ? 0 : CountSamplesToDecay(FadedShare));

    private ImmutableArray<double> FollowImpulse()
    {
        int count = IsCut ? MaxTerms / CommonFactor : (int)CountTerms();
        double[] product = MultiplyOut(count * CommonFactor);
        double[] terms = [.. Enumerable.Range(0, count).Select(k => CommonFactor * product[k * CommonFactor])];
        if (!HasLinearPhase)
        {
            return [.. terms];
        }

        // Rounding leaves the two halves a little apart.
        int symmetry = Stages.Aggregate(1, (sign, stage) => stage.Filter is Fir fir ? sign * fir.Symmetry : sign);
        return [.. terms.Select((term, k) => (term + (symmetry * terms[^(k + 1)])) / 2)];
    }

    /// <summary>
    /// The first terms of the product of each H(z^k). The longest taps go first, where they cost least.
    /// </summary>
    private double[] MultiplyOut(int count)
    {
        double[] terms = new double[count + Sums.Lanes];
        terms[0] = 1;
        int used = 1;
        IEnumerable<(DigitalFilter Filter, int Stretch)> factors = Stages
            .Select(stage => stage.Filter)
            .Zip(_stretches)
            .OrderByDescending(factor => factor.First is Fir ? factor.First.Order : -1);
        foreach ((DigitalFilter filter, int k) in factors)
        {
            if (filter is not Fir fir)
            {
                terms = [.. terms.Select(StartStretched(filter, k))];
                continue;
            }

            double[] next = new double[terms.Length];
            int span = Sums.Padded(used);
            foreach ((int index, double tap) in fir.Taps.Index().Where(tap => tap.Item != 0))
            {
                Sums.AddScaled(next.AsSpan(index * k, span), terms.AsSpan(0, span), tap);
            }

            terms = next;
            used += k * fir.Order;
        }

        return terms;
    }
}
