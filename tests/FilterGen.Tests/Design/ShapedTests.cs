using System.Numerics;
using System.Text.Json.Nodes;
using FilterGen.Design.Digital;
using FilterGen.Design.Requests;
using FilterGen.FixedPoint.Guarantees;
using FilterGen.Tests.Support;

namespace FilterGen.Tests.Design;

public sealed class ShapedTests : IDisposable
{
    private const string Rate = "sample_rate = 48000";
    private const string Multiband = $"family = 'multiband'; {Rate}; bands = ";
    private const string Pass = "{ from = 0, to = 2000, ripple = 0.5 }";
    private const string Stop = "{ from = 4000, to = 9000, attenuation = 50 }";

    private static readonly BandList ThreeLevels = new(
        "multiband",
        new TestBand(0, 3000, 0, 0.5),
        new TestBand(6000, 9000, -60, null),
        new TestBand(12000, 15000, -6, 0.2),
        new TestBand(18000, 21000, -40, null),
        new TestBand(21000, 24000, -60, null)
    );

    private static readonly Dictionary<string, BandList> Samples = new()
    {
        ["hilbert"] = BandList.Hilbert(1000, 24000, 0.05),
        ["differentiator"] = BandList.Differentiator(22000, 0.02),
        ["multiband"] = ThreeLevels,
    };

    private readonly Workspace _work = new();

    public void Dispose() => _work.Dispose();

    [Theory, Slow]
    [InlineData("hilbert")]
    [InlineData("differentiator")]
    [InlineData("multiband")]
    public void NoShorterFilterFromSciPyMeetsTheLimits(string family)
    {
        BandList[] cases = [.. Enumerable.Range(0, Sweeps.Count(40)).Select(seed => Draw(family, new Random(seed)))];
        Fir[] designs = [.. cases.Select(limits => Spec.Taps(limits.ToString()))];
        JsonNode[] answers = Outside.SciPy(
            "remez_bands",
            [.. cases.Zip(designs, (limits, fir) => Request(limits, fir.Order - 1, fir.Order, fir.Order + 1))]
        );

        int matched = 0;
        foreach ((BandList limits, Fir design, JsonNode answer) in cases.Zip(designs, answers))
        {
            bool[] meets = [.. answer.AsArray().Select(taps => taps is not null && limits.AreMetBy(taps.Numbers()))];
            Assert.True(limits.AreMetBy(design.Taps), limits.ToString());
            Assert.False(meets[0] || meets[1], limits.ToString());
            matched += meets[2] ? 1 : 0;
        }

        // SciPy's filters must be able to pass, or their failing would show nothing.
        Assert.NotEqual(0, matched);
    }

    [Theory, Slow]
    [InlineData("hilbert", 31, -1)]
    [InlineData("hilbert", 32, -1)]
    [InlineData("differentiator", 20, 1)]
    [InlineData("differentiator", 31, 1)]
    public void TheTapsOfAGivenLengthAreSciPys(string family, int length, int sign)
    {
        BandList limits = family == "hilbert" ? BandList.Hilbert(2000, 22000, 3) : BandList.Differentiator(21000, 3);
        limits = length == 32 ? BandList.Hilbert(2000, 24000, 3) : limits;
        double[] expected = Outside.SciPy("remez_bands", Request(limits, length))[0][0].Numbers();

        Assert.All(Spec.Taps($"{limits}; taps = {length}").Taps.Zip(expected), pair =>
            Assert.Equal(sign * pair.Second, pair.First, tolerance: 1e-4)
        );
    }

