using System.Numerics;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using FilterGen.Design.Digital;
using FilterGen.Design.Multirate;
using FilterGen.Design.Rates;
using FilterGen.Specs;
using FilterGen.Tests.Support;

namespace FilterGen.Tests.Reports;

/// <summary>What design, response, export and the reports say of a change of rate.</summary>
public sealed class RateReportTests : IDisposable
{
    private readonly Workspace _work = new();

    public void Dispose() => _work.Dispose();

    [Theory]
    [InlineData(RateSpecs.Down, 18000, 6000, 1, 3)]
    [InlineData(RateSpecs.Up, 6000, 18000, 3, 1)]
    [InlineData(RateSpecs.Rational, 9000, 6000, 2, 3)]
    [InlineData($"sample_rate = 9000; {RateSpecs.Fir}; interpolate = 4; decimate = 6", 9000, 6000, 2, 3)]
    [InlineData(RateSpecs.Finite, 48000, 6000, 1, 8)]
    [InlineData(RateSpecs.Resampler, 48000, 12000, 1, 4)]
    public void TheJsonsTapsAndStepsGiveTheSameOutput(string stages, double input, double output, int up, int down)
    {
        JsonNode digital = Digital(stages);
        string[] keys = ["sample_rate", "output_rate", "interpolate", "decimate", "filter_rate"];
        Assert.Equal([input, output, up, down, up * input], keys.Select(key => (double)digital[key]));

        double[] bySteps = digital["steps"].AsArray().Aggregate(Chains.Samples, UpFirDown);
        double[] atOnce = UpFirDown(Chains.Samples, digital);
        Assert.Equal(atOnce.Length, bySteps.Length);
        Assert.InRange(atOnce.Max(Math.Abs), 1000, 10000);
        Assert.All(atOnce.Zip(bySteps), pair => Assert.Equal(pair.First, pair.Second, 1e-9));
    }

    [Theory]
    [InlineData(RateSpecs.Down, 2000)]
    [InlineData(RateSpecs.Up, 2000)]
    [InlineData(RateSpecs.Rational, 2000)]
    [InlineData(RateSpecs.Finite, 2000)]
    [InlineData(RateSpecs.Resampler, 4000)]
    [InlineData($"sample_rate = 18000; {RateSpecs.Fir}; decimate = 4", 2000)]
    public void TheRejectionIsThatOfADenseScanOfTheTaps(string stages, double edge)
    {
        JsonNode digital = Digital(stages);
        double[] taps = digital["taps"].Numbers();
        double rate = (double)digital["filter_rate"];
        double[] rates = [(double)digital["sample_rate"], (double)digital["output_rate"]];
        double[] scan = [.. Enumerable.Range(0, (int)(rate / 10) + 1).Select(k => 5.0 * k)];
        double Level(double hertz) => Decibels(taps, hertz / rate);

        double worst = scan.Where(hertz =>
                hertz > edge && rates.Any(r => Math.Abs(Math.IEEERemainder(hertz, r)) <= edge)
            )
            .Max(Level);
        double reference = digital["mask"] is null ? scan.Max(Level) : 0;
        Assert.Equal([0, edge], digital["kept_band_hz"].Numbers());
        Assert.Equal(reference - worst, (double)digital["rejection_db"], 0.01);
        Assert.Equal(scan.Max(Level), (double)digital["peak_db"], 1e-4);
        Assert.All(digital["group_delay_s"].Numbers(), delay =>
            Assert.Equal((taps.Length - 1) / 2.0 / rate, delay, 1e-15)
        );
    }

    [Fact]
    public void ACicFiltersFiguresFollowItsClosedForm()
    {
        static double Level(double hertz) =>
            60 * Math.Log10(Math.Abs(double.SinPi(4 * hertz / 48000) / (4 * double.SinPi(hertz / 48000))));

        JsonNode digital = Digital(RateSpecs.Cic);
        double edge = (double)digital["kept_band_hz"][1];
        Assert.Equal(-3.0103, Level(edge), 1e-4);
        Assert.Equal(-Level(12000 - edge), (double)digital["rejection_db"], 1e-6);
        Assert.All(_work.RunOn(RateSpecs.Cic, "response", "--at", "100,7000,23000").Rows, row =>
            Assert.Equal(Level(row[0]), row[1], 1e-9)
        );
    }

