using System.Globalization;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using FilterGen.Tests.Support;

namespace FilterGen.Tests.FixedPoint;

/// <summary>What each way of writing the key gives, and what happens where a target cannot reach the limit.</summary>
[Slow]
public sealed class FidelityKeyTests : IDisposable
{
    private const string Hx8k = "ice40-hx8k";
    private const string Voice = $"{Spec.Voice}; [target.{Hx8k}]; architecture = 'multiplierless'";

    private readonly Workspace _work = new();

    public void Dispose() => _work.Dispose();

    [Theory]
    [InlineData("", 60.0)]
    [InlineData("fidelity = 40", 40.0)]
    [InlineData("fidelity = '85 dB'", 85.0)]
    [InlineData("fidelity = 70; tolerance = 1", 70.0)]
    [InlineData("fidelity = 'mask'", null)]
    [InlineData("tolerance = 1", null)]
    public void TheReportGivesTheLimitAndTheFigureThatSciPyFinds(string keys, double? limitDb)
    {
        Outcome outcome = Build($"{BenchmarkFilters.All["sensor"]}; [target.cortex-m0]; {keys}");
        JsonNode built = _work.Report["targets"]["cortex-m0"];
        double db = Reported.FidelityDb(_work.Report, "cortex-m0");

        Assert.Empty(outcome.Error);
        Assert.Equal(limitDb, (double?)built["fidelity_limit_db"]);
        Assert.Equal(db, (double)built["fidelity_db"], 0.05);
        Assert.InRange(db, limitDb ?? 0, (limitDb ?? 30) + 30);
        Assert.Equal(db, Number(outcome.Output, @"fidelity (\S+) dB"), 0.15);
        Assert.Equal(db, Number(File.ReadAllText(_work["out/cortex-m0/spec.h"]), @"Fidelity: (\S+) dB"), 0.15);
    }

    [Theory]
    [InlineData("19.9", "from 20 to 140")]
    [InlineData("141", "from 20 to 140")]
    [InlineData("nan", "\"mask\" or a level in dB")]
    [InlineData("'high'", "\"mask\" or a level in dB")]
    [InlineData("'60 Hz'", "\"mask\" or a level in dB")]
    [InlineData("true", "\"mask\" or a level in dB")]
    public void AnythingElseIsRefused(string value, string remedy) =>
        _work
            .Run("build", _work.Spec($"{Spec.Simple}; [target.host]; fidelity = {value}"), "-o", _work.Out)
            .Exited(2, "spec.toml:", "target.host.fidelity", remedy);

    [Fact]
    public void WithMaskTheSummaryTheReportAndTheHeaderGiveTheErrorInDecibelsAndDegrees()
    {
        string summary = Build($"{Voice}; fidelity = 'mask'").Output;
        double[] hertz = [.. Enumerable.Range(0, 1701).Select(i => 2.0 * i)];
        JsonNode built = Reported.Figures(_work.Report["targets"][Hx8k], 48000, hertz);
        JsonNode design = Reported.Figures(_work.Report["design"]["digital"], 48000, hertz);
        double Gap(string key, double period) =>
            built[key]
                .Numbers()
                .Zip(design[key].Numbers(), (a, b) => Math.Abs(Math.IEEERemainder(a - b, period)))
                .Max();

        string[] files = ["report.html", $"{Hx8k}/spec.vhd", $"{Hx8k}/spec.v"];
        Assert.All(files.Select(file => File.ReadAllText(_work[$"out/{file}"])).Append(summary), text =>
        {
            Assert.Equal(Gap("db", 1000), Number(text, @"([\d.]+) dB and [\d.]+ degrees from"), 0.02);
            Assert.Equal(Gap("degrees", 360), Number(text, @"dB and ([\d.]+) degrees from"), 0.2);
        });
    }

    [Fact]
    public void AnFirFilterWithMoreTapsNamesItsReference()
    {
        string summary = Build($"{BenchmarkFilters.All["fir"]}; [target.{Hx8k}]").Output;
        JsonNode built = _work.Report["targets"][Hx8k];
        int designed = _work.Report["design"]["digital"]["taps"].AsArray().Count;

        Assert.Contains($"It has {built["reference"]["taps"].AsArray().Count - designed} more taps", summary);
        Assert.InRange(Reported.FidelityDb(_work.Report, Hx8k), 60, 100);
    }

