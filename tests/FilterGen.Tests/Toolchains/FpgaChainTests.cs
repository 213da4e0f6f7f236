using System.Text.Json.Nodes;
using FilterGen.Tests.Support;
using static FilterGen.Tests.Support.HardwareChains;

namespace FilterGen.Tests.Toolchains;

/// <summary>Cores for chains, moving averages and combs, in the real tools.</summary>
[Slow]
public sealed class FpgaChainTests : IDisposable
{
    private static readonly string Everything = $"{Taps} | {Average(40)} | {Comb(21, "notch")} | {Highpass}";

    private readonly Workspace _work = new();

    public static TheoryData<string, string, int, string> Cores
    {
        get
        {
            TheoryData<string, string, int, string> rows = new()
            {
                { Everything, "ice40-hx8k", 12, "multiplierless" },
                { Everything, "ecp5", 8, "serial" },
            };
            if (Sweeps.AreWhole)
            {
                rows.Add(Everything, "ice40-up5k", 24, "parallel");
                rows.Add($"{Comb(2, "peak")} | {Comb(3, "notch")}", "xilinx7", 32, "parallel");
                rows.Add($"{Average(3)} | {Comb(2, "peak")}", "ice40-up5k", 32, "serial");
            }

            return rows;
        }
    }

    public void Dispose() => _work.Dispose();

    [Theory]
    [MemberData(nameof(Cores))]
    public void AChainIsExactUnderHostileTraffic(string stages, string target, int bits, string architecture)
    {
        string spec = Write(stages, $"[target.{target}]; sample_bits = {bits}; architecture = '{architecture}'");
        HostileTraffic.AssertExact(_work, spec, target, bits);
    }

    [Theory]
    [InlineData("parallel", "convolution2 : process")]
    [SweepData("multiplierless", "convolution2 : process")]
    [SweepData("serial", "is sum2, word")]
    public void TwoConvolutionsThatAreNotMergedKeepTheirBits(string architecture, string second)
    {
        string spec = Write(
            $"{Taps} | {Echo}",
            $"[target.ecp5]; [target.vhdl]; same_as = 'ecp5'; architecture = '{architecture}'"
        );
        HostileTraffic.AssertExact(_work, spec, "vhdl", bits: 16);
        Assert.Contains(second, File.ReadAllText(_work["out/vhdl/spec.vhd"]));
    }

    [Fact]
    public void ASerialCoreWrapsItsAddressesInAMemoryThatIsNoPowerOfTwo()
    {
        // A block of this device is six words deep, and 32 words would take over half of its RAM.
        Directory.CreateDirectory(_work["devices"]);
        _work.Write("devices/mine.toml", "based_on = 'ecp5'\ndevice.ram_bits = 216\ndevice.ram_blocks = 3");
        string tables = Toml(Average(19), "[target.mine]; sample_bits = 8; architecture = 'serial'");
        string spec = _work.Write("spec.toml", $"target_folder = 'devices'\n{tables}");

        HostileTraffic.AssertExact(_work, spec, "mine", bits: 8);
        Assert.Contains("words [0:29];", File.ReadAllText(_work["out/mine/spec.v"]));
    }

    [Theory]
    [SweepData("parallel")]
    [SweepData("multiplierless")]
    [InlineData("serial")]
    public void TheChainOfAProcessorKeepsItsBitsInACore(string architecture)
    {
        string spec = Write(
            Everything,
            $"[target.cortex-m4]; [target.ecp5]; same_as = 'cortex-m4'; architecture = '{architecture}'"
        );
        HostileTraffic.AssertExact(_work, spec, "ecp5", bits: 16);
    }

    [Theory]
    [InlineData("parallel", "spec.vhd", "(0 to 598)", "(0 to 597)", "ghdl-93 ghdl-2008")]
    [InlineData("parallel", "spec.vhd", "ring_wrapped := '0';", "", "ghdl-93 ghdl-2008")]
    [InlineData("serial", "spec.v", "seen         <= 0;", "", "icarus")]
    [SweepData("parallel", "spec.v", "total_due_filled  <= 0;", "", "icarus")]
    [SweepData("parallel", "spec.v", "oldest == 598 ? 0", "oldest == 597 ? 0", "icarus")]
    [SweepData("serial", "spec.v", "] = 600;", "] = 599;", "icarus")]
    [SweepData("serial", "spec.vhd", "early_adds(2) and live", "early_adds(2)", "ghdl-93 ghdl-2008")]
    public void AFaultInALongDelayFailsTheBenches(
        string architecture,
        string file,
        string before,
        string after,
        string failing
    )
    {
        string spec = Write(Average(600), $"[target.vhdl]; sample_bits = 8; architecture = '{architecture}'");
        _work.Run("build", spec, "-o", _work.Out).Succeeded();
        _work.Edit($"out/vhdl/{file}", before, after);
        _work.Run("verify", spec, "-o", _work.Out, "--existing").Exited(1);
        Assert.All(failing.Split(' '), check =>
            Assert.Contains("should be", (string)_work.Check("vhdl", check)["detail"])
        );
    }

    [Theory]
    [InlineData("parallel")]
    [SweepData("serial")]
    public void YosysPutsALongDelayInTheEstimatedRamFromBothLanguages(string architecture)
    {
        string spec = Write(
            Comb(882, "notch"),
            $"[target.ice40-hx8k]; sample_bits = 8; architecture = '{architecture}'"
        );
        string folder = _work["out/ice40-hx8k"];
        _work.Run("build", spec, "-o", _work.Out).Succeeded();
        JsonNode report = _work.Report["targets"]["ice40-hx8k"];
        _work.Write(
            "out/ice40-hx8k/synthesised.v",
            Outside.Run(folder, "ghdl", "--synth", "--no-formal", "--out=verilog", "spec.vhd", "-e", "spec")
        );

        Assert.InRange((int)report["estimated_ram_blocks"], 3, 6);
        Assert.All(["spec.v", "synthesised.v"], file =>
        {
            // The script stops once the memories have been mapped.
            string script = $"read_verilog {file}; synth_ice40 -top spec -run :map_ffram; stat";
            Assert.Matches(
                $@"SB_RAM40_4K +{report["estimated_ram_blocks"]}\b",
                Outside.Run(folder, "yosys", "-p", script)
            );
        });
    }

    private string Write(string stages, string targets) => _work.Write("spec.toml", Toml(stages, targets));
}
