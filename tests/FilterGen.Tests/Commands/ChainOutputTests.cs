using System.Globalization;
using System.Numerics;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using FilterGen.Tests.Support;

namespace FilterGen.Tests.Commands;

/// <summary>What the commands and the library show of chains, combs and moving averages.</summary>
public sealed class ChainOutputTests : IDisposable
{
    private const string Masked = "family = 'elliptic'; passband = 100; stopband = 200; ripple = 1; attenuation = 40";

    private readonly Workspace _work = new();

    public void Dispose() => _work.Dispose();

    [Theory, Slow]
    [InlineData(Chains.Mixed)]
    [InlineData(Chains.Peaks)]
    [InlineData($"{Chains.Mean} | {Chains.LongComb}")]
    public void EveryOutputIsSciPysFilter(string stages)
    {
        string spec = Write(stages);
        double[] impulse = [1, .. new double[599]];
        JsonNode[] answers = Outside.SciPy(
            "chain",
            Chains.Designed(stages),
            Chains.Designed(stages, impulse),
            Chains.Designed(stages, [.. impulse.Select(_ => 1.0)]),
            Chains.FromJson(_work.Run("design", spec, "--json").Json["digital"])
        );
        Chains.AssertSameGains(answers[0], Chains.Gains(answers[3]));

        double[][] rows = _work.Run("response", spec, "--at", Spec.List(Chains.Hertz).Trim('[', ']')).Rows;
        Chains.AssertSameGains(answers[0], rows.Select(row => Gain(row[1], row[2])));
        AssertNear(answers[1], _work.Run("response", spec, "--impulse", "600").Rows.Select(row => row[1]), 1e-10);
        AssertNear(answers[2], _work.Run("response", spec, "--step", "600").Rows.Select(row => row[1]), 1e-10);
        AssertNear(answers[0], Filtered(spec), 0.5001);
    }

    [Fact, Slow]
    public void ATargetsJsonIsWhatItRunsAndTheAdvisedGainEndsSaturation()
    {
        string spec = Write(
            $"{Chains.Highpass}; gain = 2 | name = 'hum'; gain = 1.5; {Chains.Notches} | {Chains.Mean}"
        );
        string summary = _work.Run("build", spec, "--target", "host", "-o", _work.Out).Succeeded().Output;
        JsonNode target = _work.Report["targets"]["host"];
        JsonNode answer = Outside.SciPy("chain", Chains.FromJson(target))[0];
        AssertNear(answer, Filtered(spec, "--target", "host"), (double)target["error_bound_lsb"] + 1e-6);

        string gain = Regex.Match(summary, @"set gain = (\S+) in stage 2 \(hum\),").Groups[1].Value;
        Assert.Equal((double)target["safe_gain_db"], 2 + double.Parse(gain, CultureInfo.InvariantCulture), 1e-9);
        _work.Run("build", spec, "--target", "host", "--set", $"filter.hum.gain={gain}", "-o", _work.Out).Succeeded();
        Assert.Null(_work.Report["targets"]["host"]["safe_gain_db"]);
    }

    [Fact]
    public void EachStagesJsonIsWhatItHasAlone()
    {
        string[] stages = [Masked, Chains.Notches, Chains.Taps, $"{Spec.HalfDerivative}; taps = 8"];
        JsonNode chain = _work.Run("design", Write($"name = 'first'; {string.Join(" | ", stages)}"), "--json").Json;
        Assert.Equal("chain", (string)chain["family"]);
        Assert.Equal(stages.Length, chain["stages"].AsArray().Count);
        foreach ((int index, string stage) in stages.Index())
        {
            JsonNode alone = _work.Run("design", Write(stage), "--json").Json;
            alone["name"] = index == 0 ? "first" : null;
            Assert.Equal(alone.ToJsonString(), chain["stages"][index].ToJsonString());
        }
    }

    [Fact]
    public void TheListingGivesEachStagesVerdictAndThenTheWhole()
    {
        Outcome outcome = _work.Run(
            "design",
            Write($"name = 'top'; {Masked} | {Masked}; order = 1 | {Chains.Notches}")
        );
        outcome.Exited(1, "filter.2.order: stage 2: ");
        Assert.Matches(
            @"(?s)Stage 1 \(top\): Elliptic.*Meets the mask.*Stage 2: .*MISSES THE MASK"
                + @".*The whole.*Combs.*\n    20, .*Sections",
            outcome.Output
        );
    }