    [Fact]
    public void ABandPassKeepsTheZoneThatItPasses()
    {
        JsonNode digital = Digital(
            "family = 'equiripple'; band = 'bandpass'; sample_rate = 8000; passband = [2100, 2900]; "
                + "stopband = [1700, 3300]; ripple = 1; attenuation = 40; decimate = 4"
        );
        double[] taps = digital["taps"].Numbers();
        Assert.Equal([2100, 2900], digital["kept_band_hz"].Numbers());
        double worst = Math.Max(Decibels(taps, 1900 / 8000.0), Decibels(taps, 3100 / 8000.0));
        Assert.Equal(-worst, (double)digital["rejection_db"], 1e-6);
    }

    [Fact]
    public void ResponseDescribesTheEquivalentFilter()
    {
        double[] taps = Digital(RateSpecs.Finite)["taps"].Numbers();
        double[][] impulse = _work.RunOn(RateSpecs.Finite, "response", "--impulse", $"{taps.Length}").Rows;
        Assert.Equal(1 / 48000.0, impulse[1][0]);
        Assert.All(impulse.Zip(taps), pair => Assert.Equal(pair.Second, pair.First[1], 1e-15));

        double[][] sweep = _work.RunOn(RateSpecs.Finite, "response").Rows;
        Assert.Equal(24000, sweep[^1][0]);
        Assert.All(sweep.Where(row => row[1] > -120), row =>
            Assert.Equal(Decibels(taps, row[0] / 48000), row[1], 1e-6)
        );
    }

    [Fact]
    public void TheListingAndThePageShowEachStepWithItsRates()
    {
        string listing = _work.RunOn(RateSpecs.Mixed, "design").Succeeded().Output;
        _work.RunOn(RateSpecs.Mixed, "build", "-o", _work.Out).Succeeded();
        string page = File.ReadAllText(_work["out/report.html"]);
        Assert.All([listing, page], text =>
            Assert.Matches(
                "(?s)from 48 kHz to 6 kHz.*down by 4: 48 kHz to 12 kHz.*down by 2: 12 kHz to 6 kHz.*, at 6 kHz"
                    + ".*Alias rejection.*not linear, with a delay",
                text
            )
        );
        Assert.Equal(6 + (3 * 2), Regex.Count(page, "<svg"));
        Assert.InRange(page.Length, 0, 400_000);

        JsonNode design = _work.Report["design"];
        Assert.Null(design["digital"]["taps"]);
        Assert.Equal([48000, 12000, 6000], design["stages"].AsArray().Select(stage => (double)stage["sample_rate"]));
    }

    [Theory]
    [InlineData("linear")]
    [InlineData("any")]
    public void AResamplersPageDrawsEveryStepOfItsPlan(string phase)
    {
        string stages = $"{RateSpecs.Resampler.Replace("48000", "384000")}; phase = '{phase}'";
        _work.RunOn(stages, "build", "-o", _work.Out).Succeeded();
        string page = File.ReadAllText(_work["out/report.html"]);
        JsonArray steps = _work.Report["design"]["digital"]["steps"].AsArray();
        Assert.InRange(steps.Count, 2, 5);
        Assert.All(steps.Index(), step =>
            Assert.Contains($"Step {step.Index + 1}, {step.Item["description"]}: ", page)
        );
        Assert.Contains("over the equivalent filter", page);
    }

    [Fact]
    public void TheFactsOfARoundedFilterAreItsOwn()
    {
        var filter = (MultirateFilter)SpecificationReader.Parse(Chains.Unrated(RateSpecs.Down), "s.toml", []).Filter;
        MultirateDesign design = filter.Design();
        var coarse = new Fir([.. design.Whole.ImpulseResponse.Select(tap => Math.Round(tap * 32) / 32)], 18000);
        double worst = Enumerable.Range(4000, 4001).Max(hertz => Decibels([.. coarse.Taps], hertz / 18000.0));

        string stated = filter
            .FactsAsBuilt(design, design.AsBuilt(new Equivalent([new(filter.Rate, coarse)])))
            .Single(fact => fact.Label == "Alias rejection")
            .Text;
        Assert.InRange(-worst, 10, 40);
        Assert.StartsWith(Invariant($"{Math.Round(-worst, 2)} dB"), stated);
    }

