using FilterGen.BackEnds.Digital.Checks;
using FilterGen.Building;
using FilterGen.Design.Chains;
using FilterGen.Design.Digital;
using FilterGen.Design.Responses;
using FilterGen.FixedPoint.Guarantees;
using FilterGen.FixedPoint.Kernels;
using FilterGen.Specs;
using FilterGen.Tests.Support;
using FilterGen.Verification;

namespace FilterGen.Tests.FixedPoint;

public class ChainBuildTests
{
    private const string Boost = "family = 'biquad'; band = 'peak'; cutoff = 1000; q = 2; boost = 30";
    private const string Cut = "family = 'biquad'; band = 'peak'; cutoff = 1000; q = 2; boost = -30";
    private const string Highpass = "family = 'butterworth'; band = 'highpass'; order = 2; cutoff = 20";
    private const string Mask = "passband = 1000; stopband = 2000; ripple = 0.2; attenuation = 80";
    private const string Smoothing = "family = 'imported'; coefficients = [0.26, 0.51, 0.26]";
    private const string Comb = "family = 'comb'; cutoff = 50; bandwidth = 2";

    [Theory]
    [InlineData(Boost, Cut)]
    [InlineData("family = 'imported'; coefficients = [31.622776601683793]", Cut)]
    [InlineData("family = 'moving-average'; taps = 9; gain = 48.09", Cut)]
    public void ABoostAndThenACutDoNotClipInBetween(string boost, string cut)
    {
        FixedPointFilter filter = Realise("cortex-m4", boost, cut);
        int[] sine = [.. Enumerable.Range(0, 4000).Select(n => (int)(30000 * double.SinPi(n / 4.0)))];

        // In each case the first stage lifts 1 kHz by 30 dB, or within 1 dB of it.
        int[] settled = filter.Start().Filter(sine)[3000..];
        Assert.InRange(Math.Sqrt(2 * settled.Average(sample => (double)sample * sample)), 26500, 31000);
        Assert.InRange(settled.Max(), 0, 31000);
    }

    [Theory, Slow]
    [SweepIndices(24)]
    public void ThreeBiquadsCostNoMoreThanTheSameSectionsImported(int index)
    {
        var random = new Random(index);
        string[] shapes = ["'notch'", "'peak'; boost = 5", "'lowpass'", "'highpass'", "'lowshelf'; boost = -4"];
        string AnyCorner() => Invariant($"cutoff = {random.Next(100, 3000)}; q = {random.Next(7, 30) / 10.0}");
        string[] stages =
        [
            .. random.GetItems(shapes, 3).Select(shape => $"family = 'biquad'; band = {shape}; {AnyCorner()}"),
        ];
        IEnumerable<string> rows = stages.Select(stage =>
            Spec.List(((Cascade)Parse(stage).Filter.Digital.Coefficients).Sections[0].Row)
        );
        string target = ((string[])["cortex-m4", "cortex-m0", "rv32imac"])[index % 3];

        FixedPointFilter imported = Realise(target, $"family = 'imported'; sos = [{string.Join(", ", rows)}]");
        Assert.InRange(Realise(target, stages).Candidates[0].Cost.Value, 0, imported.Candidates[0].Cost.Value);
    }

    [Fact]
    public void FirStagesBecomeOneFilterWhereThatIsCheaper()
    {
        FixedPointFilter filter = Realise("cortex-m4", "family = 'kaiser'; taps = 31; cutoff = 1000", Smoothing);
        Assert.Equal(33, Assert.IsType<ConvolutionKernel>(Assert.Single(filter.Chain.Front)).Sum.Taps.Length);
    }

    [Fact, Slow]
    public void MaskedFirStagesTakeAFewMoreTapsToShareOneSumOfSingleWords()
    {
        const string Limits = "family = 'equiripple'; ripple = 0.2";
        FixedPointFilter filter = Realise(
            "cortex-m0",
            $"{Limits}; passband = 1333.3; stopband = 1666.7; attenuation = 60",
            $"{Limits}; band = 'highpass'; passband = 500; stopband = 166.7; attenuation = 50"
        );
        Assert.InRange(Assert.IsType<ConvolutionKernel>(Assert.Single(filter.Chain.Front)).Output.Range.Bits, 0, 32);
    }

