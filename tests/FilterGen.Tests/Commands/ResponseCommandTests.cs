using System.Text.Json.Nodes;
using FilterGen.Tests.Support;

namespace FilterGen.Tests.Commands;

public sealed class ResponseCommandTests : IDisposable
{
    private const string FirstOrder = "family = 'butterworth'; order = 1; cutoff = 2000; sample_rate = 8000";

    private readonly Workspace _work = new();

    public void Dispose() => _work.Dispose();

    [Fact]
    public void DigitalAnalogAndCircuitResponsesMatchTheirClosedForms()
    {
        void Expect(double[] row, params string[] options)
        {
            Outcome outcome = _work.Run(["response", _work.Spec(FirstOrder), "--at", "1 kHz", .. options]);
            Assert.StartsWith("frequency_hz,magnitude_db,phase_deg,group_delay_s\n", outcome.Output);
            Assert.Equal(row, Assert.Single(outcome.Rows), (a, b) => Math.Abs((a / b) - 1) < 1e-10);
        }

        double[] analog = [1000, -10 * Math.Log10(1.25), -180 * double.AtanPi(0.5), 0.8 / (Math.Tau * 2000)];
        Expect([1000, 20 * Math.Log10(double.CosPi(0.125)), -22.5, 0.5 / 8000]);
        Expect(analog, "--analog");
        Expect(analog, "--target", "ngspice");
    }

    [Fact]
    public void AStepIsSampledAtTheSampleRate()
    {
        Outcome outcome = _work.Run("response", _work.Spec(FirstOrder), "--step", "3", "--target", "host");
        Assert.Equal("time_s,value\n0,0.5\n0.000125,1\n0.00025,1\n", outcome.Succeeded().Output);
    }

    [Fact, Slow]
    public void ATargetsResponseIsThatOfItsRoundedCoefficients()
    {
        string spec = _work.Spec(Spec.Voice + "; [target.vhdl]");
        _work.Run("build", spec, "-o", _work.Out).Succeeded();
        double[][] rows = _work.Run("response", spec, "--target", "vhdl").Rows;
        JsonNode reference = Outside.SciPy(
            "sos_response",
            new
            {
                Sos = _work.Report["targets"]["vhdl"]["sos"],
                Hertz = rows.Select(row => row[0]),
                SampleRate = 48000,
            }
        )[0];

        Assert.Equal(24000, rows[^1][0]);
        Assert.Equal(reference["db"].Numbers()[..^1], rows[..^1].Select(row => row[1]), (a, b) =>
            Math.Abs(a - b) < 1e-8
        );
        Assert.Contains(rows.Zip(_work.Run("response", spec).Rows), pair =>
            Math.Abs(pair.First[1] - pair.Second[1]) > 0.01
        );
    }

    [Theory]
    [InlineData("--at 5k", "runs from 0 to 4 kHz")]
    [InlineData("--at 1,x", "--at: \"x\" is not a frequency")]
    [InlineData("--step 0", "--step: \"0\" is not a number of samples")]
    [InlineData("--step 5 --impulse 5", "cannot be combined")]
    [InlineData("--analog --target host", "host is a digital target")]
    [InlineData("--anlog", "Did you mean --analog?")]
    public void BadOptionsExitTwoAndPrintNoTable(string options, string message) =>
        Assert.Empty(_work.Run(["response", _work.Spec(FirstOrder), .. options.Split(' ')]).Exited(2, message).Output);

    [Fact, Slow]
    public void UsageErrorsExitTwoAndHelpExitsZero()
    {
        _work.Run("biuld").Exited(2, "Did you mean build?");
        _work.Run("design").Exited(2, "filtergen design --help");
        Assert.Contains("--existing", _work.Run("verify", "--help").Succeeded().Output);
        Assert.Contains("response", _work.Run().Succeeded().Output);
    }

    [Fact]
    public void DesignShowsAFilterThatMissesItsMaskAndExitsOne()
    {
        Outcome outcome = _work
            .Run("design", _work.Spec(Spec.Voice + "; order = 4"))
            .Exited(1, "spec.toml:8: filter.order:", "Use order 7");
        Assert.Contains("MISSES THE MASK", outcome.Output);
    }
}