    [Theory]
    [InlineData("hilbert", 0, -1)]
    [InlineData("differentiator", 1, 1)]
    public void ThePhaseIsAQuarterTurnAfterTheDelay(string family, int power, int sign)
    {
        const double Radians = Math.Tau * 5000 / 48000;
        Fir fir = Spec.Taps($"{Samples[family]}; gain = -20");
        Complex ideal =
            Complex.FromPolarCoordinates(0.1 * Math.Pow(Radians, power), -Radians * fir.Order / 2)
            * new Complex(0, sign);

        double deviation = Samples[family].Bands[0].Deviation;
        Assert.InRange((BandList.Gain(fir.Taps, 5000) / ideal - 1).Magnitude, 0, deviation);
        Assert.InRange((fir.At(5000).Gain / BandList.Gain(fir.Taps, 5000) - 1).Magnitude, 0, 1e-12);
    }

    [Theory]
    [InlineData(31)]
    [InlineData(33)]
    public void AnOddHilbertFilterOnASymmetricBandHasExactZeros(int length)
    {
        Fir fir = Spec.Taps($"family = 'hilbert'; {Rate}; passband = [1700, 22300]; taps = {length}");

        Assert.All(fir.Taps.Index(), tap => Assert.Equal((tap.Index - (length / 2)) % 2 == 0, tap.Item == 0));
    }

    [Fact]
    public void ATargetWidensAHilbertBandToGetTheZeros()
    {
        BandList limits = BandList.Hilbert(1500, 9000, 0.1);
        FixedPointFilter filter = Spec.Realise(limits.ToString(), "cortex-m0");

        Assert.True(limits.AreMetBy(((Fir)filter.Quantised).Taps));
        Assert.Equal((filter.Convolution.Taps.Length + 1) / 4, filter.Convolution.Terms.Count());
    }

    [Theory]
    [InlineData("family = 'hilbert'; passband = [6000, 9000]; taps = 300")]
    [InlineData("family = 'differentiator'; passband = 500; taps = 301")]
    public void TapsBeyondDoublePrecisionAreZerosAtBothEnds(string keys)
    {
        Fir fir = Spec.Taps($"{keys}; {Rate}");
        BandList limits = fir.Order == 300 ? BandList.Differentiator(500, 1e-6) : BandList.Hilbert(6000, 9000, 1e-6);

        Assert.InRange(fir.Taps.Length, 300, 301);
        Assert.Equal(0, fir.Taps[0]);
        Assert.True(limits.AreMetBy(fir.Taps));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(100)]
    [InlineData(3000)]
    public void AFirstDifferenceServesANarrowBand(double edge) =>
        Assert.Equal(2, Spec.Taps(BandList.Differentiator(edge, 1).ToString()).Taps.Length);

    [Fact]
    public void ThePassbandErrorIsMeasuredInTheBands()
    {
        const string Keys = $"family = 'differentiator'; {Rate}; passband = 10000; taps = 9";
        FixedPointFilter filter = Spec.Realise($"{Keys}; [target.vhdl]; tolerance = 0.1", "vhdl");

        Assert.InRange(filter.MeasurePassbandError().Db, 0, 0.1);
    }

    [Fact]
    public void AMaskWrittenAsBandsTakesAsManyTaps()
    {
        const string Bands = "[{ from = 0, to = 6000, ripple = 3 }, { from = 6500, to = 24000, attenuation = 40 }]";
        const string Mask = "passband = 6000; stopband = 6500; ripple = 3; attenuation = 40";

        Assert.Equal(Spec.Taps($"family = 'equiripple'; {Rate}; {Mask}").Order, Spec.Taps(Multiband + Bands).Order);
    }

    [Theory]
    [InlineData("hilbert", "cortex-m0")]
    [InlineData("hilbert", "vhdl")]
    [InlineData("differentiator", "cortex-m0")]
    [InlineData("differentiator", "vhdl")]
    [InlineData("multiband", "cortex-m0")]
    [InlineData("multiband", "vhdl")]
    public void ShortTapsKeepTheLimitsAndShareMultiplies(string family, string target)
    {
        FixedPointFilter filter = Spec.Realise(Samples[family].ToString(), target);

        Assert.True(Samples[family].AreMetBy(((Fir)filter.Quantised).Taps));
        Assert.InRange(filter.Convolution.TapBits, 1, 17);
        Assert.InRange(filter.Convolution.Terms.Count(), 1, (filter.Convolution.Taps.Length + 1) / 2);
    }

