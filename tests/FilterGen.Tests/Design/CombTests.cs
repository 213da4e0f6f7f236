using FilterGen.Design.Digital;
using FilterGen.Design.Responses;
using FilterGen.Tests.Support;

namespace FilterGen.Tests.Design;

public class CombTests
{
    private const string Hum = "family = 'comb'; sample_rate = 44100";

    [Theory]
    [InlineData("notch", 1)]
    [InlineData("peak", 1)]
    [InlineData("notch", 25)]
    [InlineData("peak", 40)]
    public void EachToothIsAsWideAsAskedBetweenHalfPowerPoints(string band, double width)
    {
        DigitalDesign design = Spec.Parse(
            Invariant($"{Hum}; cutoff = 50; band = '{band}'; bandwidth = {width}")
        ).Filter.Digital;
        foreach (double harmonic in (double[])[50, 150, 20000])
        {
            Assert.Equal(band == "peak" ? 1 : 0, design.At(harmonic).Gain.Magnitude, 1e-9);
            Assert.Equal(band == "peak" ? 0 : 1, design.At(harmonic + 25).Gain.Magnitude, 1e-9);
            Assert.Equal(Math.Sqrt(0.5), design.At(harmonic - (width / 2)).Gain.Magnitude, 1e-9);
            Assert.Equal(Math.Sqrt(0.5), design.At(harmonic + (width / 2)).Gain.Magnitude, 1e-9);
        }
    }

    [Theory]
    [InlineData(2)]
    [InlineData(7)]
    [InlineData(100)]
    public void AnAveragesClosedFormIsThatOfItsTaps(int length)
    {
        DigitalFilter average = Spec.Parse(
            Invariant($"family = 'moving-average'; sample_rate = 1000; taps = {length}")
        ).Filter.Digital.Coefficients;
        var taps = new Fir([.. Enumerable.Repeat(1.0 / length, length)], 1000);
        Assert.All(Enumerable.Range(0, 501), hertz =>
            Assert.Equal(0, (average.At(hertz).Gain - taps.At(hertz).Gain).Magnitude, 1e-12)
        );
        Assert.All(average.TimeResponse(Excitation.Step, 3 * length).Index(), sample =>
            Assert.Equal(Math.Min(sample.Index + 1.0, length) / length, sample.Item.Value, 1e-12)
        );
    }

    [Fact]
    public void AHugeInputLeavesNoTraceInAnAverageOnceItHasPassed()
    {
        Func<double, double> average = new Boxcar(4, Tap: 0.25, SampleRate: 1).Start();
        Assert.Equal(1, ((double[])[1, 1e30, 1, 1, 1, 1]).Select(average).ToArray()[^1]);
    }

    [Theory]
    [InlineData("cutoff = 64; bandwidth = 1", "filter.cutoff", "Write cutoff = 64.0058055 or sample_rate = 44096")]
    [InlineData("cutoff = 0.5; bandwidth = 0.1", "filter.cutoff", "the most is 65536")]
    [InlineData("cutoff = 44100; bandwidth = 1", "filter.cutoff", "at most half the sample rate")]
    [InlineData("cutoff = 50; bandwidth = 50", "filter.bandwidth", "to 49.5 Hz")]
    [InlineData("cutoff = 50", "filter.bandwidth", "this key is missing")]
    [InlineData("cutoff = 50; bandwidth = 1; [target.host]; structure = 'delta'", "target.host.structure", "auto")]
    public void ABadCombIsRefusedWithARemedy(string keys, string key, string remedy)
    {
        string message = Assert.Throws<InvalidInputException>(() => Spec.Parse($"{Hum}; {keys}")).Message;
        Assert.Contains(key, message);
        Assert.Contains(remedy, message);
    }

    [Theory]
    [InlineData("sample_rate = 44100; cutoff = 64.0058055")]
    [InlineData("sample_rate = 44096; cutoff = 64")]
    public void BothRemediesForAFundamentalWork(string keys) =>
        Assert.Equal(689, Spec.Parse($"family = 'comb'; bandwidth = 1; {keys}").Filter.Digital.Coefficients.Order);
}
