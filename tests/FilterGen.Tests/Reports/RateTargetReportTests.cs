using System.Text.Json.Nodes;
using FilterGen.BackEnds.Common;
using FilterGen.BackEnds.Digital;
using FilterGen.Reports;
using FilterGen.Specs;
using FilterGen.Tests.Support;

namespace FilterGen.Tests.Reports;

/// <summary>What a build says of a target whose filter changes the rate.</summary>
public sealed class RateTargetReportTests : IDisposable
{
    private const string Mask = "passband = 3000; stopband = 5000; ripple = 0.2; attenuation = 50";
    private const string Decimator = $"family = 'equiripple'; sample_rate = 24000; decimate = 3; {Mask}";

    private readonly Workspace _work = new();

    public void Dispose() => _work.Dispose();

    /// <summary>A CIC filter of order 3 and factor 4 has 10 taps, which are whole numbers over 64.</summary>
    [Fact]
    public void TheFiguresOfACicFilterAreThoseOfItsFormula()
    {
        string summary = Build("family = 'cic'; sample_rate = 8000; order = 3; decimate = 4", "input_bits = 12");

        JsonNode target = _work.Report["targets"]["host"];
        Assert.Contains("12-bit inputs and 16-bit outputs, structure multirate", summary);
        Assert.Contains("delay 562.5 us", summary);
        Assert.Equal([1, 3, 6, 10, 12, 12, 10, 6, 3, 1], target["taps"].Numbers().Select(tap => 64 * tap));
        Assert.Equal([4.5 / 8000, 4.5 / 8000], target["group_delay_s"].Numbers());
        Assert.Equal((12, 16, 16), ((int)target["input_bits"], (int)target["output_bits"], (int)target["sample_bits"]));
        Assert.Equal((1, 0), ((double)target["peak_gain"], (double)target["multiplies"]));
        Assert.Equal([-2048 * 64, 2047 * 64], target["values"][0]["reached"].Numbers());
        Assert.Null(target["safe_gain_db"]);
        Assert.Null(target["reference"]);

        // Two bits are dropped, so the errors are 0, -1/4, 1/2 and 1/4.
        Assert.Equal(Math.Sqrt(6.0 / 64), (double)target["noise_lsb"], 0.01);
    }

    [Fact]
    public void TheAdvisedGainRulesSaturationOut()
    {
        string summary = Build(Decimator);
        double safeDb = (double)_work.Report["targets"]["host"]["safe_gain_db"];

        Build(Invariant($"{Decimator}; gain = {safeDb}"));

        Assert.Contains(Invariant($"gain = {safeDb} in [filter]"), summary.ReplaceLineEndings(" "));
        Assert.Null(_work.Report["targets"]["host"]["safe_gain_db"]);
        Assert.InRange((double)_work.Report["targets"]["host"]["peak_gain"], 0.96, 0.999);
    }

    [Fact]
    public void ThePageShowsTheStepsAndHowToCallTheCode()
    {
        Build(Decimator, "[target.vhdl]; same_as = 'host'");

        string page = File.ReadAllText(_work["out/report.html"]);
        Assert.Equal("passed", (string)_work.Check("vhdl", "same_as")["status"]);
        Assert.InRange((double)_work.Report["targets"]["host"]["rejection_db"], 50, 60);
        Assert.Contains(", down by 3: 24 kHz to 8 kHz</td><td>16</td>", page);
        Assert.Contains("<td>step1_sum</td>", page);
        Assert.Contains("_MAX_OUTPUT(count)", page);
        Assert.DoesNotContain("_step(", page);
    }

    /// <summary>31 taps at 48 kHz delay by 15 samples; 7 and then 11 at half that rate, by 3 + 2 x 5.</summary>
    [Theory]
    [InlineData(11, "Its delay is 270.8 us, and the design's 312.5 us.")]
    [InlineData(19, "Its delay is 437.5 us, and the design's 312.5 us.")]
    public void ATargetWithAnotherPlanGivesBothDelaysAndItsReference(int lastTaps, string delays)
    {
        HandChain specified = new HandChain().Fir(1, 4, 31);
        HandChain taken = new HandChain().Fir(1, 2, 7).Fir(1, 2, lastTaps);
        Specification specification = Spec.Parse($"{Decimator}; [target.host]");
        var job = new BuildJob("hand", specified.Request, specified.Request.Design(), specification.Targets);

        TargetReport report = ((DigitalRequest)specification.Targets[0]).Realise(job, taken.Datapath).Simulate();

        JsonObject json = [];
        report.BackEnd.AddJson(json, []);
        Assert.Contains(report.Notes, note => note.Contains(delays, StringComparison.Ordinal));
        Assert.Equal([7, lastTaps], json["reference"]["steps"].AsArray().Select(step => step["taps"].AsArray().Count));
    }

    private string Build(string keys, string more = "") =>
        _work.Run("build", _work.Spec($"{keys}; [target.host]; {more}"), "--output", _work.Out).Succeeded().Output;
}