    [Theory]
    [InlineData("hilbert", "taps = 80")]
    [InlineData("differentiator", "")]
    [InlineData("multiband", "")]
    public void TheSearchKeepsLimitsThatPlainRoundingBreaks(string family, string keys)
    {
        FixedPointFilter filter = Spec.Realise($"{Samples[family]}; {keys}; [target.vhdl]; fidelity = 'mask'", "vhdl");
        double lsb = Math.ScaleB(1, -filter.Datapath.Stages[0].FractionBits);
        double[] rounded = [.. ((Fir)filter.Design.Coefficients).Taps.Select(tap => lsb * Math.Round(tap / lsb))];

        Assert.False(Samples[family].AreMetBy(rounded));
        Assert.True(Samples[family].AreMetBy(((Fir)filter.Quantised).Taps));
    }

    [Theory]
    [InlineData("hilbert")]
    [InlineData("differentiator")]
    [InlineData("multiband")]
    public void TheResponseGuaranteeFailsForAFaultyTap(string family)
    {
        FilterRequest filter = Spec.Parse(Samples[family].ToString()).Filter;
        var design = (Fir)filter.Digital.Coefficients;
        var faulty = new Fir(design.Taps.SetItem(1, design.Taps[1] + 0.003), design.SampleRate);

        Assert.True(ResponseGuarantee.Measure(filter, filter.Digital, design, toleranceDb: 6).Holds);
        Assert.False(ResponseGuarantee.Measure(filter, filter.Digital, faulty, toleranceDb: 6).Holds);
    }

    [Fact]
    public void ALengthThatMissesIsRefusedWithTheOneThatWorks()
    {
        int fewest = Spec.Taps(ThreeLevels.ToString()).Taps.Length;
        Outcome refused = _work.Run("design", _work.Spec($"{ThreeLevels}; taps = {fewest - 2}"), "--json");

        refused.Exited(1, "spec.toml:5: filter.taps", $"Use {fewest} taps");
        Assert.False((bool)JsonNode.Parse(refused.Output)["digital"]["limits"]["met"]);
        Assert.Contains("Meets the limits", _work.Run("design", _work.Spec($"{ThreeLevels}; taps = {fewest}")).Output);
    }

    [Fact]
    public void AnExportSaysWhetherItsRoundedTapsKeepTheLimits()
    {
        string spec = _work.Spec(Samples["hilbert"].ToString());

        _work.Run("export", spec, "--format", "coe").Exited(0, "meets the limits");
        Assert.Contains("misses the limits", _work.Run("export", spec, "--format", "coe", "--bits", "7").Error);
    }

    [Fact]
    public void TheReportDrawsTheLimits()
    {
        _work.Run("build", _work.Spec($"{Samples["differentiator"]}; [target.host]"), "-o", _work.Out).Succeeded();

        string page = File.ReadAllText(_work["out/report.html"]);
        Assert.Contains("The response. It must stay under the shaded area", page);
        Assert.Contains("less the ideal gain. It must stay out", page);
    }

