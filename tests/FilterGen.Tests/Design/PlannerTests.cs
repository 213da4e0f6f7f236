using FilterGen.BackEnds.Digital.Multirate;
using FilterGen.Design.Digital;
using FilterGen.Design.Masks;
using FilterGen.Design.Multirate;
using FilterGen.Design.Rates;
using FilterGen.Design.Resamplers;
using FilterGen.Design.Taps;
using FilterGen.FixedPoint.Costs;
using FilterGen.FixedPoint.Guarantees;
using FilterGen.FixedPoint.Multirate;
using FilterGen.FixedPoint.RateKernels;
using FilterGen.Numerics;
using FilterGen.Tests.Support;

namespace FilterGen.Tests.Design;

[Slow]
public class PlannerTests
{
    private const string Down24 =
        "family = 'resampler'; sample_rate = 192000; output_rate = 8000; passband = 3000; ripple = 0.2; "
        + "attenuation = 60";

    [Theory]
    [InlineData(1, 12, 0.4, 0.6, false)]
    [InlineData(12, 1, 0.35, 0.5, true)]
    [InlineData(3, 16, 0.3, 0.7, true)]
    [InlineData(9, 10, 0.4, 0.55, false)]
    public void EveryListedPlanMeetsTheMaskWhenItsStepsAreRun(int up, int down, double pass, double stop, bool anyPhase)
    {
        const double InputRate = 1000;
        double lowerRate = Math.Min(InputRate, InputRate * up / down);
        var mask = new Mask(Band.Lowpass, [pass * lowerRate], [stop * lowerRate], RippleDb: 0.2, AttenuationDb: 55);
        var resampler = new Resampler(new(up, down), mask, anyPhase, InputRate * up, GainDb: -3);

        Assert.All(PlanList.For(resampler), plan =>
        {
            double[] h = ByRunning(plan.Design().Whole);
            (double Hertz, double Db)[] points =
            [
                .. from i in Enumerable.Range(0, 2001)
                let cycles = i / 4000.0
                select (cycles * resampler.RateHz, 3 + (20 * Math.Log10(Sums.Fourier(h, cycles).Magnitude))),
            ];
            Assert.True(mask.Measure(points).IsMet, mask.Measure(points).ToString());
        });
    }

    [Fact]
    public void TheTargetsCostsChooseThePlan()
    {
        MultirateDatapath fewest = Search(Down24, chain => chain.Kernels.Length);
        MultirateDatapath leastMemory = Search(Down24, chain => chain.Kernels.Sum(kernel => kernel.StateBits));

        Assert.Single(fewest.Chain.Kernels);
        Assert.IsType<CicKernel>(leastMemory.Chain.Kernels[0]);
        Assert.All([fewest, leastMemory], found => Assert.True(found.Response.Holds));
        Assert.All(leastMemory.Candidates.Skip(1), loser => Assert.NotNull(loser.Loss));
    }

    [Fact]
    public void ShortSignalsAreTakenOnlyWithinTheLimitOnNoise()
    {
        static double ThreeShortSteps(RateChain chain) =>
            (1000 * Math.Abs(chain.Kernels.Length - 3)) + chain.Kernels.Sum(kernel => kernel.Input.Range.Bits);

        MultirateDatapath usual = Search(Down24, ThreeShortSteps);
        MultirateDatapath quiet = Search(Down24, ThreeShortSteps, maxNoiseLsb: 0.32);

        Assert.All(usual.Chain.Kernels, kernel => Assert.InRange(kernel.Input.Range.Bits, 1, 16));
        Assert.InRange(quiet.Chain.Kernels[^1].Input.Range.Bits, 17, 32);
        Assert.InRange(quiet.Proof.NoiseLsb, 0.28, 0.32);
    }

    [Fact]
    public void ASignalAheadOfADeepCutDoesNotRoundToNothing() =>
        Assert.All(Search($"{Down24}; gain = -110", chain => 10 - chain.Kernels.Length).Chain.Kernels, kernel =>
            Assert.InRange(kernel.Input.Range.Bits, 4, 32)
        );

