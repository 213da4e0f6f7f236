using System.Text.Json.Nodes;
using FilterGen.BackEnds.Hdl;
using FilterGen.BackEnds.Hdl.Checks;
using FilterGen.BackEnds.Hdl.Cores;
using FilterGen.BackEnds.Hdl.Devices;
using FilterGen.Building;
using FilterGen.Specs;
using FilterGen.Tests.Support;
using FilterGen.Verification;

namespace FilterGen.Tests.Verification;

/// <summary>Plants a fault for each check that only HDL targets have, and requires that very check to fail.</summary>
public sealed class HdlCheckTests : IDisposable
{
    private const string Tiny = "family = 'imported'; sample_rate = 48000; coefficients = [0.25, 0.375, 0.25]";
    private const string Long =
        "family = 'equiripple'; sample_rate = 48000; taps = 71; passband = 6000; stopband = 7500";

    private readonly Workspace _work = new();

    public enum Fault
    {
        None,
        WrongBit,
        IgnoresStalls,
        NeverAnswers,
    }

    public void Dispose() => _work.Dispose();

    [Theory]
    [InlineData(Fault.None)]
    [InlineData(Fault.WrongBit)]
    [InlineData(Fault.IgnoresStalls)]
    [InlineData(Fault.NeverAnswers)]
    public void AFaultyCoreFailsTheHandshake(Fault fault)
    {
        HdlRealisation built = Realise($"{Tiny}; [target.vhdl]");
        Check check = StreamBench.Prepare(built.RequireDatapath(), new FaultyCore(built.Core, fault)).CheckHandshake();
        Assert.Equal(("handshake", fault == Fault.None), (check.Name, check.Status == CheckStatus.Passed));
    }

    [Theory, Slow]
    [InlineData("spec.vhd", "not stalled and not rst", "not stalled", "ghdl-93 ghdl-2008 arithmetic")]
    [InlineData("spec.v", "<= s_axis_tdata", "<= ~s_axis_tdata", "icarus netlist arithmetic")]
    [InlineData("spec.v", "endmodule", "", "icarus yosys arithmetic")]
    [InlineData("spec.v", "endmodule", "wire spare;\nendmodule", "arithmetic")]
    public void AnEditFailsTheChecksThatReadItsFileAndNoOthers(string file, string before, string after, string failing)
    {
        string spec = _work.Spec($"{Tiny}; [target.ice40-hx8k]; sample_bits = 8");
        _work.Run("build", spec, "-o", _work.Out).Succeeded();
        _work.Edit($"out/ice40-hx8k/{file}", before, after);
        _work.Run("verify", spec, "-o", _work.Out, "--existing").Exited(1);
        Assert.Equal(failing.Split(' '), Failures("ice40-hx8k"));
    }

    [Theory]
    [InlineData(Tiny, false)]
    [InlineData(Long, true)]
    public void ANetlistBenchClaimsStallsOnlyIfItRunsLongEnoughToHaveThem(string keys, bool hasStalls)
    {
        HdlRealisation built = Realise($"{keys}; [target.ice40-hx8k]; sample_bits = 32");
        Check check = StreamBench.Prepare(built.RequireDatapath(), built.Core, Targets.Bench.Short).CheckHandshake();
        Assert.Equal(hasStalls, check.Detail.Contains("stalls"));
    }

    [Fact, Slow]
    public void ACoreThatSynthesisesToNothingFailsInYosys()
    {
        string spec = _work.Spec($"{Tiny}; [target.vhdl]; sample_bits = 8");
        _work.Run("build", spec, "-o", _work.Out).Succeeded();
        _work.Write("out/vhdl/spec.v", "module spec (input wire clk, output wire y); assign y = clk; endmodule");
        _work.Run("verify", spec, "-o", _work.Out, "--existing").Exited(1, "left nothing of spec.v");
        Assert.Contains("yosys", Failures("vhdl"));
    }

    [Fact, Slow]
    public void AClockThatTheRoutedCoreMissesFailsOnlyInNextpnr()
    {
        string spec = _work.Spec($"{Tiny}; [target.ice40-up5k]; architecture = 'multiplierless'; clock = '300 MHz'");
        _work.Run("build", spec, "-o", _work.Out).Exited(0, "warning: ice40-up5k: it may not reach the clock");
        Outcome outcome = _work.Run("verify", spec, "-o", _work.Out).Exited(1);
        Assert.Equal(["nextpnr"], Failures("ice40-up5k"));
        Assert.DoesNotContain("warning: ice40-up5k", outcome.Error);
    }

    [Theory, Slow]
    [InlineData("ice40-hx8k", "device.luts = 8", "parallel", "of 8 logic cells")]
    [InlineData("ecp5", "device.luts = 8", "parallel", "of 8 flip-flops")]
    [SweepData("xilinx7", "device.luts = 8", "multiplierless", "of 8 LUTs")]
    public void ADeviceThatIsTooSmallFailsFits(string basis, string device, string architecture, string excess)
    {
        string spec = OnOwnDevice(basis, device, Tiny, $"architecture = '{architecture}'; sample_bits = 24");
        _work.Run("build", spec, "-o", _work.Out).Exited(1, "an estimated", excess, "fewer taps", "a larger device");
        Assert.Equal(["fits"], Failures("mine"));
        _work.Run("verify", spec, "-o", _work.Out).Exited(1, "as measured", excess);
        Assert.Equal(["fits"], Failures("mine"));
    }