    [Fact]
    public void FirStagesStayApartWhereThatIsCheaper()
    {
        // Merged with an echo, each of the taps would come twice.
        string echo = $"family = 'imported'; coefficients = {Spec.List([0.5, .. new double[60], 0.25])}";
        FixedPointFilter filter = Realise("rv32imac", "family = 'kaiser'; taps = 63; cutoff = 1000", echo);
        Assert.Equal([63, 62], filter.Chain.Front.OfType<ConvolutionKernel>().Select(kernel => kernel.Sum.Taps.Length));
    }

    [Theory, Slow]
    [InlineData("elliptic", "cortex-m0", Highpass)]
    [InlineData("equiripple", "cortex-m4", Highpass)]
    [InlineData("equiripple", "cortex-m4", Smoothing)]
    public void AStageKeepsItsMaskAsBuilt(string family, string target, string other)
    {
        FixedPointFilter filter = Realise(target, $"family = '{family}'; {Mask}", other);
        DigitalDesign alone = Parse(other).Filter.Digital;

        // The other stage is held to 0.1 dB where it is rounded on its own.
        double[] StageDb(int from, int to) =>
            [
                .. Enumerable
                    .Range(from, to - from)
                    .Select(hertz => filter.Quantised.At(hertz).MagnitudeDb - alone.At(hertz).MagnitudeDb),
            ];
        Assert.InRange(StageDb(2000, 3000).Max(), -200, -79.99);
        Assert.InRange(StageDb(50, 1000).Max() - StageDb(50, 1000).Min(), 0, 0.21);
    }

    [Fact]
    public void TheResponseCheckSeesAStopbandThatOnlyAStagesMaskForbids()
    {
        Specification chain = Parse($"family = 'equiripple'; {Mask}", Smoothing);
        DigitalDesign design = chain.Filter.Digital;
        var taps = (Fir)design.Coefficients;
        ResponseGuarantee With(double leak) =>
            ResponseGuarantee.Measure(
                chain.Filter,
                design,
                new Fir(taps.Taps.SetItem(0, taps.Taps[0] + leak), 8000),
                0.1
            );

        // A leak at -70 dB is under the floor of a filter without a mask.
        Assert.True(With(0).Holds);
        Assert.False(With(Math.Pow(10, -70 / 20.0)).Holds);
    }

    [Theory]
    [InlineData(1000, "cortex-m4")]
    [InlineData(3, "cortex-m0")]
    [InlineData(50, "avr")]
    [InlineData(64, "rv32imac")]
    [InlineData(7, "ice40-hx8k")]
    public void AnAverageOfEqualSamplesIsThatSample(int taps, string target)
    {
        FixedPointFilter filter = Realise(target, Invariant($"family = 'moving-average'; taps = {taps}"));
        Assert.All((int[])[32767, -32768, 12345, -1, 1], level =>
            Assert.Equal(level, filter.Start().Filter(Enumerable.Repeat(level, taps))[^1])
        );
    }

    [Theory]
    [InlineData("family = 'moving-average'; taps = 10", "family = 'moving-average'; taps = 3000")]
    [InlineData("family = 'comb'; cutoff = 1000; bandwidth = 20", "family = 'comb'; cutoff = 10; bandwidth = 0.2")]
    public void TheCostDoesNotGrowWithTheLength(string brief, string longer) =>
        Assert.InRange(
            Realise("cortex-m4", longer).Candidates[0].Cost.Value,
            0,
            Realise("cortex-m4", brief).Candidates[0].Cost.Value + 1
        );

