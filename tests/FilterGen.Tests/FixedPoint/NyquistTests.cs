using System.Text.Json.Nodes;
using FilterGen.Design.Digital;
using FilterGen.Design.Requests;
using FilterGen.FixedPoint.Guarantees;
using FilterGen.Tests.Support;

namespace FilterGen.Tests.FixedPoint;

public sealed class NyquistTests : IDisposable
{
    private static readonly FilterKeys Flat = new("equiripple", "lowpass", null, [10800], [13200], null, 0.001, 80);
    private static readonly FilterKeys Loose = new("equiripple", "highpass", null, [13500], [11000], null, 0.1, 50);

    private readonly Workspace _work = new();

    public void Dispose() => _work.Dispose();

    [Fact, Slow]
    public void AHalfBandMaskTakesHalfTheMultipliesOnTheM4()
    {
        Outcome outcome = _work.Run("verify", _work.Spec($"{Flat}; [target.cortex-m4]"), "-o", _work.Out).Succeeded();
        JsonNode target = _work.Report["targets"]["cortex-m4"];
        double[] reference = target["reference"]["taps"].Numbers();

        Assert.Contains("a half-band filter of 103 taps, 50 of them zero", outcome.Output);
        Assert.Equal(26, (int)target["multiplies"]);
        Assert.InRange((double)target["estimated_cost"], 0, 112);
        Assert.InRange((double)target["instructions_per_sample"], 0, 130);
        Assert.Equal(0.5, reference[51]);
        Assert.True(DenseScan.Margin(Flat, new Fir([.. reference], 48000)) >= 0);
        Assert.True(DenseScan.Margin(Flat, new Fir([.. target["taps"].Numbers()], 48000)) >= 0);
    }

    [Theory]
    [InlineData("equiripple", 10000, 14300, 2, "cortex-m0")]
    [InlineData("equiripple", 14000, 10000, 2, "cortex-m0")]
    [InlineData("equiripple", 10000, 14000, 2, "vhdl")]
    [InlineData("kaiser", 10000, 14000, 2, "rv32imac")]
    [InlineData("least-squares", 14000, 10000, 2, "rv32imac")]
    [InlineData("equiripple", 6500, 9500, 3, "cortex-m0")]
    [InlineData("equiripple", 17500, 14500, 3, "cortex-m0")]
    [InlineData("equiripple", 9500, 6500, 3, "cortex-m0")]
    [InlineData("least-squares", 6500, 9500, 3, "cortex-m0")]
    [InlineData("kaiser", 4500, 7500, 4, "cortex-m0")]
    public void RoundedTapsKeepTheMaskWithExactZeros(string family, int pass, int stop, int factor, string target)
    {
        var keys = new FilterKeys(family, pass < stop ? "lowpass" : "highpass", null, [pass], [stop], null, 0.04, 52);
        FixedPointFilter filter = Spec.Realise(keys.ToString(), target);
        ImmutableArray<long> taps = filter.Convolution.Taps;
        int centre = taps.Length / 2;

        Assert.All(taps.Where((_, k) => k != centre && (k - centre) % factor == 0), tap => Assert.Equal(0, tap));
        Assert.True(DenseScan.Margin(keys, filter.Quantised) >= 0);
        Assert.Contains(filter.Candidates.Skip(1), dense => dense.Cost > filter.Candidates[0].Cost);
    }

    [Fact]
    public void TheDualMultiplyMakesTheShorterFilterCheaper()
    {
        int designed = Spec.Taps(Loose.ToString()).Order;

        Assert.Equal(designed, Spec.Realise(Loose.ToString(), "cortex-m4").Quantised.Order);
        Assert.True(Spec.Realise(Loose.ToString(), "cortex-m0").Quantised.Order > designed);
    }

    [Fact]
    public void ASerialCoreIsNotLengthened() =>
        Assert.Equal(
            Spec.Taps(Loose.ToString()).Order,
            Spec.Realise($"{Loose}; [target.vhdl]; architecture = 'serial'", "vhdl").Quantised.Order
        );

    [Fact]
    public void AGivenLengthKeepsTheDesign()
    {
        string keys = $"{Loose}; taps = 63";

        Assert.Equal(Spec.Taps(keys).Taps.ToArray(), ((Fir)Spec.Realise(keys, "cortex-m0").Design.Coefficients).Taps);
    }

    [Theory]
    [InlineData("passband = 6000; stopband = 8500; ripple = 0.2; attenuation = 60")]
    [InlineData("passband = 8000; stopband = 12100; ripple = 0.01; attenuation = 60")]
    [InlineData("band = 'bandpass'; passband = [9e3, 15e3]; stopband = [7e3, 17e3]; ripple = 0.01; attenuation = 60")]
    public void NoneIsOfferedWhereItCannotPay(string mask)
    {
        FilterRequest filter = Spec.Parse($"family = 'equiripple'; sample_rate = 48000; {mask}").Filter;

        Assert.Empty(filter.DesignSparseAlternatives(filter.Digital));
    }

    [Theory]
    [InlineData("family = 'equiripple'; passband = 10800; stopband = 13200; taps = 103", 2)]
    [InlineData("family = 'equiripple'; band = 'highpass'; passband = 14000; stopband = 10000; taps = 33", 2)]
    [InlineData(
        "family = 'equiripple'; passband = 1e4; stopband = 14e3; ripple = 0.01737; attenuation = 60; taps = 47",
        2
    )]
    [InlineData("family = 'least-squares'; passband = 10000; stopband = 14000; taps = 31", 2)]
    [InlineData("family = 'kaiser'; passband = 7000; stopband = 9000; taps = 65", 3)]
    public void TapsThatAreZeroButForRoundingAreZero(string keys, int factor)
    {
        ImmutableArray<double> taps = Spec.Taps($"{keys}; sample_rate = 48000").Taps;
        int centre = taps.Length / 2;

        Assert.All(taps.Index(), tap =>
            Assert.Equal(tap.Index != centre && (tap.Index - centre) % factor == 0, tap.Item == 0)
        );
    }

    [Fact, Slow]
    public void TheHalfBandFilterIsSciPysAndTheShortest()
    {
        FilterRequest filter = Spec.Parse(Flat.ToString()).Filter;
        var design = (Fir)filter.DesignSparseAlternatives(filter.Digital).First().Design.Coefficients;
        double[][] expected =
        [
            .. Outside
                .SciPy("fir_taps", new { Keys = Flat, Length = 103 }, new { Keys = Flat, Length = 99 })
                .Select(Outside.Numbers),
        ];

        Assert.Equal(103, design.Taps.Length);
        Assert.All(design.Taps.Zip(expected[0]), pair => Assert.Equal(pair.Second, pair.First, tolerance: 1e-7));
        Assert.True(DenseScan.Margin(Flat, new Fir([.. expected[1]], 48000)) < 0);
    }
}