    [Fact, Slow]
    public void TheLibraryGivesTheStagesAndEveryKindOfCoefficient()
    {
        Filter filter = Filter.Parse(Chains.Toml($"name = 'drift'; {Chains.Mixed}"));
        DigitalCoefficients whole = filter.DesignDigital();
        Complex FromCoefficients(double hertz)
        {
            Complex Delay(int samples) => Complex.FromPolarCoordinates(1, -Math.Tau * hertz * samples / Chains.Rate);
            Complex gain = whole.Taps.Select((tap, k) => tap * Delay(k)).Aggregate(Complex.Add);
            return whole
                .Combs.Select(c => (c.B0 + (c.B1 * Delay(c.Period))) / (1 + (c.A1 * Delay(c.Period))))
                .Concat(
                    whole.Sections.Select(s =>
                        (s.B0 + (s.B1 * Delay(1)) + (s.B2 * Delay(2))) / (1 + (s.A1 * Delay(1)) + (s.A2 * Delay(2)))
                    )
                )
                .Aggregate(gain, Complex.Multiply);
        }

        JsonNode[] answers = Outside.SciPy("chain", Chains.Designed(Chains.Mixed), Chains.Designed(Chains.Notches));
        Chains.AssertSameGains(answers[0], Chains.Hertz.Select(FromCoefficients));
        Chains.AssertSameGains(
            answers[1],
            Chains.Hertz.Select(filter.Stages[1].Response).Select(point => Gain(point.MagnitudeDb, point.PhaseDegrees))
        );
        Assert.Equal(
            (1, "drift", "butterworth"),
            (filter.Stages[0].Number, filter.Stages[0].Name, filter.Stages[0].Family)
        );
        Assert.Equal([0.5, 0.3, -0.1], filter.Stages[2].DesignDigital().Taps);
        Assert.Single(Assert.Single(Filter.Parse(Spec.Toml(Spec.Simple)).Stages).DesignDigital().Sections);
    }

    [Fact]
    public void ThePagePlotsTheWholeAndEachStageWithItsMask()
    {
        string[] sections = Page($"{Chains.Highpass} | name = '<b>&'; {Masked}").Split("<h2>")[1..];
        Assert.Equal(
            [
                "Chain of 2 stages, sampled at 1 kHz",
                "Stage 1: Butterworth high-pass, order 3",
                "Stage 2 (&lt;b&gt;&amp;): Elliptic low-pass, order 4",
            ],
            sections.Select(section => section[..section.IndexOf('<')])
        );
        Assert.All(sections, section => Assert.Contains("<svg", section));
        Assert.Equal([false, false, true], sections.Select(section => section.Contains("shaded areas")));
    }

    [Fact]
    public void AStageWithLimitsThatAreNoMaskIsPlottedInThem()
    {
        string page = Page($"{Chains.Mean} | family = 'hilbert'; passband = [50, 450]; ripple = 0.1");
        Assert.Equal([false, false, true], page.Split("<h2>")[1..].Select(section => section.Contains("shaded areas")));
    }

    [Theory, Slow]
    [InlineData("family = 'comb'; band = 'notch'; cutoff = 0.0152587890625; bandwidth = 0.001", 1, 200)]
    [InlineData("family = 'moving-average'; taps = 65536", 1, 200)]
    [InlineData("family = 'biquad'; band = 'peak'; cutoff = 100; q = 2; boost = 0.5", 64, 2000)]
    public void ThePageStaysSmall(string stage, int count, int maxKilobytes)
    {
        string page = Page(string.Join(" | ", Enumerable.Repeat(stage, count)));
        Assert.InRange(page.Length, 1, 1000 * maxKilobytes);
        Assert.InRange(Regex.Count(page, "<svg"), count + 4, count + 8);
    }

    [Fact, Slow]
    public void ANameStaysTextInGeneratedCode()
    {
        const string Name = @"*/ #error /* ??/ ü€ \";
        Filter filter = Filter.Parse(Chains.Toml($"name = '{Name}'; {Chains.Lowpass} | {Chains.Highpass}"));
        foreach ((string file, string text) in filter.Generate("host"))
        {
            Assert.True(System.Text.Ascii.IsValid(text));
            _work.Write(file, text);
        }

        Assert.Contains("#error", File.ReadAllText(_work["filter.h"]));
        Outside.Run(_work[""], "gcc", "-std=c99", "-Wall", "-Werror", "-fsyntax-only", "filter.c");
    }

    private static Complex Gain(double db, double degrees) =>
        Complex.FromPolarCoordinates(Math.Pow(10, db / 20), double.DegreesToRadians(degrees));

    private static void AssertNear(JsonNode answer, IEnumerable<double> actual, double within) =>
        Assert.Equal(answer["output"].Numbers(), actual, (a, b) => Math.Abs(a - b) <= within);

    private string Write(string stages) => _work.Write("spec.toml", Chains.Toml(stages));

    private string Page(string stages)
    {
        _work.Run("build", Write(stages), "-o", _work.Out).Succeeded();
        return File.ReadAllText(_work["out/report.html"]);
    }

    private IEnumerable<double> Filtered(string spec, params string[] options)
    {
        string input = _work.Write(
            "in.csv",
            string.Join('\n', Chains.Samples.Select(sample => Invariant($"{sample}")))
        );
        _work.Run(["run", spec, input, _work["out.csv"], .. options]).Succeeded();
        return File.ReadAllLines(_work["out.csv"]).Select(line => double.Parse(line, CultureInfo.InvariantCulture));
    }
}