    [Theory]
    [InlineData("cortex-m4", "")]
    [InlineData(Hx8k, "architecture = 'serial'")]
    public void TapsThatCostTheSameStayAsCloseToTheDesignAsTheMaskAllows(string target, string keys)
    {
        // Taps moved only until they keep the mask and 60 dB give 63 dB.
        Build($"{BenchmarkFilters.All["fir"]}; [target.{target}]; {keys}");
        Assert.Equal(52, _work.Report["targets"][target]["taps"].AsArray().Count);
        Assert.InRange(Reported.FidelityDb(_work.Report, target), 66, 80);
    }

    [Fact]
    public void ASerialCoreKeepsTheDefaultAtAClockThatItReachesInNextpnr()
    {
        _work.Run("verify", _work.Spec($"{Spec.Voice}; [target.{Hx8k}]; clock = 100e6"), "-o", _work.Out).Succeeded();
        Assert.InRange(Reported.FidelityDb(_work.Report, Hx8k), 60, 100);
    }

    [Theory]
    [SweepData("70 MHz")]
    [InlineData("78 MHz")] // which the cheapest core misses too
    public void TheDefaultGivesWayToAClockAndTheCoreReachesItInNextpnr(string clock)
    {
        string spec = _work.Spec($"{Voice}; clock = '{clock}'");
        string warning = _work.Run("verify", spec, "-o", _work.Out).Succeeded().Error;
        double db = Reported.FidelityDb(_work.Report, Hx8k);

        Assert.InRange(db, 25, 60);
        Assert.Equal(db, Number(warning, @"warning: ice40-hx8k: the fidelity is only (\S+) dB"), 0.15);
        Assert.Contains(clock, warning);
    }

    [Theory]
    [InlineData("[target.small]; architecture = 'multiplierless'")]
    [InlineData("[target.vhdl]; [target.small]; architecture = 'multiplierless'; same_as = 'vhdl'")]
    public void TheDefaultGivesWayToADevicesSize(string tables)
    {
        string[] build = ["build", OnSmallDevice(tables, cells: 1450), "-o", _work.Out];
        string warning = _work.Run(build).Succeeded().Error;

        Assert.Contains("of the device", warning);
        Assert.Equal("passed", (string)_work.Check("small", "fits")["status"]);
        Assert.InRange(Reported.FidelityDb(_work.Report, "small"), 20, 60);
    }

    [Fact]
    public void AProcessorTakesShortCoefficientsIfItsFollowerFitsOnlyWithThem()
    {
        const string Follower = "[target.small]; architecture = 'multiplierless'; same_as = 'cortex-m4'";
        string spec = OnSmallDevice($"[target.cortex-m4]; {Follower}", cells: 5450);
        _work.Run("build", spec, "-o", _work.Out).Exited(0, "for small, that core", "in [target.cortex-m4]");
        Assert.Equal("passed", (string)_work.Check("small", "fits")["status"]);
    }

    [Fact]
    public void TheDefaultGivesWayToADevicesSizeEvenIfNoCoreReachesTheClock()
    {
        string spec = OnSmallDevice("[target.small]; architecture = 'multiplierless'; clock = 150e6", cells: 1600);
        _work.Run("build", spec, "-o", _work.Out).Exited(0, "of the device", "may not reach the clock");
        Assert.Equal("passed", (string)_work.Check("small", "fits")["status"]);
    }

    [Fact]
    public void ACoreThatOutgrowsItsDeviceInTheSlowestGradeIsPipelinedForTheFastest()
    {
        const string Table = "[target.small]; architecture = 'multiplierless'; clock = 135e6; fidelity = 60";
        int FlipFlops(int cells)
        {
            Build(OnSmallDevice(Table, BenchmarkFilters.All["fir"], "ecp5", cells));
            return (int)_work.Report["targets"]["small"]["estimated_flip_flops"];
        }

        int tooFew = FlipFlops(20000) * 9 / 10;
        Assert.InRange(FlipFlops(tooFew), 1, tooFew);
        Assert.Contains("may not reach the clock", (string)_work.Report["targets"]["small"]["warnings"][0]);

        void Build(string spec) => _work.Run("build", spec, "-o", _work.Out).Succeeded();
    }

