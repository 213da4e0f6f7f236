using System.Text.RegularExpressions;
using FilterGen.Design.Digital;
using FilterGen.Design.Multirate;
using FilterGen.Design.Resamplers;
using FilterGen.Specs;
using FilterGen.Tests.Support;

namespace FilterGen.Tests.Specs;

/// <summary>How changes of rate are read, what their errors say, and that the remedies work.</summary>
public sealed class RateKeyTests : IDisposable
{
    private const string Resampler = RateSpecs.Resampler;
    private const string Cic = RateSpecs.Cic;
    private const string Mean = "family = 'moving-average'; taps = 2";

    private readonly Workspace _work = new();

    public void Dispose() => _work.Dispose();

    [Theory]
    [InlineData("48000", "'44.1 kHz'", 147, 160)]
    [InlineData("'44.1 kHz'", "'48 kHz'", 160, 147)]
    [InlineData("'11.025 kHz'", "'2.8224 MHz'", 256, 1)]
    [InlineData("'1.1 kHz'", "'2.2 kHz'", 2, 1)]
    [InlineData("0.3", "0.1", 1, 3)]
    [InlineData("48000", "6857.142857", 1, 7)]
    [InlineData("16384", "1", 1, 16384)]
    [InlineData("1024", "16383", 16383, 1024)]
    public void AResamplerFindsItsFactorsInLowestTerms(string input, string output, int up, int down)
    {
        Specification specification = Parse(
            $"family = 'resampler'; sample_rate = {input}; output_rate = {output}; "
                + "passband = 0.01; ripple = 1; attenuation = 9"
        );
        Assert.Equal(new RateChange(up, down), specification.Chain.Stages[0].Rate);
        Assert.Equal(new RateChange(up, down), ((Resampler)specification.Chain.Stages[0].Filter).Rate);
    }

    [Theory]
    [InlineData("", 8000)]
    [InlineData("filter.output_rate=96000", 44000)]
    [InlineData("filter.stopband=6000", 6000)]
    public void AResamplersStopbandDefaultsToTheLowerRateLessItsPassband(string settings, double stopband) =>
        Assert.Equal(stopband, Parse(Resampler, settings).Filter.Mask.StopEdges.Single());

    [Fact]
    public void EachStageRunsAtItsOwnRate()
    {
        Specification specification = Parse(
            $"sample_rate = 1000; {Mean}; interpolate = 6 | "
                + $"{Mean}; sample_rate = 6000; interpolate = 2; decimate = 5 | "
                + "family = 'resampler'; output_rate = 1800; passband = 500; ripple = 1; attenuation = 40 | "
                + Mean
        );
        Assert.Equal([6000, 12000, 7200, 1800], specification.Chain.Stages.Select(stage => stage.Filter.SampleRate));
        var whole = (MultirateFilter)specification.Filter;
        Assert.Equal((new RateChange(9, 5), 1000, 1800), (whole.Rate, whole.InputRate, whole.OutputRate));
    }

    [Fact]
    public void FactorsOfOneLeaveTheFilterAsItIs() =>
        Assert.Equal(
            Filter.Parse(Spec.Toml(Spec.Simple)).Generate("host"),
            Filter.Parse(Spec.Toml($"{Spec.Simple}; decimate = 1; interpolate = 1")).Generate("host")
        );