    [Fact]
    public void TooFewRamBlocksFailFitsAndTheRemedyIsAnArchitectureWithoutThem()
    {
        string spec = OnOwnDevice("ice40-hx8k", "device.ram_blocks = 0", Long, "architecture = 'serial'");
        _work.Run("build", spec, "-o", _work.Out).Exited(1, "of 0 RAM blocks", "Set architecture = \"parallel\",");
        _work.Run("build", spec, "--set", "target.mine.architecture=parallel", "-o", _work.Out).Succeeded();
    }

    [Fact, Slow]
    public void MoreDspBlocksThanTheDeviceHasFailFits()
    {
        string spec = OnOwnDevice("ecp5", "device.dsp_blocks = 0", Tiny, "");
        _work.Run("build", spec, "-o", _work.Out).Succeeded();
        _work.Edit("out/mine/spec.v", "sample_q <= s_axis_tdata", "sample_q <= s_axis_tdata * sample_q");
        _work.Run("verify", spec, "-o", _work.Out, "--existing").Exited(1, "1 of 0 DSP blocks");
        Assert.Contains("fits", Failures("mine"));
    }

    [Fact, Slow]
    public void TheMeasuredCellsDecideANearMissToTheCell()
    {
        _work.Run("build", _work.Spec($"{Tiny}; [target.ice40-hx8k]"), "-o", _work.Out).Succeeded();
        int packed = Ice40.PackedCells(_work, "ice40-hx8k");
        int estimate = (int)_work.Report["targets"]["ice40-hx8k"]["estimated_logic_cells"];
        Outcome Run(string command, int cells) =>
            _work.Run(command, OnOwnDevice("ice40-hx8k", $"device.luts = {cells}", Tiny, ""), "-o", _work.Out);

        Run("build", estimate - 1).Exited(0, "warning: mine: it may not fit the device");
        Assert.Equal("not-run", (string)_work.Check("mine", "fits")["status"]);
        Assert.DoesNotContain("may not fit", Run("verify", packed).Succeeded().Error);
        Run("verify", packed - 1).Exited(1, $"{packed} of {packed - 1} logic cells");
        Assert.Equal(packed, (int)_work.Report["targets"]["mine"]["logic_cells"]);
    }

    [Fact, Slow]
    public void WithoutTheToolsVerifyDoesNotFailOnAnEstimate()
    {
        _work.Tools = _work.Tools with { SearchPath = "" };
        string spec = OnOwnDevice("ice40-hx8k", "device.luts = 8", Tiny, "");
        _work.Run("verify", spec, "-o", _work.Out).Exited(3, "it may not fit the device");
    }

    [Theory, Slow]
    [InlineData("vhdl", "clock = 12e6", 48e3, true)]
    [InlineData("ecp5", "clock = 12e6", 48e3, true)]
    [SweepData("xilinx7", "", 50e6, true)]
    [InlineData("vhdl", "", 50e6, true)]
    [InlineData("vhdl", "", 48e3, false)]
    [SweepData("ice40-hx8k", "clock = 12e6", 48e3, false)]
    public void TimingIsListedAsNotRunWhereNoToolChecksTheClock(string target, string keys, double rate, bool isListed)
    {
        string spec = _work.Spec($"{Tiny.Replace("48000", Invariant($"{rate}"))}; [target.{target}]; {keys}");
        Outcome outcome = _work.Run("verify", spec, "-o", _work.Out).Succeeded();
        IEnumerable<string> notRun = Checks(target, "not-run");

        Assert.Equal(isListed ? ["timing"] : [], notRun);
        Assert.Equal(isListed, outcome.Output.Contains("timing was not run"));
        Assert.Equal(isListed, !outcome.Output.Contains("in the real tools"));
        Assert.Empty(_work.Report["targets"][target]["warnings"].AsArray());
        Assert.True(Filter.Load(spec).Realise(target).Passed);
    }

    private string OnOwnDevice(string basis, string device, string filter, string keys)
    {
        Directory.CreateDirectory(_work["devices"]);
        _work.Write("devices/mine.toml", $"based_on = '{basis}'\n{device}");
        return _work.Write("spec.toml", "target_folder = 'devices'\n" + Spec.Toml($"{filter}; [target.mine]; {keys}"));
    }

    private IEnumerable<string> Failures(string target) => Checks(target, "failed");

    private IEnumerable<string> Checks(string target, string status) =>
        from JsonNode check in _work.Report["targets"][target]["checks"].AsArray()
        where (string)check["status"] == status
        select (string)check["name"];

    private static HdlRealisation Realise(string keys)
    {
        Specification specification = Spec.Parse(keys);
        return (HdlRealisation)new Realiser(specification, new(specification)).Of(specification.Targets[0]).Realisation;
    }

    private sealed class FaultyCore(Core sound, Fault fault) : Core(sound.Chain, sound.Goal, sound.Logic)
    {
        public override int Latency => sound.Latency;

        public override int Interval => sound.Interval;

        protected override double SafeClockRatio => 1;

        protected override double FramePeriodNs => 0;

        public override CoreSimulator Start() => new FaultySimulator(this, sound.Start(), fault);

        protected override Resources EstimateFrameArea() => default;

        protected override (double Cells, int RamBlocks) Pack() => default;
    }

    private sealed class FaultySimulator(Core core, CoreSimulator sound, Fault fault) : CoreSimulator(core)
    {
        public override bool IsReady => sound.IsReady;

        public override int? Output =>
            fault switch
            {
                Fault.WrongBit => sound.Output | 1,
                Fault.NeverAnswers => null,
                _ => sound.Output,
            };

        protected override void Advance(int? taken, bool outputReady) =>
            sound.Clock(taken, outputReady || fault == Fault.IgnoresStalls);
    }
}