    [Theory]
    [InlineData($"family = 'hilbert'; {Rate}; passband = 300; ripple = 1", "passband: this family has two edges")]
    [InlineData($"family = 'hilbert'; {Rate}; passband = [900, 300]; ripple = 1", "Write the lower one first")]
    [InlineData($"family = 'hilbert'; {Rate}; passband = [300, 900]", "ripple: this key is missing")]
    [InlineData($"family = 'hilbert'; {Rate}; passband = [0, 900]; taps = 9", "has a null at 0 Hz")]
    [InlineData($"family = 'hilbert'; {Rate}; passband = [0, 900]; taps = 9", "lower edge to 0.48 Hz or more")]
    [InlineData($"family = 'hilbert'; {Rate}; passband = [0.1, 900]; taps = 9", "too low for an FIR filter")]
    [InlineData($"family = 'hilbert'; {Rate}; passband = [300, 900]; taps = 9; band = 'bandpass'", "no effect")]
    [InlineData($"family = 'differentiator'; {Rate}; passband = 24000; taps = 9", "Use an even number, such as 8")]
    [InlineData($"family = 'differentiator'; {Rate}; passband = 24001; taps = 8", "above half the sample rate")]
    [InlineData($"{Multiband}[{Pass}]", "from 2 to 32 bands")]
    [InlineData($"{Multiband}[{Stop}, {Pass}]", "bands[2].from: the band before this one ends at 9 kHz")]
    [InlineData($"{Multiband}[{Pass}, {{ from = 2000, to = 3000, attenuation = 9 }}]", "Leave a gap")]
    [InlineData($"{Multiband}[{Pass}, {{ from = 3000, to = 4000, ripple = 1 }}]", "a plain gain meets")]
    [InlineData($"{Multiband}[{Pass}, {{ from = 3000, to = 4000 }}]", "bands[2].ripple: this key is missing")]
    [InlineData($"{Multiband}[{{ from = 0, to = 9, attenuation = 9 }}, {Stop}]", "no band passes")]
    [InlineData($"{Multiband}[{{ from = 0, to = 9, gain = 120, ripple = 1 }}, {Stop}]", "170 dB under the highest")]
    [InlineData($"{Multiband}[{Stop}, {{ from = 12e3, to = 24e3, ripple = 1 }}]; taps = 20", "Use an odd number")]
    [InlineData($"{Multiband}[{Pass}, {Stop}]; [target.host]; tolerance = 1", "beside the filter's own limits")]
    public void BadInputIsRefusedWithARemedy(string keys, string message) =>
        _work.Run("design", _work.Spec(keys)).Exited(2, message);

    [Fact]
    public void LimitsThatNeedTooManyTapsAreRefused() =>
        _work
            .Run("design", _work.Spec(BandList.Hilbert(1, 20000, 0.1).ToString()))
            .Exited(1, "filter.passband", "more than 4095 taps");

    [Theory, Slow]
    [InlineData("hilbert", "cortex-m0", "")]
    [InlineData("differentiator", "vhdl", "architecture = 'multiplierless'")]
    [SweepData("differentiator", "cortex-m4", "")]
    [SweepData("differentiator", "rv32imac", "sample_bits = 24")]
    [SweepData("differentiator", "avr", "")]
    [SweepData("hilbert", "vhdl", "architecture = 'serial'")]
    [SweepData("multiband", "vhdl", "")]
    public void TheGeneratedCodePassesInTheRealTools(string family, string target, string keys) =>
        _work.Run("verify", _work.Spec($"{Samples[family]}; [target.{target}]; {keys}"), "-o", _work.Out).Succeeded();

    private static object Request(BandList limits, params int[] lengths) =>
        new
        {
            Kind = limits.Family == "multiband" ? "bandpass" : limits.Family,
            limits.Bands,
            Lengths = lengths,
        };

    private static BandList Draw(string family, Random random)
    {
        double ripple = Math.Round(Math.Pow(10, -2.5 * random.NextDouble()), 4);
        if (family != "multiband")
        {
            int low = random.Next(800, 4000);
            return family == "hilbert"
                ? BandList.Hilbert(low, 24000 - (low * random.Next(4) / 2), ripple)
                : BandList.Differentiator(24000 - low, ripple / 10);
        }

        int count = random.Next(3, 6);
        int pitch = 24000 / count;
        int gap = random.Next(600, 1200);
        TestBand Band(int i) =>
            new(
                i == 0 ? 0 : (i * pitch) + gap + random.Next(100),
                i == count - 1 ? 24000 : ((i + 1) * pitch) - gap,
                i % 2 == 0 ? -random.Next(10) : -random.Next(40, 70),
                i % 2 == 0 ? ripple : null
            );

        return new(family, [.. Enumerable.Range(0, count).Select(Band)]);
    }
}
