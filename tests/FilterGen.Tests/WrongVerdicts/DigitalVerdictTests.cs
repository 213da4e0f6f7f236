using System.Globalization;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using FilterGen.Diagnostics;
using FilterGen.Tests.Support;

namespace FilterGen.Tests.WrongVerdicts;

/// <summary>
/// Digital targets whose build could pass as something that it is not. SciPy measures what the report holds.
/// </summary>
public sealed partial class DigitalVerdictTests : IDisposable
{
    private const string Multiplierless = "[target.ice40-hx8k]; architecture = 'multiplierless'";

    private readonly Workspace _work = new();

    public void Dispose() => _work.Dispose();

    [Fact, Slow]
    public void ABesselFilterKeepsItsFlatDelayAndItsOvershoot()
    {
        const string Bessel =
            "family = 'bessel'; sample_rate = 48000; passband = 1000; stopband = 5000; ripple = 3; attenuation = 45";
        JsonNode report = Build($"{Bessel}; {Multiplierless}; [target.cortex-m0]");
        Assert.All(["ice40-hx8k", "cortex-m0"], target =>
        {
            JsonNode figures = Reported.Figures(
                report["targets"][target],
                48000,
                Enumerable.Range(0, 21).Select(i => 50.0 * i)
            );
            Assert.All(figures["delay"].Numbers(), seconds => Assert.Equal(0.351e-3, seconds, 0.004e-3));
            Assert.Equal(0.0085, (double)figures["overshoot"], 0.001);
            Assert.InRange((double)report["targets"][target]["snr_db"], 55, 90);
        });
    }

    [Fact, Slow]
    public void AConvexPassbandStaysMonotonicToWithinTheFidelity()
    {
        _work.Run("build", Repository.Example("antialias"), "--target", "vhdl", "-o", _work.Out).Succeeded();
        double[] db = Reported
            .Figures(_work.Report["targets"]["vhdl"], 16000, Enumerable.Range(0, 501).Select(i => 2.0 * i))["db"]
            .Numbers();
        double greatestRise = db.Select((level, i) => level - db[..(i + 1)].Min()).Max();

        // An error of 1e-3 either way.
        Assert.InRange(greatestRise, 0, 20 * Math.Log10(1.001 / 0.999));
    }

    [Theory, Slow]
    [InlineData(Spec.Voice, "ice40-up5k", "architecture = 'serial'; clock = 3.072e6", "host")]
    [InlineData(Spec.Voice, "ice40-up5k", "architecture = 'serial'; clock = 3.072e6; fidelity = 'mask'", "vhdl")]
    [InlineData(Spec.Voice, "cortex-m0", "", "ecp5")]
    [InlineData(
        "family = 'elliptic'; sample_rate = 70e6; passband = 5e6; stopband = 9e6; ripple = 0.5; attenuation = 50",
        "ice40-hx8k",
        "architecture = 'multiplierless'",
        "cortex-m4"
    )]
    public void SameAsGivesTheLeadersBitsAndChecksThem(string filter, string leader, string keys, string follower)
    {
        string spec = _work.Spec($"{filter}; [target.{leader}]; {keys}; [target.{follower}]; same_as = '{leader}'");
        var random = new Random(1);
        string input = _work.Write(
            "in.csv",
            string.Join(
                '\n',
                Enumerable.Range(0, 2000).Select(_ => random.Next(-8000, 8001).ToString(CultureInfo.InvariantCulture))
            )
        );
        _work.Run("run", spec, input, _work["leader.csv"], "--target", leader).Succeeded();
        _work.Run("run", spec, input, _work["follower.csv"], "--target", follower).Succeeded();
        Assert.Equal(File.ReadAllLines(_work["leader.csv"]), File.ReadAllLines(_work["follower.csv"]));

        _work.Run("build", spec, "--target", follower, "-o", _work.Out).Succeeded();
        Assert.Equal("passed", (string)_work.Check(follower, "same_as")["status"]);
    }

