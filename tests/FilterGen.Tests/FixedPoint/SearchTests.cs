using System.Globalization;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using FilterGen.BackEnds.C;
using FilterGen.BackEnds.Digital.Checks;
using FilterGen.Design.Digital;
using FilterGen.Design.Requests;
using FilterGen.Design.Responses;
using FilterGen.FixedPoint;
using FilterGen.FixedPoint.Costs;
using FilterGen.FixedPoint.Graph;
using FilterGen.FixedPoint.Guarantees;
using FilterGen.Specs.TargetFiles;
using FilterGen.Tests.Support;

namespace FilterGen.Tests.FixedPoint;

public sealed class SearchTests : IDisposable
{
    private static readonly string[] Cascades = ["df1", "df1-ef", "df2t", "delta", "state-variable"];

    private readonly Workspace _work = new();

    public void Dispose() => _work.Dispose();

    [Fact]
    public void TheReportListsEveryStructureAndWhyItLost()
    {
        _work.Run("build", _work.Spec(BenchmarkFilters.All["slow"] + "; [target.vhdl]"), "-o", _work.Out).Succeeded();
        JsonNode target = _work.Report["targets"]["vhdl"];
        JsonNode[] candidates = [.. target["candidates"].AsArray()];

        Assert.Superset(
            new HashSet<string>([.. Cascades, "allpass"]),
            candidates.Select(candidate => (string)candidate["structure"]).ToHashSet()
        );
        Assert.Equal(
            ((string)target["structure"], true),
            ((string)candidates[0]["structure"], (bool)candidates[0]["chosen"])
        );
        Assert.Equal(candidates.Min(candidate => (double?)candidate["cost"]), (double)target["estimated_cost"]);
        Assert.All(candidates[1..], candidate =>
            Assert.Matches(
                candidate["cost"] is null ? "not the sum or difference of two all-passes" : "^costs ",
                (string)candidate["reason"]
            )
        );
        Assert.Contains((string)candidates[^1]["reason"], File.ReadAllText(_work["out/report.html"]));
        Assert.Equal(
            ["tested", "tested", "proved", "proved", "proved"],
            target["checks"].AsArray().Select(check => (string)check["basis"]).OfType<string>()
        );
    }

    [Theory]
    [InlineData("sensor", "cortex-m4")]
    [InlineData("rumble", "host")]
    public void NoForcedStructureIsCheaperThanTheChoice(string name, string target) =>
        Assert.InRange(
            Cost(BenchmarkFilters.All[name], target, ""),
            1,
            Cascades.Min(structure => Cost(BenchmarkFilters.All[name], target, $"structure = '{structure}'"))
        );

    [Theory]
    [InlineData("mains", 84.2)]
    [InlineData("rumble", 84.3)]
    [InlineData("sensor", 77.4)]
    public void AProcessorFollowsTheDesignAsCloselyAsARoundedOutputCan(string name, double bestDb) =>
        Assert.Equal(
            bestDb,
            GuaranteeChecks.Run(Spec.Realise(BenchmarkFilters.All[name], "cortex-m4")).Noise.SnrDb,
            0.3
        );

    [Fact]
    public void TheTargetsCostsSteerTheChoice()
    {
        var m4 = ((CTarget)TargetCatalog.BuiltIn.Find("cortex-m4")).Costs;
        Operation Rounding(CostModel costs) =>
            DatapathFinder
                .Find(Spec.Design(Spec.Voice).Designed, new FixedPointOptions(new(), costs))
                .Datapath.Nodes.First(node => node is { IsShift: true, Constant: 32 })
                .Operation;
        Assert.Equal(Operation.ShiftNearest, Rounding(m4));
        Assert.Equal(
            Operation.ShiftFloor,
            Rounding(m4 with { Prices = m4.Prices with { RoundedMultiply = 5, RoundedMultiplyAdd = 5 } })
        );
    }

    [Theory, Slow]
    [InlineData("vhdl", "max_noise = 0.6", "max_noise = 10")]
    [InlineData("vhdl", "structure = 'df1'; max_noise = 0.3", "structure = 'df1'")]
    [InlineData("vhdl", "tolerance = 0.001", "tolerance = 0.1", "tolerance = 1")]
    [InlineData("vhdl", "sample_bits = 32", "sample_bits = 16", "sample_bits = 8")]
    [InlineData("host", "tolerance = 0.001", "tolerance = 3")]
    [InlineData("cortex-m4", "sample_bits = 24", "sample_bits = 24; max_noise = 100")]
    public void LessAccuracyCostsLess(string target, params string[] options)
    {
        double[] costs = [.. options.Select(option => Cost(BenchmarkFilters.All["slow"], target, option))];
        Assert.All(costs.Zip(costs.Skip(1)), pair => Assert.True(pair.Second < pair.First, string.Join(", ", costs)));
    }