    [Theory]
    [InlineData($"{Resampler}; decimate = 4", "8: filter.decimate: a resampler takes its factors", "filter.decimate=")]
    [InlineData($"{Resampler}; band = 'highpass'", "8: filter.band: a resampler is always a low-pass", "filter.band=")]
    [InlineData($"{Resampler}; taps = 31", "8: filter.taps: FilterGen sizes", "filter.taps=")]
    [InlineData($"{Resampler}; stopband = 4000", "8: filter.stopband: the stopband lies above", "filter.stopband=")]
    [InlineData(
        $"{Resampler}; stopband = 12000",
        "8: filter.stopband: the stopband must start under",
        "filter.stopband="
    )]
    [InlineData($"{Resampler}; phase = 'minimum'", "8: filter.phase: \"minimum\" is not available", "filter.phase=any")]
    [InlineData($"{Cic}; interpolate = 3", "6: filter.interpolate: a CIC filter either", "filter.interpolate=")]
    [InlineData($"{Cic}; passband = 100", "6: filter.passband: a CIC filter has only an order", "filter.passband=")]
    [InlineData(
        "family = 'cic'; sample_rate = 8; order = 2",
        "1: filter.decimate: this key is missing",
        "filter.decimate=16"
    )]
    [InlineData(
        "family = 'cic'; sample_rate = 8; order = 2; interpolate = 1",
        "5: filter.interpolate: a CIC filter changes",
        "filter.interpolate=2"
    )]
    [InlineData(
        $"{RateSpecs.Elliptic}; decimate = 2",
        "1: filter.sample_rate: this key is missing. With decimate",
        "filter.sample_rate=48k"
    )]
    [InlineData($"{Spec.Simple}; decimate = 16385", "6: filter.decimate: ", "filter.decimate=16384")]
    [InlineData(
        $"{Spec.Simple}; output_rate = 500",
        "6: filter.output_rate: this key has no effect unless",
        "filter.output_rate="
    )]
    [InlineData(
        $"{Spec.HalfDerivative}; sample_rate = 8; decimate = 2",
        "1: filter.taps: this filter has no finite order",
        "filter.taps=9"
    )]
    [InlineData(
        $"{Cic} | {Mean}; decimate = 4097",
        "9: filter.2.decimate: stage 2: with this, the stages go down by 16388",
        "filter.2.decimate=4096"
    )]
    [InlineData(
        $"{Cic} | {Mean}; interpolate = 6",
        "9: filter.2.interpolate: stage 2: this goes up by 6 after stage 1",
        "filter.1.decimate= filter.1.interpolate=6 filter.2.interpolate= filter.2.decimate=4"
    )]
    [InlineData(
        $"{Cic} | family = 'resampler'; output_rate = 8000; passband = 1000; ripple = 1; attenuation = 40",
        "8: filter.2.output_rate: stage 2: this goes up by 2",
        "filter.2.output_rate=9000"
    )]
    [InlineData(
        $"{Cic} | {Mean}; sample_rate = 48000",
        "9: filter.2.sample_rate: stage 2: this is 48000 Hz, and the stages before this one give it 12000",
        "filter.2.sample_rate="
    )]
    [InlineData(
        $"{Cic} | family = 'butterworth'; order = 2; cutoff = 6000",
        "9: filter.2.cutoff: stage 2: the edge at 6 kHz must lie under half the rate at which",
        "filter.2.cutoff=5000"
    )]
    [InlineData(
        $"{RateSpecs.Recursive}; [target.ngspice]",
        "9: target.ngspice: a filter that changes the sample rate",
        "filter.decimate="
    )]
    [InlineData(
        $"{Resampler}; [target.host]; structure = 'delta'",
        "9: target.host.structure: \"delta\" is not available",
        "target.host.structure=auto"
    )]
    [InlineData(
        $"{Resampler}; phase = 'any'; [target.host]; structure = 'fir'",
        "10: target.host.structure: ",
        "target.host.structure=auto"
    )]
    public void AFaultIsReportedOnceWithItsLineAndKey(string stages, string message, string remedy)
    {
        string refusal = Refusal(stages);
        Assert.StartsWith($"spec.toml:{message}", refusal);
        Assert.Equal(2, refusal.Split('\n').Length);
        Assert.NotEmpty(Parse(stages, remedy).Chain.Stages);
    }

    [Theory]
    [InlineData("output_rate=48k", "output_rate: the rate that reaches this stage is 48 kHz already")]
    [InlineData("output_rate=", "output_rate: this key is missing")]
    [InlineData("sample_rate=", "sample_rate: this key is missing")]
    [InlineData("family=", "family: this key is missing")]
    [InlineData("attenuation=161", "attenuation: 161 is out of range")]
    [InlineData("attenuation=0.5", "attenuation: the attenuation, 0.5 dB, must exceed the ripple")]
    [InlineData("ripple=1e-6", "ripple: 1e-06 is out of range")]
    public void AResamplersKeyIsRefusedAlone(string setting, string message)
    {
        string refusal = Refusal(Resampler, $"filter.{setting}");
        Assert.Contains($": filter.{message}", refusal);
        Assert.Equal(1, Regex.Count(refusal, @": filter\.\w+: "));
    }

    [Theory]
    [InlineData("output_rate=44101", "output_rate", @"is in one: ([\d.]+) or ([\d.]+)\.")]
    [InlineData("output_rate=48001", "output_rate", @"is in one: ([\d.]+)\.")]
    [InlineData("output_rate=48046.829268", "output_rate", @"is in one: ([\d.]+)\.")] // 1026 / 1025
    [InlineData("output_rate=1e9", "output_rate", @"reaches ([\d.e+]+) Hz")]
    [InlineData("passband=6000", "passband", @"such as to ([\d.]+ k)Hz")]
    public void TheValuesThatARefusalOffersAreTaken(string setting, string key, string pattern)
    {
        Match offer = Regex.Match(Refusal(Resampler, $"filter.{setting}"), pattern);
        Assert.True(offer.Success);
        Assert.All(offer.Groups.Values.Skip(1), value =>
            Assert.True(Parse(Resampler, $"filter.{key}={value.Value.Replace(" ", "")}").Filter.IsMultirate)
        );
    }