    [Theory]
    [InlineData("notch", -1)]
    [InlineData("peak", 1)]
    public void ACombsProofIsThatOfOneStateAndIsTight(string band, int sign)
    {
        FixedPointFilter filter = Realise("cortex-m0", $"{Comb}; band = '{band}'");
        var comb = Assert.IsType<CombKernel>(Assert.Single(filter.Chain.Front));
        Assert.Equal(1, comb.Graph.Proof.Model.Order);

        // The terms of a peak are all positive, and add to 1. A notch has (1 + a) / 2, and as much again below zero.
        double w = Math.Tan(Math.PI * 2 / 100);
        Assert.Equal(sign > 0 ? 1 : 2 / (1 + w), filter.Proof.PeakGain, 0.002);
        GuaranteeResults results = GuaranteeChecks.Run(filter);
        Assert.All(results.Checks, check => Assert.Equal(CheckStatus.Passed, check.Status));
        Assert.InRange(results.MinReach, 0.99, 1.01);
    }

    [Fact]
    public void TheErrorOfEarlierKernelsIsInTheBound()
    {
        FixedPointFilter filter = Realise("cortex-m4", Comb);

        // With the comb's share left out, the tests find outputs beyond the bound.
        double ownShare = filter.Proof.ErrorBoundLsb - filter.Proof.InheritedErrorLsb;
        double worstSeen = new Stimuli(filter, 1 << 15)
            .All(1 << 15)
            .Max(input => SimulatorRun.Of(filter, input).PeakError);
        Assert.InRange(worstSeen, ownShare + 0.01, filter.Proof.ErrorBoundLsb);
    }

    [Theory]
    [InlineData(0.6)]
    [InlineData(12)]
    public void ALooserLimitOnTheNoiseStillProvesSilence(double maxNoise)
    {
        const string Average = "family = 'moving-average'; taps = 64";
        string stages = Stages(Average, Average, Average);
        Specification chain = SpecificationReader.Parse(
            Invariant($"{stages}[target.host]\nmax_noise = {maxNoise}"),
            "chain.toml",
            []
        );
        FixedPointFilter filter = new Realiser(chain, new(chain)).Of(chain.Targets[0]).Realisation.RequireDatapath();
        Assert.All(GuaranteeChecks.Run(filter).Checks, check => Assert.Equal(CheckStatus.Passed, check.Status));
    }

    [Theory]
    [InlineData("family = 'biquad'; cutoff = 1000; gain = -120", "attenuate")]
    [InlineData("family = 'moving-average'; taps = 3; gain = 120", "amplify")]
    public void AGainBeyondAnyWordIsRefused(string stage, string cause) =>
        Assert.Contains(
            cause,
            Assert.Throws<CannotMeetException>(() => Parse([.. Enumerable.Repeat(stage, 60)]).Filter.Design()).Message
        );

    [Fact, Slow]
    public void ThePeakGainOfManyCombsIsTight()
    {
        FixedPointFilter filter = Realise(
            "host",
            [.. Enumerable.Repeat("family = 'comb'; cutoff = 1000; bandwidth = 20", 24)]
        );
        double sum = filter.Quantised.TimeResponse(Excitation.Impulse, 40000).Sum(point => Math.Abs(point.Value));
        Assert.InRange(filter.Proof.PeakGain, sum, 1.01 * sum);
    }

    [Fact]
    public void AdviceOnTheGainNamesAStageThatCanTakeIt()
    {
        DigitalDesign design = Parse($"{Smoothing}; gain = 120", $"{Highpass}; gain = -120").Filter.Digital;
        Assert.Equal("gain = 113 in stage 1", ChainText.GainSetting(design, totalDb: -7));
    }

    private static string Stages(params string[] stages) =>
        string.Concat(stages.Select(keys => $"[[filter]]\n{SeededChain.Lines(keys)}"));

    private static Specification Parse(params string[] stages) =>
        SpecificationReader.Parse(Stages(stages), "chain.toml", []);

    private static FixedPointFilter Realise(string target, params string[] stages)
    {
        Specification specification = Parse(stages);
        return new Realiser(specification, new(specification))
            .Of(specification.Select(target))
            .Realisation.RequireDatapath();
    }
}