    [Theory]
    [InlineData("[target.vhdl]; same_as = 'cortex-m4'; structure = 'lattice'", "allpass")]
    [InlineData("[target.vhdl]; same_as = 'cortex-m4'; structure = 'df2t'", "df2t")]
    [InlineData("[target.cortex-m4]; [target.vhdl]; same_as = 'cortex-m4'; structure = 'df2t'", "df2t")]
    [InlineData(
        "[target.cortex-m4]; same_as = 'vhdl'; structure = 'auto'; [target.vhdl]; structure = 'svf'",
        "state-variable"
    )]
    public void SameAsGivesTheSameBitsInTheStructureThatEitherNames(string tables, string structure)
    {
        var filter = Filter.Parse(Spec.Toml($"{Spec.Voice}; {tables}"));
        int[] input = [.. Enumerable.Range(0, 2000).Select(n => (n * n % 60000) - 30000)];
        Assert.Equal(filter.Simulate("cortex-m4", input), filter.Simulate("vhdl", input));
        Assert.Equal(structure, Spec.Realise($"{Spec.Voice}; {tables}", "cortex-m4").Structure.Key);
    }

    [Theory, Slow]
    [InlineData(Spec.Voice, "vhdl")]
    [InlineData(
        "family = 'biquad'; band = 'peak'; cutoff = 1000; q = 2; boost = 12; sample_rate = 48000; gain = 3",
        "cortex-m4"
    )]
    [InlineData(
        "family = 'chebyshev1'; passband = 900; stopband = 2000; ripple = 3; attenuation = 30; sample_rate = 8000",
        "vhdl"
    )]
    [InlineData(
        "family = 'elliptic'; passband = 0.3; stopband = 0.5; ripple = 0.2; attenuation = 60; sample_rate = 48000",
        "vhdl",
        0.85
    )] // too slow to add up
    [InlineData(
        "family = 'kaiser'; passband = 900; stopband = 2000; ripple = 3; attenuation = 25; "
            + "sample_rate = 8000; gain = 6",
        "vhdl"
    )]
    public void TheGainThatTheSummaryNamesAvoidsSaturationWithLittleToSpare(
        string keys,
        string target,
        double least = 0.95
    )
    {
        string[] build = ["build", _work.Spec(keys), "--target", target, "-o", _work.Out];
        string gain = Regex
            .Match(_work.Run(build).Succeeded().Output, @"To rule that out, set gain = (\S+) ")
            .Groups[1]
            .Value;
        Assert.Equal(
            double.Parse(gain, CultureInfo.InvariantCulture),
            (double)_work.Report["targets"][target]["safe_gain_db"]
        );

        Outcome safe = _work.Run([.. build, "--set", $"filter.gain={gain}"]).Succeeded();
        Assert.Empty(safe.Error);
        Assert.DoesNotContain("saturates", safe.Output);
        DigitalFilter rebuilt = Spec.Realise(
            $"{Regex.Replace(keys, "; gain = .*", "")}; gain = {gain}",
            target
        ).Quantised;
        Assert.InRange(
            rebuilt
                .TimeResponse(Excitation.Impulse, rebuilt is Fir ? 1000 : 1 << 24)
                .Sum(point => Math.Abs(point.Value)),
            least,
            0.9999
        );
    }

    [Theory]
    [InlineData("family = 'biquad'; band = 'allpass'; cutoff = 1000; q = 0.7")]
    [InlineData("family = 'biquad'; band = 'allpass'; cutoff = 100; q = 5")]
    [InlineData("family = 'imported'; sos = [[0.3, 1, 0, 1, 0.3, 0]]")]
    [InlineData("family = 'imported'; sos = [[0.81, -1.3, 1, 1, -1.3, 0.81], [0.2, 0.1, 0, 1, -0.7, 0]]")]
    public void ShortCoefficientsKeepThePhaseOfAnAllPass(string keys)
    {
        FixedPointFilter filter = Spec.Realise($"{keys}; sample_rate = 48000", "vhdl");
        Assert.All(Enumerable.Range(0, 2400), step =>
            Assert.InRange(
                Math.IEEERemainder(
                    filter.Quantised.At(10 * step).PhaseDegrees - filter.Design.At(10 * step).PhaseDegrees,
                    360
                ),
                -1.02,
                1.02
            )
        );
    }

    [Fact]
    public void AFilterThatOnlyAveragesGetsNoWarning() =>
        Assert.Empty(
            _work
                .Run(
                    "build",
                    _work.Spec(
                        "family = 'butterworth'; order = 1; cutoff = 100; sample_rate = 8000; [target.cortex-m4]"
                    ),
                    "-o",
                    _work.Out
                )
                .Succeeded()
                .Error
        );

    private static double Cost(string keys, string target, string options) =>
        Spec.Realise($"{keys}; [target.{target}]; {options}", target).Candidates[0].Cost.Value;
}