    [Theory, Slow]
    [InlineData(Spec.Voice, "")]
    [InlineData(Spec.Voice, "fidelity = 'mask'")]
    [InlineData(Spec.Voice + "; gain = -3", "fidelity = 'mask'")]
    [InlineData(
        "family = 'chebyshev2'; band = 'bandstop'; sample_rate = 48000; passband = [2000, 2600]; "
            + "stopband = [2250, 2350]; ripple = 1; attenuation = 40",
        "fidelity = 'mask'"
    )]
    [InlineData(
        "family = 'butterworth'; band = 'highpass'; sample_rate = 48000; order = 3; cutoff = 900",
        "tolerance = 2"
    )]
    public void EachCornerInAHeaderIsThatOfTheFilterAsBuilt(string filter, string keys)
    {
        JsonNode built = Build($"{filter}; {Multiplierless}; {keys}")["targets"]["ice40-hx8k"];
        double gainDb = filter.Contains("gain = -3", StringComparison.Ordinal) ? -3 : 0;
        (double Hertz, double LossDb)[] corners =
        [
            .. from Match line in CornerLine().Matches(File.ReadAllText(_work["out/ice40-hx8k/spec.vhd"]))
            from Capture edge in line.Groups["edge"].Captures
            select (
                Unit.Hertz.Parse(edge.Value),
                double.Parse(line.Groups["loss"].Value, CultureInfo.InvariantCulture)
            ),
        ];
        double[] db = Reported.Figures(built, 48000, corners.Select(corner => corner.Hertz))["db"].Numbers();

        Assert.NotEmpty(corners);
        Assert.All(corners.Zip(db), corner => Assert.Equal(gainDb - corner.First.LossDb, corner.Second, 0.02));
    }

    [Fact, Slow]
    public void TheStopbandInAHeaderHoldsFromItsEdgeOn()
    {
        JsonNode built = Build($"{Spec.Voice}; {Multiplierless}; fidelity = 'mask'")["targets"]["ice40-hx8k"];
        Match line = CornerLine().Matches(File.ReadAllText(_work["out/ice40-hx8k/spec.v"]))[^1];
        double edge = Unit.Hertz.Parse(line.Groups["edge"].Value);
        double[] db = Reported
            .Figures(built, 48000, Enumerable.Range(0, 4000).Select(i => double.Lerp(edge, 23999, i / 4000.0)))["db"]
            .Numbers();
        Assert.Equal(-double.Parse(line.Groups["loss"].Value, CultureInfo.InvariantCulture), db.Max(), 0.02);
    }

    [Theory]
    [InlineData("peak", "; boost = 5")]
    [InlineData("lowshelf", "; boost = -7")]
    [InlineData("highshelf", "; boost = 4")]
    [InlineData("notch", "")]
    [InlineData("highpass", "")]
    public void ABiquadsHeaderGivesTheKeysOfTheSectionAsBuilt(string band, string boost)
    {
        string keys = $"family = 'biquad'; sample_rate = 48000; band = '{band}'; cutoff = 1000; q = 0.9{boost}";
        string[] Facts(string target, string options)
        {
            string header = Filter.Parse(Spec.Toml($"{keys}; [target.{target}]; {options}")).Generate(target)[
                "filter.h"
            ];
            return
            [
                .. Regex.Matches(header, "(?:Natural frequency|Q|Boost): +(.*)").Select(fact => fact.Groups[1].Value),
            ];
        }

        string[] asked = ["1 kHz", "0.9", .. boost.Length == 0 ? [] : new[] { $"{boost["; boost = ".Length..]} dB" }];
        Assert.Equal(asked, Facts("cortex-m4", ""));
        Assert.NotEqual(asked, Facts("cortex-m0", "tolerance = 1"));
    }

    [Theory, Slow]
    [InlineData(
        "family = 'butterworth'; order = 2; cutoff = 5; sample_rate = 125e6; [target.xilinx7]; "
            + "sample_bits = 14; clock = 125e6",
        "xilinx7"
    )]
    [InlineData(Spec.Simple + "; gain = -100; [target.host]", "host")]
    public void NoiseThatTheTestsCannotMeasureIsPredictedAndMarkedSo(string keys, string target)
    {
        string summary = _work.Run("build", _work.Spec(keys), "-o", _work.Out).Succeeded().Output;
        JsonNode built = _work.Report["targets"][target];

        // Rounding the output alone costs 1 / sqrt(12).
        Assert.InRange((double)built["noise_lsb"], 0.288, 0.34);
        Assert.Equal("predicted", (string)built["noise_basis"]);
        Assert.Matches(@"predicted noise 0\.\d+ LSB", summary);
        Assert.NotEqual("tested", (string)_work.Check(target, "noise")["basis"]);
    }

    [GeneratedRegex(
        @"(?:edge|cutoff): +(?<edge>[\d.]+ k?Hz)(?: and (?<edge>[\d.]+ k?Hz))? \((?<loss>[\d.]+) dB down\)"
    )]
    private static partial Regex CornerLine();

    private JsonNode Build(string keys)
    {
        _work.Run("build", _work.Spec(keys), "-o", _work.Out).Succeeded();
        return _work.Report;
    }
}
