using System.Text.RegularExpressions;
using FilterGen.BackEnds.Digital.Checks;
using FilterGen.BackEnds.Digital.Multirate;
using FilterGen.Design.Rates;
using FilterGen.FixedPoint.Graph;
using FilterGen.FixedPoint.Guarantees;
using FilterGen.FixedPoint.Multirate;
using FilterGen.FixedPoint.RateKernels;
using FilterGen.Tests.Support;
using FilterGen.Verification;

namespace FilterGen.Tests.Verification;

/// <summary>The six guarantees of a chain with changes of rate hold, and each check fails on a planted fault.</summary>
public class RateCheckTests
{
    private const int Longest = 1 << 14;

    private static readonly HandChain Decimator = new HandChain().Fir(1, 3, 23).Fir(1, 2, 31);
    private static readonly HandChain Microphone = new HandChain(1, 16, 1024000).Cic(1, 16, 4).Fir(1, 2, 23);

    [Theory]
    [SweepIndices(60)]
    public void SeededChainsKeepEveryGuarantee(int seed)
    {
        MultirateDatapath datapath = HandChain.Seeded(seed).Datapath;

        GuaranteeResults results = RateChecks.Run(datapath, Longest);

        Assert.Equal(
            ["response", "noise", "overflow", "error-bound", "silence", "design"],
            results.Checks.Select(check => check.Name)
        );
        Assert.All(results.Checks, check => Passes(check, RateText.Describe(datapath.Quantised)));
    }

    [Theory]
    [InlineData(1, 3)]
    [InlineData(3, 1)]
    [InlineData(3, 2)]
    public void ARecursiveStageKeepsEveryGuarantee(int up, int down)
    {
        HandChain chain = new HandChain(12, 12).SingleRate(
            up,
            down,
            "family = 'butterworth'; order = 3; cutoff = 5000"
        );

        Assert.All(RateChecks.Run(chain.Fir(1, 5, 19).Datapath, Longest).Checks, check => Passes(check));
    }

    [Fact]
    public void ThePredictedNoiseIsWhatTheSimulatorMakes()
    {
        HandChain[] chains =
        [
            Decimator,
            Microphone with
            {
                SignalBits = 14,
            },
            new HandChain { SignalBits = 14 }
                .Fir(2, 1, 31)
                .Cic(5, 1, 3),
            new HandChain { SignalBits = 15 }
                .Fir(2, 1, 31)
                .Fir(7, 16, 99),
            new HandChain(24, 24) { SignalBits = 24 }
                .Allpass(1, 2, 2)
                .Allpass(1, 2, 5),
            new HandChain(24, 24) { SignalBits = 24 }
                .Allpass(2, 1, 5)
                .Allpass(2, 1, 2),
        ];

        Assert.All(chains.Select(chain => chain.Datapath), datapath =>
        {
            NoiseFigures noise = RateChecks.Run(datapath, 1 << 15).Noise;
            Assert.False(noise.IsPredicted);
            Assert.InRange(noise.Lsb / datapath.Proof.NoiseLsb, 0.94, 1.06);
        });
    }

    [Fact]
    public void NoiseThatTheTestsAreTooShortForIsMarkedAsPredicted()
    {
        MultirateDatapath datapath = new HandChain { SignalBits = 15 }
            .Cic(1, 500, 2)
            .Fir(1, 2, 9)
            .Datapath;

        Check noise = CheckOf(datapath, "noise");

        Assert.Equal("predicted", noise.Standing);
        Assert.Contains("the tests are too short", noise.Detail);
    }

    [Fact]
    public void AResponseOutsideItsLimitsFails() =>
        Fails(Decimator.Datapath with { Response = new(-0.1, "too high") }, "response", "too high");

    [Fact]
    public void NoiseOverTheLimitFailsWhateverWasPredicted()
    {
        MultirateDatapath coarse = (Decimator with { SignalBits = 13 }).Datapath;

        Fails(coarse with { Limits = new(), Proof = coarse.Proof with { NoiseLsb = 0.3 } }, "noise", "at most 0.6");
    }

