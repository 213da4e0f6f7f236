using FilterGen.Tests.Support;

namespace FilterGen.Tests.Toolchains;

/// <summary>Filters whose input and output differ in width, in the real tools.</summary>
[Slow]
public sealed class WidthCodeTests : IDisposable
{
    private const string Cascade = "family = 'butterworth'; sample_rate = 1000; order = 10; cutoff = 100";
    private const string Taps = "family = 'kaiser'; sample_rate = 48000; taps = 9; cutoff = 5000";
    private const string ManyTaps = "family = 'kaiser'; sample_rate = 48000; taps = 255; cutoff = 5000";
    private const string Average = "family = 'moving-average'; sample_rate = 1000; taps = 16";
    private const string Comb = "family = 'comb'; band = 'notch'; sample_rate = 1000; cutoff = 50; bandwidth = 4";

    private const string Delay =
        "family = 'line'; inductance = 1; capacitance = 1; sample_rate = 1; quantity = 'propagation'; "
        + "discretization = 'wave'; fit = [0, 0.5]; length = 7";

    private const string Size = "optimize = 'size'";
    private const string Serial = "architecture = 'serial'";

    private readonly Workspace _work = new();

    public void Dispose() => _work.Dispose();

    [Theory]
    [InlineData(Spec.Simple, "cortex-m0", 12, 24, "channels = 24")]
    [InlineData(Taps, "cortex-m4", 12, 24, "channels = 3")]
    [InlineData(Delay, "host", 24, 16, Size)]
    [InlineData(Taps, "vhdl", 12, 16, Serial)]
    [InlineData(Average, "vhdl", 3, 12, "")]
    [SweepData(Spec.Simple, "cortex-m0", 20, 12, "channels = 24")]
    [SweepData(Spec.Simple, "host", 2, 32, "")]
    [SweepData(Spec.Simple, "rv32imac", 32, 8, "channels = 2")]
    [SweepData(Spec.Simple, "avr", 10, 16, "")]
    [SweepData(Cascade, "cortex-m4", 14, 24, "channels = 2")]
    [SweepData(ManyTaps, "cortex-m4", 16, 32, "channels = 3")]
    [SweepData(Taps, "rv32imac", 24, 10, "channels = 2")]
    [SweepData(Taps, "avr", 8, 32, $"channels = 2; {Size}")]
    [SweepData(Comb, "cortex-m0", 12, 16, "")]
    [SweepData(Average, "host", 5, 20, "")]
    [SweepData(Delay, "avr", 12, 24, "channels = 2")]
    [SweepData(Spec.Simple, "vhdl", 2, 16, "")]
    [SweepData(Spec.Simple, "vhdl", 2, 10, Serial)]
    [SweepData(Spec.Simple, "vhdl", 32, 8, Serial)]
    [SweepData(Spec.Simple, "ice40-hx8k", 20, 8, "")]
    [SweepData(Taps, "vhdl", 2, 32, Serial)]
    [SweepData(Taps, "vhdl", 24, 8, "")]
    [SweepData(Taps, "ice40-up5k", 4, 24, "")]
    [SweepData(Comb, "vhdl", 10, 18, Serial)]
    [SweepData(Average, "vhdl", 20, 9, Serial)]
    [SweepData(Delay, "vhdl", 6, 16, "")]
    public void TheCodeGivesTheSimulatorsBits(string filter, string target, int inputBits, int outputBits, string keys)
    {
        string widths = Invariant($"input_bits = {inputBits}; output_bits = {outputBits}");
        _work.Run("verify", _work.Spec($"{filter}; [target.{target}]; {widths}; {keys}"), "-o", _work.Out).Succeeded();

        Assert.Equal(inputBits, (int)_work.Report["targets"][target]["input_bits"]);
        Assert.Equal(outputBits, (int)_work.Report["targets"][target]["output_bits"]);
    }

    [Fact]
    public void CodeThatClipsItsInputOneCodeTooHighFails()
    {
        string spec = _work.Spec($"{Spec.Simple}; [target.host]; input_bits = 12");
        _work.Run("build", spec, "-o", _work.Out).Succeeded();
        _work.Edit("out/host/spec.c", "x > 2047 ? 2047", "x > 2048 ? 2048");

        _work.Run("verify", spec, "-o", _work.Out, "--existing").Exited(1);

        Assert.Contains("input beyond the sample width", (string)_work.Check("host", "gcc")["detail"]);
    }
}
