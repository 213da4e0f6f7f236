using System.Globalization;
using FilterGen.Tests.Support;

namespace FilterGen.Tests.Toolchains;

/// <summary>The delay line ahead of a fit's sections, in C and VHDL.</summary>
[Slow]
public sealed class DelayLineTests : IDisposable
{
    private const string Lossless =
        "family = 'line'; inductance = 1; capacitance = 1; sample_rate = 1; quantity = 'propagation'; "
        + "discretization = 'wave'; fit = [0, 0.5]; length = ";

    private readonly Workspace _work = new();

    public void Dispose() => _work.Dispose();

    [Theory]
    [InlineData(1, 16)]
    [InlineData(2, 8)]
    [InlineData(64, 24)]
    [InlineData(3000, 12)]
    public void ALosslessLineDelaysSamplesUnchanged(int delay, int bits)
    {
        string spec = _work.Spec(
            Invariant(
                $"{Lossless}{delay}; [target.cortex-m4]; sample_bits = {bits}; [target.vhdl]; sample_bits = {bits}"
            )
        );
        _work.Run("verify", spec, "-o", _work.Out).Succeeded();
        int[] input = [.. Enumerable.Range(0, (2 * delay) + 9).Select(n => (n * 37 % 255) - 127)];
        _work
            .Run("run", spec, "--target", "vhdl", _work.Write("in.csv", string.Join('\n', input)), _work["out.csv"])
            .Succeeded();
        Assert.Equal(
            [.. new int[delay], .. input[..^delay]],
            File.ReadAllLines(_work["out.csv"]).Select(line => int.Parse(line, CultureInfo.InvariantCulture))
        );
    }

    [Fact]
    public void APlainGainWithNothingToRememberStillCompiles() =>
        _work
            .Run(
                "verify",
                _work.Spec(
                    "family = 'fractional'; factors = [{ root = 100, power = -0.01 }]; sample_rate = 48000; "
                        + "fit = [100, 1000]; [target.cortex-m4]; [target.vhdl]"
                ),
                "-o",
                _work.Out
            )
            .Succeeded();

    [Theory]
    [InlineData("cortex-m4", "cable.c", "k < 62", "k < 61", "gcc")]
    [InlineData("cortex-m4", "cable.c", "oldest == 61", "oldest == 60", "qemu")]
    [InlineData("vhdl", "cable.vhd", "(0 to 61)", "(0 to 60)", "ghdl-93")]
    [InlineData("vhdl", "cable.vhd", "<= filled", "<= '1'", "ghdl-2008")]
    public void AnEditedRingFailsInTheRealTool(string target, string file, string before, string after, string check)
    {
        _work.Run("build", Repository.Example("cable"), "--target", target, "-o", _work.Out).Succeeded();
        _work.Edit($"out/{target}/{file}", before, after);
        _work.Run("verify", Repository.Example("cable"), "--target", target, "-o", _work.Out, "--existing").Exited(1);
        Assert.Contains("should be", (string)_work.Check(target, check)["detail"]);
    }
}
