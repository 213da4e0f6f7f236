using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using FilterGen.Tests.Support;

namespace FilterGen.Tests.WrongVerdicts;

/// <summary>A pass must never imply that a core fits its device, or reaches its clock, when it does not.</summary>
[Slow]
public sealed class DeviceVerdictTests : IDisposable
{
    private readonly Workspace _work = new();

    public void Dispose() => _work.Dispose();

    [Fact]
    public void ACoreTooBigForItsDeviceFailsAndTheClockThatItNamesMakesItFit()
    {
        const string Keys =
            "family = 'equiripple'; sample_rate = 48000; taps = 475; passband = 3000; stopband = 3400; "
            + "[target.ice40-hx8k]";
        _work.Run("build", _work.Spec(Keys), "-o", _work.Out).Exited(1, "it does not fit the device");
        JsonNode fits = _work.Check("ice40-hx8k", "fits");
        Assert.Equal("failed", (string)fits["status"]);

        string clock = Assert.Single(Regex.Matches((string)fits["detail"], "clock = \".*?\"")).Value;
        _work.Run("build", _work.Spec($"{Keys}; {clock}"), "-o", _work.Out).Succeeded();
        Assert.Equal("passed", (string)_work.Check("ice40-hx8k", "fits")["status"]);
    }

    [Fact]
    public void PackedCellsAreEstimatedAndACoreThatPacksIntoTooManyDoesNotPass()
    {
        string spec = _work.Spec(
            "family = 'equiripple'; sample_rate = '24 MHz'; passband = '1.7 MHz'; stopband = '2.3 MHz'; ripple = 0.1; "
                + "attenuation = 70; [target.ice40-up5k]; clock = '24 MHz'"
        );
        _work.Run("build", spec, "-o", _work.Out);
        int packed = Ice40.PackedCells(_work, "ice40-up5k");
        int estimate = (int)_work.Report["targets"]["ice40-up5k"]["estimated_logic_cells"];

        Assert.InRange(estimate, 0.85 * packed, 1.15 * packed);
        Assert.Equal(packed <= 5280, (string)_work.Check("ice40-up5k", "fits")["status"] == "passed");
    }

    [Fact]
    public void AnEcp5ClockThatNoToolCheckedIsNotRunAndIsWarnedOf()
    {
        // At speed grade 6, nextpnr routes even this filter's shortest coefficients at only 81 MHz.
        string spec = _work.Spec($"{Spec.Voice}; [target.ecp5]; clock = '100 MHz'; architecture = 'multiplierless'");
        const string Warning = "ecp5: it may not reach the clock of 100 MHz";
        Outcome outcome = _work.Run("verify", spec, "-o", _work.Out).Exited(0, $"warning: {Warning}");

        Assert.Equal("not-run", (string)_work.Check("ecp5", "timing")["status"]);
        Assert.Contains("timing was not run", outcome.Output);
        Assert.DoesNotContain("in the real tools", outcome.Output);
        Assert.Contains(_work.Report["warnings"].AsArray(), warning => ((string)warning).Contains(Warning));
        Assert.Contains(Warning, File.ReadAllText(_work["out/report.html"]));
    }
}
