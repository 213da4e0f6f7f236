using FilterGen.Design.Chains;
using FilterGen.Design.Digital;
using FilterGen.Design.Multirate;
using FilterGen.Design.Rates;
using FilterGen.Design.Requests;
using FilterGen.Design.Responses;
using FilterGen.FixedPoint.Guarantees;
using FilterGen.FixedPoint.Multirate;
using FilterGen.FixedPoint.RateKernels;

namespace FilterGen.Tests.Support;

/// <summary>
/// Builds rate kernels without a search, as in <c>new HandChain(1, 16).Cic(1, 16, 4).Fir(1, 2, 23).Chain</c>.
/// Each kernel is rounded to fit <see cref="SignalBits"/>. A gain is added where the last cannot give the output's LSB.
/// </summary>
internal sealed record HandChain(int InputBits = 16, int OutputBits = 16, double InputRate = 48000)
{
    /// <summary>The widest signal between kernels.</summary>
    public int SignalBits { get; init; } = 16;

    public RateChain Chain => new(InputBits, BuildKernels(), OutputBits);

    /// <summary>A request whose design is the chain's own linear filter.</summary>
    public MultirateFilter Request => RequestOf(Chain);

    /// <summary>The chain with its proof. Its noise limit is a fifth over the prediction.</summary>
    public MultirateDatapath Datapath => DatapathOf(Chain);

    /// <summary>Each makes a kernel from its input, and from how many bits it is to drop beyond its least.</summary>
    private ImmutableArray<Func<RateSignal, int, RateKernel>> Steps { get; init; } = [];

    /// <summary>A few kernels of any kind but the single-rate one, with all sorts of widths and factors.</summary>
    public static HandChain Seeded(int seed)
    {
        var random = new Random(seed);
        T OneOf<T>(params T[] choices) => choices[random.Next(choices.Length)];
        HandChain Step(HandChain chain, int up, int down) =>
            random.Next(4) switch
            {
                0 => chain.Cic(up, down, random.Next(1, 5)),
                1 when up * down == 2 => chain.Allpass(up, down, random.Next(1, 6), OneOf(10, 15, 24)),
                2 => chain.Fir(up, down, (2 * up * down * random.Next(1, 6)) - 1, OneOf(8, 15), isNyquist: true),
                _ => chain.Fir(up, down, random.Next(1, 12 * up * down), OneOf(8, 15, 22)),
            };

        bool isPdm = seed % 4 == 3;
        var chain = new HandChain(isPdm ? 1 : OneOf(8, 12, 16, 16, 24), OneOf(12, 16, 16, 24))
        {
            SignalBits = OneOf(16, 16, 20, 28),
        };
        int ups = isPdm ? 0 : OneOf(0, 0, 1, 2);
        for (int k = 0; k < ups; k++)
        {
            chain = Step(chain, OneOf(2, 2, 3, 4), 1);
        }

        if (isPdm)
        {
            chain = Step(chain, 1, OneOf(8, 12, 16, 32));
        }
        else if (random.Next(3) == 0)
        {
            chain = chain.Fir(OneOf(1, 2, 3, 4), OneOf(5, 7), random.Next(8, 60));
        }

        int downs = chain.Steps.IsEmpty ? random.Next(1, 4) : random.Next(4 - chain.Steps.Length);
        for (int k = 0; k < downs; k++)
        {
            chain = Step(chain, 1, OneOf(2, 2, 3, 5));
        }

        return chain.Chain.Rate.Changes ? chain : chain.Fir(1, 3, 9);
    }

    public static MultirateFilter RequestOf(RateChain chain) =>
        new([
            .. chain.Kernels.Select(
                (kernel, k) => new ChainStage(k + 1, null, new Given(kernel.Linear.Filter)) { Rate = kernel.Rate }
            ),
        ]);

    public static MultirateDatapath DatapathOf(RateChain chain)
    {
        Equivalent linear = chain.ToLinear();
        double NoiseGain(int k) => k == linear.Stages.Length ? 1 : new Equivalent(linear.Stages[k..]).FindNoiseGain();
        var proof = RateProof.Of(chain, [.. Enumerable.Range(1, chain.Kernels.Length).Select(NoiseGain)]);
        var limits = new FixedPointLimits
        {
            InputBits = chain.InputBits,
            SampleBits = chain.OutputBits,
            MaxNoiseLsb = Math.Max(1.2 * proof.NoiseLsb, 0.6),
        };
        var response = new ResponseGuarantee(limits.ToleranceDb, "it is the design");
        return new(RequestOf(chain).Design(), limits, chain, linear, response, new(Fidelity.ExactDb, 0), proof)
        {
            CostUnit = "multiplies",
            Candidates = [new(MultirateDatapath.StructureKey, "by hand", 1, proof.NoiseLsb, Loss: null)],
        };
    }