    [Fact]
    public void TheOfferedRatesAreTheNearestWithinTheLimits()
    {
        // Every fraction is tried here, where the reader tries two for each numerator.
        double[] all =
        [
            .. from up in Enumerable.Range(1, 1024)
            from down in Enumerable.Range(up + 1, 200)
            select 48000.0 * up / down,
        ];
        string[] nearest =
        [
            .. new[] { all.Where(hz => hz < 44101).Max(), all.Where(hz => hz > 44101).Min() }.Select(hz =>
                Invariant($"{hz:G11}")
            ),
        ];
        Assert.Contains($"{nearest[0]} or {nearest[1]}.", Refusal(Resampler, "filter.output_rate=44101"));
    }

    [Theory]
    [InlineData(RateSpecs.Recursive, "spec.toml:8: filter.decimate: ", "filter.decimate=")]
    [InlineData(
        $"sample_rate = 6000; {RateSpecs.Elliptic}; interpolate = 3",
        "set sample_rate to the filter's own, 18000.",
        "filter.interpolate= filter.sample_rate=18000"
    )]
    [InlineData(Resampler, "spec.toml:2: filter.family: families are compared at one sample rate", "")]
    public void CompareNeedsOneRate(string stages, string message, string remedy)
    {
        _work.RunOn(stages, "compare", "-o", _work.Out).Exited(2, message);
        if (remedy.Length > 0)
        {
            Assert.NotNull(
                SpecificationReader
                    .Parse(Chains.Unrated(stages), "spec.toml", remedy.Split(' '), forComparison: true)
                    .Filter.Mask
            );
        }
    }

    [Theory]
    [InlineData("build", "--target", "ngspice")]
    [InlineData("response", "--analog")]
    public void AnAnalogUseIsRefusedAtTheFactor(string command, params string[] options) =>
        _work
            .RunOn(RateSpecs.Recursive, command, options)
            .Exited(2, "spec.toml:8: filter.decimate: a filter that changes the sample rate is only digital");

    [Theory]
    [InlineData(
        $"{Resampler}; stopband = 9000",
        "8: filter.stopband: the band from 8 kHz to 9 kHz folds onto the passband"
    )]
    [InlineData(
        $"sample_rate = 18000; {RateSpecs.Fir}; decimate = 4",
        "8: filter.decimate: the filter lets aliases of the band up to 2 kHz through: at 2.5 kHz"
    )]
    [InlineData(
        $"sample_rate = 4500; {RateSpecs.Fir}; interpolate = 4",
        "8: filter.interpolate: the filter lets images"
    )]
    [InlineData($"{Spec.Simple}; decimate = 8", "6: filter.decimate: the filter lets aliases")]
    [InlineData($"{Cic} | {RateSpecs.Fir}; decimate = 3", "12: filter.2.decimate: stage 2: the filter lets aliases")]
    [InlineData(
        $"sample_rate = 96000; {Mean}; decimate = 8 | {RateSpecs.Fir}; decimate = 2",
        "5: filter.1.decimate: stage 1: "
    )]
    public void AFilterThatLetsAliasesThroughGetsOneWarning(string stages, string message)
    {
        string warning = Assert.Single(_work.RunOn(stages, "design").Succeeded().Error.TrimEnd().Split('\n'));
        Assert.Contains($"spec.toml:{message}", warning);
    }

    [Theory]
    [InlineData($"{Resampler}; stopband = 8000")]
    [InlineData(Cic)]
    [InlineData(RateSpecs.Rational)]
    [InlineData(RateSpecs.Mixed)]
    [InlineData($"{Spec.Simple}; decimate = 5")] // the cutoff is half the lower rate
    [InlineData($"sample_rate = 1000; {Mean}; decimate = 2")]
    [InlineData($"sample_rate = 18000; {RateSpecs.Fir} | family = 'imported'; coefficients = [1]; decimate = 3")]
    [InlineData(
        "family = 'elliptic'; band = 'bandpass'; sample_rate = 8000; passband = [2200, 2800]; "
            + "stopband = [1800, 3200]; ripple = 1; attenuation = 40; decimate = 4"
    )]
    public void ASoundChangeOfRateGetsNoWarning(string stages) =>
        Assert.Equal("", _work.RunOn(stages, "design").Succeeded().Error);

    private static Specification Parse(string stages, string settings = "") =>
        SpecificationReader.Parse(
            Chains.Unrated(stages),
            "spec.toml",
            settings.Split(' ', StringSplitOptions.RemoveEmptyEntries)
        );

    private static string Refusal(string stages, string settings = "") =>
        Assert.Throws<InvalidInputException>(() => Parse(stages, settings)).Message;
}