    [Fact]
    public void ARecursiveStageWithNoRoomIsNamedAtTheWiderWidth()
    {
        using var work = new Workspace();
        string stages = $"{RateSpecs.Mixed}; [target.host]; output_bits = 32";

        work.RunOn(stages, "build", "-o", work.Out).Exited(1, "target.host.output_bits: stage 3: ", "narrower samples");
        work.RunOn(stages, "build", "-o", work.Out, "--set", "target.host.output_bits=24").Succeeded();
    }

    [Theory]
    [InlineData("family = 'moving-average'; taps = 100; decimate = 100")]
    [InlineData("family = 'cic'; order = 3; decimate = 100")]
    public void AnAverageOfEqualInputsIsThatVeryValue(string keys)
    {
        var built = (MultirateRealisation)Spec.Target($"{keys}; sample_rate = 48000", "cortex-m0").Realisation;
        Assert.All([32767, 30000, -32768], value =>
            Assert.Equal(value, built.Datapath.Chain.Start().Filter([.. Enumerable.Repeat(value, 1000)])[^1])
        );
    }

    /// <summary>A slow first-order high-pass is an impulse less a tail whose sum is 1.</summary>
    [Fact]
    public void ThePeakGainCountsATailThatIsTooLongToFollow()
    {
        using var work = new Workspace();
        string stages =
            "family = 'cic'; sample_rate = 3072000; order = 1; decimate = 1024 | "
            + "family = 'butterworth'; band = 'highpass'; order = 1; cutoff = 0.05; [target.host]";

        work.RunOn(stages, "build", "-o", work.Out).Succeeded();
        Assert.InRange((double)work.Report["targets"]["host"]["peak_gain"], 1.99, 2.1);
    }

    [Fact]
    public void ARecursiveStageBetweenFactorsThatShareMuchIsRefused()
    {
        string keys = $"sample_rate = 1000; {RateSpecs.DcBlocker}";
        var refusal = Assert.Throws<CannotMeetException>(() =>
            Spec.Parse($"{keys}; interpolate = 64; decimate = 96").Filter.Design()
        );

        Assert.Contains("share 32", refusal.Message);
        Assert.NotNull(Spec.Parse($"{keys}; interpolate = 2; decimate = 3").Filter.Design());
    }

    [Fact]
    public void ACicWhoseSumIsTooWideIsNamedAtTheInputsWidth()
    {
        using var work = new Workspace();
        string stage = "family = 'cic'; sample_rate = 1e6; order = 10; decimate = 32; [target.host]; output_bits = 24";

        work.RunOn(stage, "build", "-o", work.Out).Exited(1, "target.host.input_bits: ", "66 bits");
        work.RunOn(stage, "build", "-o", work.Out, "--set", "target.host.input_bits=12").Succeeded();
    }

    [Fact]
    public void ATargetThatRefusesEveryPlanGivesItsOwnReason()
    {
        var refusal = Assert.Throws<CannotMeetException>(() =>
            Search(Down24, _ => throw new CannotMeetException("clock", "it is too slow", "Raise it."))
        );
        Assert.Equal("clock", refusal.Key);
    }

    [Theory]
    [InlineData("sample_rate = 96000; output_rate = 48000", 23995, 23000, "no plan is in reach")]
    [InlineData("sample_rate = 44100; output_rate = 3072000", 20000, 19700, "Widen the transition to 4.")]
    public void AMaskBeyondReachIsRefusedAndAWiderTransitionIsPlanned(string rates, int sharp, int wide, string advice)
    {
        Resampler With(int passband) =>
            (Resampler)
                Spec.Parse($"family = 'resampler'; {rates}; passband = {passband}; ripple = 0.1; attenuation = 100")
                    .Chain.Stages[0]
                    .Filter;

        Assert.Contains(advice, Assert.Throws<CannotMeetException>(() => With(sharp).Design()).Message);
        Assert.NotEmpty(PlanList.For(With(wide)));
    }

