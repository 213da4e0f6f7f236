using System.Globalization;
using System.Text.Json.Nodes;
using FilterGen.Tests.Support;

namespace FilterGen.Tests.Commands;

public sealed class BuildCommandTests : IDisposable
{
    private readonly Workspace _work = new();

    public BuildCommandTests() => _work.Tools = _work.Tools with { SearchPath = "" };

    public void Dispose() => _work.Dispose();

    [Fact, Slow]
    public void BuildNeedsNoToolAndWritesTheDocumentedFilesAndKeys()
    {
        _work.Run("build", Repository.Example("voice"), "-o", _work.Out).Succeeded();

        Assert.Equal(
            [
                "cortex-m4/voice.c",
                "cortex-m4/voice.h",
                "ice40-hx8k/voice.v",
                "ice40-hx8k/voice.vhd",
                "ice40-hx8k/voice_tb.v",
                "ice40-hx8k/voice_tb.vhd",
                "ngspice/voice.cir",
                "ngspice/voice.lib",
                "ngspice/voice.s2p",
                "ngspice/voice.svg",
                "ngspice/voice_parts.csv",
                "ngspice/voice_step.cir",
                "report.html",
                "report.json",
            ],
            Contents(_work.Out).Keys
        );
        JsonNode report = _work.Report,
            m4 = report["targets"]["cortex-m4"],
            ladder = report["targets"]["ngspice"];
        Assert.Equal((1, true, "mixed"), ((int)report["format"], (bool)report["passed"], (string)m4["structure"]));
        Assert.InRange((double)m4["noise_lsb"], 0.28, 0.3);
        Assert.InRange((double)m4["error_bound_lsb"], 0.5, 0.6);
        Assert.InRange((double)m4["snr_db"], 75.5, 76); // 4730 LSB rms of noise, 14.4% of its band, over 0.289
        Assert.Equal(
            (600.0, 600.0, 10),
            ((double)ladder["source_ohm"], (double)ladder["load_ohm"], ladder["elements"].AsArray().Count)
        );
        Assert.Equal(
            ("passed", "not-run"),
            ((string)_work.Check("cortex-m4", "overflow")["status"], (string)_work.Check("cortex-m4", "qemu")["status"])
        );
    }

    [Fact]
    public void TheSameInputGivesTheSameBytesInAnyCultureAndFolder()
    {
        string spec = _work.Spec(Spec.Voice + "; gain = -1.5; [target.cortex-m4]; [target.vhdl]; [target.ngspice]");
        string[] Everything(string folder) =>
            [
                _work.Run("build", spec, "-o", _work[folder]).Succeeded().Output.Replace(_work[folder], ""),
                .. Contents(_work[folder]).Values,
                _work.Run("design", spec).Output,
                _work.Run("response", spec, "--at", "1.5k").Output,
                _work.Run("design", spec, "--set", "filter.ripple=-0.5").Error,
            ];
        string[] expected = Everything("first");

        var hostile = (CultureInfo)CultureInfo.InvariantCulture.Clone();
        (
            hostile.NumberFormat.NumberDecimalSeparator,
            hostile.NumberFormat.NumberGroupSeparator,
            hostile.NumberFormat.NegativeSign
        ) = (",", ".", "\u2212");
        (CultureInfo before, CultureInfo.CurrentCulture) = (CultureInfo.CurrentCulture, hostile);
        try
        {
            Assert.Equal(expected, Everything("second"));
        }
        finally
        {
            CultureInfo.CurrentCulture = before;
        }
    }

    [Fact]
    public void ARefusedTargetFailsTheBuildButNotTheOthersAndTheFileNameStaysText()
    {
        string spec = _work.Write(
            "<b>.toml",
            Spec.Toml(Spec.Simple + "; [target.host]; max_noise = 0.1; [target.ngspice]")
        );
        _work
            .Run("build", spec, "-o", _work.Out)
            .Exited(1, "<b>.toml:7: target.host.max_noise: rounding the output alone");

        Assert.False((bool)_work.Report["passed"]);
        Assert.Equal(
            ["ngspice", "report.html", "report.json"],
            Contents(_work.Out).Keys.Select(path => path.Split('/')[0]).Distinct()
        );
        Assert.Contains("&lt;b&gt;.toml:7", File.ReadAllText(_work["out/report.html"]));
    }

    [Fact]
    public void AnOrderTooLowForItsMaskFailsEveryTarget() =>
        _work
            .Run("build", Repository.Example("voice"), "-o", _work.Out, "--set", "filter.order=5")
            .Exited(
                1,
                "cortex-m4: --set filter.order=5: filter.order: order 5 does not meet the mask",
                "ngspice: --set",
                "Use order 7"
            );

    [Fact]
    public void TargetSelectsOneWithOrWithoutATable()
    {
        _work
            .Run("build", Repository.Example("voice"), "-o", _work.Out, "--target", "host", "--target", "ngspice")
            .Succeeded();
        Assert.Equal(["host", "ngspice"], _work.Report["targets"].AsObject().Select(target => target.Key));
        Assert.Equal(600, (double)_work.Report["targets"]["ngspice"]["source_ohm"]);
        _work.Run("build", Repository.Example("voice"), "--target", "vhd").Exited(2, "Did you mean vhdl?");
        _work
            .Run("build", Repository.Example("voice"), "--target", "ice40")
            .Exited(2, "Did you mean ice40-hx8k or ice40-up5k?");
        _work.Run("build", Repository.Example("pulse"), "--target", "host").Exited(2, "filter.sample_rate");
    }

    [Fact]
    public void AFailedWriteLeavesThePreviousOutputWhole()
    {
        string spec = _work.Spec(Spec.Simple + "; [target.host]");
        _work.Run("build", spec, "-o", _work.Out).Succeeded();
        File.Delete(_work["out/report.html"]);
        Directory.CreateDirectory(_work["out/report.html"]);
        SortedDictionary<string, string> before = Contents(_work.Out);

        _work
            .Run("build", spec, "-o", _work.Out, "--set", "filter.order=3")
            .Exited(2, "report.html: cannot be written");
        Assert.Equal(before, Contents(_work.Out));
    }

    [Fact, Slow]
    public void VerifyWithoutItsToolsExitsThreeAndDoesNotPass()
    {
        _work.Run("verify", Repository.Example("pulse"), "-o", _work.Out).Exited(3, "apt install ngspice");
        Assert.False((bool)_work.Report["passed"]);
        Assert.Equal("not-run", (string)_work.Check("ngspice", "ngspice")["status"]);
        Assert.Contains("missing (Debian package ghdl)", _work.Run("targets").Succeeded().Output);
    }

    [Fact, Slow]
    public void WithNoTargetsBuildSaysSoAndVerifyRefuses()
    {
        Assert.Contains("no targets", _work.Run("build", _work.Spec(Spec.Simple), "-o", _work.Out).Succeeded().Output);
        _work.Run("verify", _work.Spec(Spec.Simple), "-o", _work.Out).Exited(2, "nothing to verify");
    }

    private static SortedDictionary<string, string> Contents(string folder) =>
        new(
            Directory
                .GetFiles(folder, "*", SearchOption.AllDirectories)
                .ToDictionary(path => Path.GetRelativePath(folder, path), File.ReadAllText),
            StringComparer.Ordinal
        );
}