    /// <summary>Only the worst case of the first step's output comes so near its range.</summary>
    [Fact]
    public void ARangeThatIsAThousandthTooSmallFails()
    {
        static ValueRange Shrunk(ValueRange range) => new(range.Min * 999 / 1000, range.Max * 999 / 1000);

        Fails(Planted(Decimator, 0, kernel => new(kernel) { Claim = Shrunk }), "overflow", "1 value out of range");
    }

    [Fact]
    public void TheOverflowCheckSaysThatACicFilterWraps()
    {
        Assert.Contains("wrap on purpose", CheckOf(Microphone.Datapath, "overflow").Detail);
        Assert.DoesNotContain("wrap", CheckOf(Decimator.Datapath, "overflow").Detail);
    }

    [Fact]
    public void AnErrorThatOnlyAWorstCaseShowsFails()
    {
        long nearTop = (long)Decimator.Chain.Kernels[0].Output.Range.Max * 999 / 1000;

        MultirateDatapath wrapping = Planted(Decimator, 0, kernel => new(kernel) { Spoil = y => y > nearTop ? -y : y });

        Fails(wrapping, "error-bound", "worst case of step1_output");
    }

    [Fact]
    public void AnOutputThatSticksAtOneFails()
    {
        Fails(Planted(Decimator, 1, kernel => new(kernel) { Spoil = y => y == 0 ? 1 : y }), "silence", "not settle");
        Fails(Planted(Microphone, 1, kernel => new(kernel) { Spoil = y => y == 0 ? 1 : y }), "silence", "idle pattern");
    }

    [Fact]
    public void AnAllpassPairWithoutGuardBitsIsNotProvedSilent()
    {
        var bare = new AllpassKernel(new(1, 2), RateSignal.Input(48000, 16, 16), [6000, 17000, 28000], 15, 0, 1);

        Fails(HandChain.DatapathOf(new(16, [bare], 16)), "silence", "step 1 may err by a whole step");
    }

    /// <summary>The taps 1/4, 1/4, 1/4 pass a quarter of the idle tone, and an even number of them none.</summary>
    [Theory]
    [InlineData(3, "is within 8192 LSB of 0 from")]
    [InlineData(4, "is 0 from")]
    public void IdlingPdmGivesWhatTheFilterPassesOfItsTone(int taps, string level)
    {
        HandChain chain = new HandChain(1).Taps(1, 8, 15, [.. Enumerable.Repeat(8192L, taps)]);

        Check silence = CheckOf(chain.Datapath, "silence");

        Passes(silence);
        Assert.Contains(level, silence.Detail);
    }

    [Fact]
    public void RoundedTapsThatMissTheFidelityFail()
    {
        MultirateDatapath coarse = new HandChain().Fir(1, 3, 23, fractionBits: 8).Datapath;

        Fails(
            coarse with
            {
                Design = new HandChain().Fir(1, 3, 23).Datapath.Design,
            },
            "design",
            "the greatest error at"
        );
    }

    [Theory]
    [InlineData(16, 1, 3)]
    [InlineData(8, 3, 2)]
    [InlineData(1, 1, 24)]
    public void ASimulatorWhoseGainIsOffByAFifthOfAPercentFails(int inputBits, int up, int down)
    {
        HandChain chain = new HandChain(inputBits).Fir(up, down, 10 * down);

        MultirateDatapath loud = Planted(chain, 0, kernel => new(kernel) { Spoil = y => (long)Math.Round(1.002 * y) });

        Fails(loud, "design", "outside that limit");
    }

    [Fact]
    public void WithoutAFidelityTheSimulatorIsHeldToTheResponse()
    {
        HandChain lone = new HandChain().Fir(1, 3, 23);
        static MultirateDatapath Louder(HandChain chain, int share)
        {
            MultirateDatapath datapath = Planted(chain, 0, kernel => new(kernel) { Spoil = y => y + (y / share) });
            return datapath with
            {
                Limits = datapath.Limits with { Fidelity = FidelityLimit.None },
                Response = ResponseGuarantee.Measure(chain.Request, datapath.Design, datapath.Quantised, 0.1),
            };
        }

        Passes(CheckOf(Louder(lone, 200), "design"));
        Fails(Louder(lone, 50), "design", "outside the response's limits");
        Passes(CheckOf(Louder(Decimator, int.MaxValue), "design"));
        Fails(Louder(Decimator, 200), "design", "outside the response's limits");
    }