    /// <summary>With no passband to speak of, an elliptic filter is Butterworth's.</summary>
    [Fact]
    public void AnAllpassPairWithANarrowPassbandHasButterworthsPoles() =>
        Assert.Equal(
            [Math.Pow(double.TanPi(0.1), 2), Math.Pow(double.TanPi(0.2), 2)],
            AllpassDesigns.Design(sections: 2, passHz: 1e-5, sampleRate: 1).Coefficients,
            (a, b) => Math.Abs(a - b) < 1e-8
        );

    [Theory]
    [InlineData(41)]
    [InlineData(60)]
    public void TheExchangeOnAGridFindsTheErrorOfTheOneOnTheWholeAxis(int length)
    {
        var scheme = new ToleranceScheme(Band.Lowpass, [0.1], [0.15], PassDeviation: 0.01, StopDeviation: 0.001);
        Corridor[] grid =
        [
            .. from band in scheme.Bands
            from i in Enumerable.Range(0, 1001)
            let cycles = double.Lerp(band.Low, band.High, i / 1000.0)
            select Corridor.Around(cycles, band.Gain, band.Deviation, band.Deviation),
        ];
        Assert.InRange(
            GridMinimax.Design(length, grid).Error / new Equiripple().Design(length, scheme).Error,
            0.999,
            1.0001
        );
    }

    [Theory]
    [InlineData(1025)]
    [InlineData(4096)]
    public void TheTableOfALongFilterGivesItsSum(int length)
    {
        var random = new Random(length);
        double[] draws = [.. Enumerable.Range(0, length).Select(_ => random.NextDouble() - 0.5)];
        double[] taps = [.. draws.Zip(draws.Reverse(), (a, b) => (a + b) / length)];
        var table = new AmplitudeTable([.. taps]);

        Assert.All([0, 1e-9, 0.25, 0.5, .. draws.Take(50).Select(Math.Abs)], cycles =>
        {
            double sum = taps.Select((tap, k) => tap * double.CosPi(cycles * ((2 * k) + 1 - length))).Sum();
            Assert.Equal(sum, table.At(cycles), tolerance: 1e-13);
        });
    }

    [Fact]
    public void TheHighestOfManyCrestsIsFoundThoughAnotherIsHigherOnTheGrid()
    {
        // Crests lie on points of the grid below 2,000, and between them above, where one is 0.01 dB higher.
        static double Db(double x) =>
            (x is > 3000 and < 3001 ? 0.01 : 0) + (20 * Math.Log10(Math.Abs(double.SinPi(x))));

        double[] grid = [.. Enumerable.Range(0, 32000).Select(i => (i / 8.0) + (i < 16000 ? 0 : 1 / 16.0))];
        Assert.Equal(0.01, ScalarSearch.Maximum(Db, grid), tolerance: 1e-9);
    }

    /// <summary>The equivalent filter, from the steps' own outputs for an impulse at each phase of the input.</summary>
    private static double[] ByRunning(Equivalent whole)
    {
        (int up, int down) = whole.Rate;
        double[] h = new double[whole.ImpulseResponse.Length];
        for (int delay = 0; delay < down; delay++)
        {
            List<double> outputs = whole.StartStages()(
                Enumerable.Range(0, (h.Length / up) + down + 1).Select(n => n == delay ? 1.0 : 0)
            );
            foreach ((int m, double output) in outputs.Index())
            {
                int k = (m * down) - (delay * up);
                if (k >= 0 && k < h.Length)
                {
                    h[k] = output / up;
                }
            }
        }

        return h;
    }

    private static MultirateDatapath Search(string keys, Func<RateChain, double> price, double maxNoiseLsb = 0.6) =>
        MultirateSearch.Run(
            (MultirateDesign)Spec.Parse(keys).Filter.Design(),
            new FixedPointLimits { MaxNoiseLsb = maxNoiseLsb },
            new PricedBy(price, Spec.Realise(Spec.Simple, "host").Options.Costs)
        );

    private sealed record PricedBy(Func<RateChain, double> Price, CostModel Costs) : RateCostModel
    {
        public override string Unit => "points";

        public override CostModel AtOneRate(double sampleRate) => Costs;

        public override double Of(RateChain chain) => Price(chain);
    }
}