    [Theory]
    [InlineData(RateSpecs.Down, "keep one in 3 of")]
    [InlineData(RateSpecs.Up, "put 2 zeros after each input sample and multiply by 3")]
    [InlineData(RateSpecs.Finite, "keep one in 8 of")]
    [InlineData(RateSpecs.Cic, "keep one in 4 of")]
    [InlineData(RateSpecs.Resampler, "keep one in 4 of")]
    public void ExportedTapsAreTheEquivalentFilterAndSayWhatTheyLack(string stages, string instruction)
    {
        string[] lines = Export(stages, "taps-csv").Exited(0, instruction).Output.TrimEnd().Split('\n');
        double[] taps = [.. lines.Where(line => line[0] != '#').Select(line => (double)JsonNode.Parse(line))];
        double[] expected = Digital(stages)["taps"].Numbers();
        Assert.Equal(expected.Length, taps.Length);
        Assert.All(expected.Zip(taps), pair => Assert.Equal(pair.First, pair.Second, 1e-15));
        Assert.Contains(instruction, string.Concat(lines.Select(line => line.TrimStart('#'))));
        Assert.Contains("not the change of rate", Export(stages, "coe").Exited(0, instruction).Output);
    }

    [Theory]
    [InlineData(RateSpecs.Down, "cmsis-q15", "would lose this change of rate")]
    [InlineData(RateSpecs.Recursive, "taps-csv", "this is an IIR filter")]
    [InlineData(RateSpecs.Mixed, "chain-csv", "recursive steps at several rates")]
    [InlineData(RateSpecs.Mixed, "cmsis-f32", "--stage 3.")]
    public void ARefusedExportOffersFormatsAndStagesThatWork(string stages, string format, string reason)
    {
        string refusal = Export(stages, format).Exited(2, reason).Error;
        string[] Offered(string pattern) =>
            Regex.Match(refusal, pattern).Groups[1].Value.Split([", ", " or "], StringSplitOptions.RemoveEmptyEntries);

        Assert.Contains("json", Offered(@"Use ([^.]+)\."));
        Assert.All(Offered(@"Use ([^.]+)\."), other =>
            Assert.Matches("not the change of rate|\"decimate\"", Export(stages, other).Succeeded().Output)
        );
        Assert.All(Offered(@"--stage ([^.]+)\."), stage => Export(stages, format, "--stage", stage).Succeeded());
    }

    [Fact]
    public void AStageIsExportedWithItsOwnFactors()
    {
        JsonNode second = Export(RateSpecs.Mixed, "json", "--stage", "2").Json;
        Assert.Equal((12000, 2), ((double)second["sample_rate"], (int)second["decimate"]));
        Assert.Null(Export(RateSpecs.Mixed, "json", "--stage", "3").Json["decimate"]);
    }

    [Fact, Slow]
    public void TheManualsScriptRunsTheStepsAsTheEquivalentFilterDoes()
    {
        _work.Write("design.json", Export(RateSpecs.Mixed, "json").Succeeded().Output);
        _work.Write("h.csv", _work.RunOn(RateSpecs.Mixed, "response", "--impulse", "4000").Succeeded().Output);
        string script = $"""
            {PageBlocks.Of("docs/rates.md", "python").Single()}
            import json
            x = np.random.default_rng(1).uniform(-1, 1, 4000)
            h = np.loadtxt("h.csv", delimiter=",", skiprows=1)[:, 1]
            y = run_steps(json.load(open("design.json"))["steps"], x)
            print(len(y), abs(y).max() > 0.1, abs(y - signal.upfirdn(h, x, 1, 8)[: len(y)]).max() < 1e-12)
            """;
        Assert.Equal("500 True True", Outside.Run(_work[""], Outside.PythonProgram, "-c", script).Trim());
    }

    private static double Decibels(double[] taps, double cycles) =>
        20
        * Math.Log10(
            taps.Index()
                .Aggregate(Complex.Zero, (sum, tap) =>
                    sum + Complex.FromPolarCoordinates(tap.Item, Math.Tau * cycles * tap.Index)
                )
                .Magnitude
        );

    /// <summary>The definition: y[m] is L times the sum of x[n] h[m M - n L].</summary>
    private static double[] UpFirDown(double[] x, JsonNode filter)
    {
        double[] h = filter["taps"].Numbers();
        int up = (int)filter["interpolate"];
        int down = (int)filter["decimate"];
        double Output(int m) =>
            up * x.Select((sample, n) => sample * h.ElementAtOrDefault((m * down) - (n * up))).Sum();

        return [.. Enumerable.Range(0, ((x.Length * up) + down - 1) / down).Select(Output)];
    }

    private JsonNode Digital(string stages) => _work.RunOn(stages, "design", "--json").Json["digital"];

    private Outcome Export(string stages, string format, params string[] options) =>
        _work.RunOn(stages, "export", ["--format", format, .. options]);
}
