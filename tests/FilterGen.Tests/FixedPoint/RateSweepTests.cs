using System.Text.Json.Nodes;
using FilterGen.BackEnds.Digital.Multirate;
using FilterGen.Building;
using FilterGen.FixedPoint.Guarantees;
using FilterGen.FixedPoint.RateKernels;
using FilterGen.Reports;
using FilterGen.Reports.Designs;
using FilterGen.Specs;
using FilterGen.Tests.Support;
using FilterGen.Verification;
using Xunit.Abstractions;

namespace FilterGen.Tests.FixedPoint;

/// <summary>Seeded changes of rate, against what SciPy makes of their coefficients in report.json.</summary>
[Slow]
public class RateSweepTests(ITestOutputHelper log)
{
    // A search takes seconds, so the samples are small. The resamplers go down, up, both ways, and from PDM.
    private const int ResamplerSample = 4;
    private const int ByHandSample = 1;

    public static TheoryData<int> Resamplers => [.. Indices(SeededRates.ResamplerCount, ResamplerSample)];

    public static TheoryData<int> ChainsByHand => [.. Indices(SeededRates.ByHandCount, ByHandSample)];

    [Theory]
    [MemberData(nameof(Resamplers))]
    public void ASeededResamplerAgreesWithSciPyAndMeetsItsMask(int index) => Compare(SeededRates.Resampler(index));

    [Theory]
    [MemberData(nameof(ChainsByHand))]
    public void ASeededChainByHandAgreesWithSciPy(int index) => Compare(SeededRates.ByHand(index));

    private static IEnumerable<int> Indices(int whole, int sample) =>
        Enumerable.Range(0, Sweeps.AreWhole ? whole : sample);

    private void Compare(SeededRates seeded)
    {
        void Require(bool holds, string what) => Assert.True(holds, $"{what}\n{seeded.Toml}");

        (RateChain chain, TargetReport report, JsonObject design) = Build(seeded);
        JsonObject built = [];
        report.BackEnd.AddJson(built, []);
        var request = new
        {
            Built = built,
            Design = design,
            seeded.Mask,
        };

        JsonNode scipy = Outside.Rates("compare", request)[0];

        int[] outputs = chain.Start().Filter([.. scipy["samples"].Numbers().Select(sample => (int)sample)]);
        double[] exact = scipy["outputs"].Numbers();
        double error = outputs.Zip(exact, (ours, theirs) => Math.Abs(ours - theirs)).Max();
        log.WriteLine($"Error {error:0.000} of {built["error_bound_lsb"]} LSB; noise {built["noise_lsb"]}");
        Require(outputs.Length == exact.Length, $"{outputs.Length} outputs, not {exact.Length}");
        Require(error <= (double)built["error_bound_lsb"], $"an output is off by {error} LSB");
        Require((double)scipy["taps_error"] < 1e-12, "the taps are not those of the steps");
        Require((double)scipy["fidelity"] >= FidelityLimit.DefaultDb, $"the fidelity is {scipy["fidelity"]} dB");
        Assert.Equal(1, (double)built["peak_gain"] / (double)scipy["peak_gain"], 1e-5);
        if (seeded.Mask is { } mask)
        {
            JsonNode levels = scipy["levels"];
            Require((double)levels["ripple"] <= mask.Ripple, $"the ripple is {levels["ripple"]} dB");
            Require((double)levels["attenuation"] >= mask.Attenuation, $"the loss is {levels["attenuation"]} dB");
        }

        // Whether a core fits its device is no part of the arithmetic.
        foreach (Check check in report.Checks.Where(check => check.Name != "fits"))
        {
            Require(check.Status != CheckStatus.Failed, $"{check.Name}: {check.Detail}");
        }
    }

    private static (RateChain Chain, TargetReport Report, JsonObject Design) Build(SeededRates seeded)
    {
        Specification specification = SpecificationReader.Parse(seeded.Toml, "rates.toml", []);
        var designer = new Designer(specification);
        var built = (MultirateRealisation)
            new Realiser(specification, designer).Of(specification.Targets[0]).Realisation;
        JsonObject design = [];
        DesignJson.AddCoefficients(design, designer.Digital("a test").Coefficients);
        return (built.Datapath.Chain, built.Simulate(), design);
    }
}
