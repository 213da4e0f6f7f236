using System.Text.Json.Nodes;
using FilterGen.BackEnds.Digital.Checks;
using FilterGen.Building;
using FilterGen.Design.Digital;
using FilterGen.FixedPoint.Guarantees;
using FilterGen.Reports.Designs;
using FilterGen.Specs;
using FilterGen.Tests.Support;
using FilterGen.Verification;
using Xunit.Abstractions;

namespace FilterGen.Tests.FixedPoint;

[Slow]
public class ChainSweepTests(ITestOutputHelper log)
{
    private const int Chains = 100;
    private const int WithTwoWidths = 54;
    private const int WorstCaseLength = 3000;
    private const int LongestInput = 1 << 14;

    [Fact]
    public void SeededChainsAreTheProductOfTheirStagesAndKeepEveryGuarantee() =>
        Compare(Enumerable.Range(0, Sweeps.Count(Chains)).Select(SeededChain.Draw));

    [Fact]
    public void SoAreThoseWhoseInputAndOutputDifferInWidth() =>
        Compare(Enumerable.Range(0, Sweeps.Count(WithTwoWidths)).Select(SeededChain.DrawWithTwoWidths));

    private void Compare(IEnumerable<SeededChain> chains)
    {
        Built[] all = [.. chains.Select(Build)];
        JsonNode[] references = Outside.Chains("compare", [.. all.Select(Request)]);

        Assert.All(all.Zip(references), pair => Check(pair.First, pair.Second));
        log.WriteLine(
            $"Largest difference from SciPy: {references.Max(one => (double)one["design_error"])} of the peak"
        );
    }

    private static Built Build(SeededChain chain)
    {
        Specification specification = SpecificationReader.Parse(chain.Toml, "chain.toml", []);
        var designer = new Designer(specification);
        RealisedTarget target = new Realiser(specification, designer).Of(specification.Targets[0]);
        return new(chain, designer.Digital("a test"), target.Realisation.RequireDatapath());
    }

    private static JsonObject Coefficients(DigitalFilter filter)
    {
        JsonObject json = [];
        DesignJson.AddCoefficients(json, filter);
        return json;
    }

    private static SeededStage WithOwnDesign(SeededStage stage) =>
        stage with
        {
            Coefficients = Coefficients(Spec.Parse(SeededChain.Lines(stage.Keys)).Filter.Digital.Coefficients),
        };

    private static object Request(Built built) =>
        new
        {
            SeededChain.SampleRate,
            built.Chain.SampleBits,
            built.Chain.InputBits,
            Stages = built.Chain.Stages.Select(WithOwnDesign),
            Design = Coefficients(built.Design.Coefficients),
            Reference = Coefficients(built.Filter.Design.Coefficients),
            Built = Coefficients(built.Filter.Quantised),
            Length = WorstCaseLength,
        };

    private static void Check(Built built, JsonNode reference)
    {
        FixedPointFilter filter = built.Filter;
        int[] outputs = filter.Start().Filter(reference["samples"].Numbers().Select(sample => (int)sample));
        double worstError = outputs.Zip(reference["outputs"].Numbers(), (ours, exact) => Math.Abs(ours - exact)).Max();
        double maxError = filter.Design.FindPeakGain() * Math.Pow(10, -FidelityLimit.DefaultDb / 20);

        void Require(bool holds, string what) => Assert.True(holds, $"{what}\n{built.Chain.Toml}");

        Require((double)reference["design_error"] < 1e-8, $"the design is off by {reference["design_error"]}");
        Require((double)reference["built_error"] <= maxError, $"the built filter is off by {reference["built_error"]}");
        Require((double)reference["peak_gain"] <= filter.Proof.PeakGain, "the worst-case gain exceeds its bound");
        Require(worstError <= filter.Proof.ErrorBoundLsb, $"an output is off by {worstError} LSB");
        foreach (Check check in GuaranteeChecks.Run(filter, LongestInput).Checks)
        {
            Require(check.Status == CheckStatus.Passed, $"{check.Name}: {check.Detail}");
        }
    }

    private sealed record Built(SeededChain Chain, DigitalDesign Design, FixedPointFilter Filter);
}