    /// <summary>The taps 1, 2, 3 over 8 have a gain that is easily written down, at an image too.</summary>
    [Theory]
    [InlineData(16, 1, 2, 0.4)]
    [InlineData(8, 3, 1, 0.45)]
    [InlineData(16, 3, 5, 0.21)]
    [InlineData(1, 1, 8, 0.01)]
    public void SinesMeasureTheEquivalentFilter(int inputBits, int up, int down, double cycles)
    {
        MultirateDatapath datapath = new HandChain(inputBits).Taps(up, down, 15, 4096, 8192, 12288).Datapath;
        var delay = System.Numerics.Complex.FromPolarCoordinates(1, -Math.Tau * cycles);
        var probe = new SineProbe(datapath, new(datapath, Longest));

        var measured = probe.MeasureGain(cycles * 48000 * up).Value;

        Assert.InRange((measured - ((1 + (2 * delay) + (3 * delay * delay)) / 8 / up)).Magnitude, 0, probe.Uncertainty);
        Assert.InRange(probe.Uncertainty, 0, 1e-4);
    }

    [Fact]
    public void AFollowerMustGiveItsLeadersBits()
    {
        MultirateDatapath leader = Decimator.Datapath;
        RateChain other = Planted(Decimator, 1, kernel => new(kernel) { Spoil = y => y % 100 == 77 ? y + 1 : y }).Chain;

        Passes(RateChecks.SameBits(Decimator.Chain, leader, "first"));
        Assert.Matches(new Regex(@"^\d+ of \d+ outputs differ"), RateChecks.SameBits(other, leader, "first").Detail);
        Assert.Equal(CheckStatus.Failed, RateChecks.SameBits(Decimator.Fir(1, 2, 1).Chain, leader, "first").Status);
    }

    private static Check CheckOf(MultirateDatapath datapath, string name) =>
        RateChecks.Run(datapath, Longest).Checks.Single(check => check.Name == name);

    private static void Passes(Check check, string context = "") =>
        Assert.True(check.Status == CheckStatus.Passed, $"{context}\n{check.Name}: {check.Detail}");

    private static void Fails(MultirateDatapath datapath, string name, string detail)
    {
        Check check = CheckOf(datapath, name);
        Assert.True(check.Status == CheckStatus.Failed, check.Detail);
        Assert.Contains(detail, check.Detail);
    }

    /// <summary>A datapath with a fault in one kernel, and the proof of the sound one.</summary>
    private static MultirateDatapath Planted(HandChain sound, int index, Func<RateKernel, Faulty> fault)
    {
        MultirateDatapath datapath = sound.Datapath;
        ImmutableArray<RateKernel> kernels = datapath.Chain.Kernels;
        return datapath with
        {
            Chain = datapath.Chain with { Kernels = kernels.SetItem(index, fault(kernels[index])) },
        };
    }

    private sealed class Faulty(RateKernel sound) : RateKernel(sound.Rate, sound.Input)
    {
        public Func<long, long> Spoil { get; init; } = output => output;

        /// <summary>What it claims of each inner value's range.</summary>
        public Func<ValueRange, ValueRange> Claim { get; init; } = range => range;

        public override RateSignal Output => sound.Output;
        public override RatedFilter Linear => sound.Linear;
        public override double PeakGain => sound.PeakGain;
        public override KernelError Error => sound.Error;
        public override double Multiplies => sound.Multiplies;
        public override int StateBits => sound.StateBits;
        public override ImmutableArray<string> Description => sound.Description;

        public override IEnumerable<(string Name, ValueRange Range)> Values =>
            sound.Values.Select(value => (value.Name, Claim(value.Range)));

        public override RateKernelSimulator Start(bool watchRanges) => new Simulator(sound.Start(watchRanges), Spoil);

        private sealed class Simulator(RateKernelSimulator sound, Func<long, long> spoil) : RateKernelSimulator
        {
            public override IEnumerable<ValueRange> Seen => sound.Seen;

            public override void Process(ReadOnlySpan<long> inputs, List<long> outputs)
            {
                List<long> own = [];
                sound.Process(inputs, own);
                outputs.AddRange(own.Select(spoil));
            }
        }
    }
}