    /// <summary>A windowed low-pass. A Nyquist filter, of odd length, has zeros spaced by the greater factor.</summary>
    public HandChain Fir(int up, int down, int taps, int fractionBits = 15, bool isNyquist = false)
    {
        double width = (isNyquist ? 1 : 0.85) / Math.Max(up, down);
        double Tap(int k)
        {
            double distance = Math.Abs(k - ((taps - 1) / 2.0));
            double sinc = distance == 0 ? width : double.SinPi(width * distance) / (Math.PI * distance);
            return up * sinc * (0.54 + (0.46 * double.CosPi(2 * distance / taps)));
        }

        long[] whole = [.. Enumerable.Range(0, taps).Select(k => (long)Math.Round(Math.ScaleB(Tap(k), fractionBits)))];
        return Taps(up, down, fractionBits, whole);
    }

    /// <summary>Any whole taps, which include the gain of <paramref name="up"/>.</summary>
    public HandChain Taps(int up, int down, int fractionBits, params long[] taps) =>
        Then((input, drop) => new PolyphaseKernel(new(up, down), input, [.. taps], fractionBits, drop));

    public HandChain Cic(int up, int down, int order) =>
        Then((input, drop) => new CicKernel(new(up, down), input, order, drop));

    /// <summary>Its coefficients are spread from 0 to 1 much as those of a half-band filter are.</summary>
    public HandChain Allpass(int up, int down, int sections, int coefficientBits = 15)
    {
        long Whole(int k) => (long)Math.ScaleB(Math.Pow((k + 0.7) / (sections + 0.2), 1.4), coefficientBits);
        ImmutableArray<long> coefficients = [.. Enumerable.Range(0, sections).Select(Whole)];
        AllpassKernel Make(RateSignal input, int shift) =>
            new(new(up, down), input, coefficients, coefficientBits, Math.Clamp(28 - input.Range.Bits, 0, 8), shift);
        int LeastShift(RateSignal input) => Enumerable.Range(1, 30).First(shift => Make(input, shift).SettlesToZero);
        return Then((input, drop) => Make(input, LeastShift(input) + drop));
    }

    /// <summary>An ordinary filter, as a target builds it, with three bits of headroom. It drops no bits.</summary>
    /// <param name="up">Zeros are stuffed by this factor.</param>
    /// <param name="down">Outputs are dropped by this one.</param>
    /// <param name="keys">Those of [filter], without the sample rate.</param>
    /// <param name="target">The target whose search builds it.</param>
    public HandChain SingleRate(int up, int down, string keys, string target = "cortex-m4") =>
        Then(
            (input, _) =>
            {
                int bits = Math.Max((input.Range * up).Bits + 3, 8);
                string all = Invariant(
                    $"{keys}; sample_rate = {input.SampleRate * up}; [target.{target}]; sample_bits = {bits}"
                );
                return new SingleRateKernel(new(up, down), input, Spec.Parse(all).Filter, Spec.Realise(all, target), 0);
            }
        );

    private HandChain Then(Func<RateSignal, int, RateKernel> step) => this with { Steps = Steps.Add(step) };

    private ImmutableArray<RateKernel> BuildKernels()
    {
        List<RateKernel> kernels = [];
        RateSignal signal = RateSignal.Input(InputRate, InputBits, OutputBits);
        foreach ((int index, Func<RateSignal, int, RateKernel> step) in Steps.Index())
        {
            RateSignal whole = step(signal, 0).Output;
            bool givesOutput = index == Steps.Length - 1 && whole.FractionBits >= 0;
            int drop = givesOutput ? whole.FractionBits : Math.Max(whole.Range.Bits - SignalBits, 0);
            bool roundsUpToMore = !givesOutput && step(signal, drop).Output.Range.Bits > SignalBits;
            kernels.Add(step(signal, roundsUpToMore ? drop + 1 : drop));
            signal = kernels[^1].Output;
        }

        if (signal.FractionBits != 0)
        {
            int lift = Math.Max(-signal.FractionBits, 0);
            kernels.Add(new PolyphaseKernel(RateChange.None, signal, [1L << lift], lift, signal.FractionBits + lift));
        }

        return [.. kernels];
    }

    private sealed record Given(DigitalFilter Filter) : DirectFilter(Filter.SampleRate, 0)
    {
        public override string FamilyKey => "imported";

        public override string BandKey => null;

        public override FilterGen.Design.Masks.Mask Mask => null;

        public override DirectDesign Design() => new(Filter, 0, FrequencyGrid.ForTaps(Filter.Order + 32, RateHz, []));

        public override IEnumerable<Fact> Facts(IDesign design) => [];

        public override (string Key, string Remedy) MoreMargin(DigitalDesign design) => ("taps", "Use others.");

        protected override string Title(DigitalDesign design) => "Given filter";
    }
}