    [Fact]
    public void AFollowerMayWriteTheLeadersDefaultAndSoMakesItHard()
    {
        const string Leader = "[target.small]; architecture = 'multiplierless'";
        string spec = OnSmallDevice($"{Leader}; [target.host]; same_as = 'small'; fidelity = 60");
        _work.Run("build", spec, "-o", _work.Out).Exited(1, "does not fit");
        Assert.InRange(Reported.FidelityDb(_work.Report, "host"), 60, 100);
    }

    [Fact]
    public void TheSettingThatAWarningNamesSilencesItAndGivesTheSameFilter()
    {
        string[] build = ["build", OnSmallDevice("[target.small]; architecture = 'multiplierless'"), "-o", _work.Out];
        string setting = Regex
            .Match(_work.Run(build).Succeeded().Error, @"set fidelity = (\d+) in \[target.small\]")
            .Groups[1]
            .Value;
        string sections = _work.Report["targets"]["small"]["sos"].ToJsonString();

        Assert.Empty(_work.Run([.. build, "--set", $"target.small.fidelity={setting}"]).Succeeded().Error);
        Assert.Equal(sections, _work.Report["targets"]["small"]["sos"].ToJsonString());
    }

    [Fact]
    public void AWrittenLimitDoesNotGiveWay()
    {
        string spec = OnSmallDevice("[target.small]; architecture = 'multiplierless'; fidelity = 60");
        _work.Run("build", spec, "-o", _work.Out).Exited(1, "does not fit");
        Assert.InRange(Reported.FidelityDb(_work.Report, "small"), 60, 100);
    }

    [Fact]
    public void WhereOnlyALowerFidelityFitsTheFailureSaysSo()
    {
        // No clock is fast enough for a serial core at this sample rate.
        const string Fast = "family = 'elliptic'; sample_rate = 24e6; passband = 1.7e6; stopband = 2.2e6; ripple = 0.5";
        const string Table = "[target.small]; architecture = 'multiplierless'";
        string[] build = ["build", OnSmallDevice($"{Table}; fidelity = 60", $"{Fast}; attenuation = 60")];
        string error = _work.Run([.. build, "-o", _work["hard"]]).Exited(1).Error;
        Match remedy = Regex.Match(error, @"Set (fidelity = \S+) in \[target.small\], which gives");
        Assert.True(remedy.Success, error);

        _work.Edit("spec.toml", "fidelity = 60", remedy.Groups[1].Value);
        _work.Run([.. build, "-o", _work.Out]).Succeeded();
    }

    [Fact]
    public void AWrittenLimitThatNoDatapathReachesIsRefusedWithOneThatWorks()
    {
        const string Narrow = "family = 'elliptic'; order = 8; ripple = 0.1; attenuation = 80; cutoff = 2";
        string spec = _work.Spec(
            $"{Narrow}; sample_rate = 48000; [target.cortex-m4]; structure = 'df1'; fidelity = 140"
        );
        string error = _work.Run("build", spec, "-o", _work["refused"]).Exited(1, "140 dB is out of reach").Error;
        double best = Number(error, @"Set fidelity = (\d+)\.");

        _work.Run("build", spec, "--set", Invariant($"target.cortex-m4.fidelity={best}"), "-o", _work.Out).Succeeded();
        Assert.InRange(Reported.FidelityDb(_work.Report, "cortex-m4"), best, 140);
    }

    private static double Number(string text, string pattern)
    {
        Match match = Regex.Match(text, pattern);
        Assert.True(match.Success, $"no {pattern} in {text}");
        return double.Parse(match.Groups[1].Value, CultureInfo.InvariantCulture);
    }

    /// <summary>For the voice filter, about 1,000 cells are enough for the mask, and 60 dB takes about 1,500.</summary>
    private string OnSmallDevice(string tables, string filter = Spec.Voice, string family = Hx8k, int cells = 1280)
    {
        Directory.CreateDirectory(_work["targets"]);
        _work.Write("targets/small.toml", Invariant($"based_on = '{family}'\ndevice.luts = {cells}\n"));
        return _work.Write("spec.toml", $"target_folder = 'targets'\n{Spec.Toml($"{filter}; {tables}")}");
    }

    private Outcome Build(string keys) => _work.Run("build", _work.Spec(keys), "-o", _work.Out).Succeeded();
}
