using System.Text.Json.Nodes;
using FilterGen.Tests.Support;

namespace FilterGen.Tests.Toolchains;

[Slow]
public sealed class FpgaTests : IDisposable
{
    private const string Recursive =
        "family = 'elliptic'; sample_rate = 48000; order = 3; passband = 5000; ripple = 0.5; attenuation = 40";
    private const string Taps =
        "family = 'equiripple'; sample_rate = 48000; passband = 6000; stopband = 13000; ripple = 0.5; attenuation = 40";
    private const string Narrow =
        "family = 'butterworth'; band = 'highpass'; sample_rate = 48000; order = 2; cutoff = 20";
    private const string Antisymmetric =
        "family = 'imported'; sample_rate = 48000; coefficients = [-0.3837, 0, -1, 0.6955, 0, -0.6955, 1, 0, 0.3837]";
    private const string Delayed =
        Spec.TwistedPair + "; length = 300; source = 100; load = 100; sample_rate = 4e6; fit = [1e4, 3e5]";

    private readonly Workspace _work = new();

    public static TheoryData<string, string, int, string> Cores
    {
        get
        {
            TheoryData<string, string, int, string> rows = [];
            foreach (string architecture in new[] { "parallel", "multiplierless", "serial" })
            {
                rows.Add(Recursive, architecture == "parallel" ? "ecp5" : "ice40-hx8k", 16, architecture);
                rows.Add(Taps, architecture == "multiplierless" ? "ice40-hx8k" : "ice40-up5k", 16, architecture);
                rows.Add(Delayed, "xilinx7", 12, architecture);
                if (Sweeps.AreWhole)
                {
                    rows.Add(Narrow, "ice40-up5k", 24, architecture);
                    rows.Add(Antisymmetric, architecture == "multiplierless" ? "ice40-hx8k" : "vhdl", 32, architecture);
                }
            }

            return rows;
        }
    }

    public void Dispose() => _work.Dispose();

    [Theory]
    [MemberData(nameof(Cores))]
    public void BothLanguagesAndWhatGhdlSynthesisesAreExactUnderHostileTraffic(
        string keys,
        string target,
        int bits,
        string architecture
    )
    {
        string spec = _work.Spec($"{keys}; [target.{target}]; sample_bits = {bits}; architecture = '{architecture}'");
        HostileTraffic.AssertExact(_work, spec, target, bits);
    }

    [Theory]
    [InlineData("sensor", "ice40-hx8k", "multiplierless", 560, 50, 0)]
    [InlineData("fir", "ice40-up5k", "serial", 225, 24, 1)]
    public void VerifyMeasuresAreaAndSpeedAndTheEstimatesAreNear(
        string name,
        string target,
        string architecture,
        int luts,
        int megahertz,
        int blocks
    )
    {
        Outcome outcome = _work
            .Run(
                "verify",
                _work.Spec($"{BenchmarkFilters.All[name]}; [target.{target}]; architecture = '{architecture}'"),
                "-o",
                _work.Out
            )
            .Succeeded();
        JsonNode report = _work.Report["targets"][target];

        Assert.Equal(
            ["ghdl-93", "ghdl-2008", "icarus", "yosys", "netlist", "nextpnr", "fits"],
            report["checks"].AsArray().TakeLast(7).Select(check => (string)check["name"])
        );
        Assert.Equal(Ice40.PackedCells(_work, target), (int)report["logic_cells"]);
        Assert.Contains($"{architecture}, {report["logic_cells"]} logic cells", outcome.Output);
        Assert.Contains("running nextpnr", outcome.Error);
        Assert.Equal(
            ($"{target}/spec.v", blocks, blocks),
            ((string)report["synthesised_file"], (int)report["dsp_blocks"], (int)report["ram_blocks"])
        );
        Assert.InRange(
            (int)report["luts"],
            0.75 * (int)report["estimated_luts"],
            Math.Min(luts, 1.1 * (int)report["estimated_luts"])
        );
        Assert.InRange(
            (double)report["fmax_mhz"],
            Math.Max(megahertz, 0.85 * (double)report["estimated_fmax_mhz"]),
            200
        );

        string statistics = Outside.Run(
            _work[""],
            "yosys",
            "-p",
            $"read_verilog out/{target}/spec.v; synth_ice40 {(blocks > 0 ? "-dsp" : "")} -top spec"
        );
        Assert.Matches($@"SB_LUT4 +{report["luts"]}\n", statistics);
    }

    [Theory]
    [InlineData("ecp5", "parallel")]
    [SweepData("xilinx7", "parallel")]
    [InlineData("xilinx7", "serial")]
    [SweepData("ecp5", "multiplierless")]
    public void YosysFindsTheDspBlocksThatWereMeant(string target, string architecture)
    {
        _work
            .Run("verify", _work.Spec($"{Taps}; [target.{target}]; architecture = '{architecture}'"), "-o", _work.Out)
            .Succeeded();
        JsonNode report = _work.Report["targets"][target];
        Assert.Equal((int)report["estimated_dsp_blocks"], (int)report["dsp_blocks"]);
        Assert.Equal(architecture == "multiplierless", (int)report["dsp_blocks"] == 0);
    }

    [Theory]
    [InlineData(Recursive, "ice40-hx8k", "multiplierless")]
    [SweepData(Recursive, "ice40-hx8k", "serial")]
    [SweepData(Recursive, "ice40-up5k", "parallel")]
    [InlineData(Recursive, "ice40-up5k", "serial")]
    [SweepData(Taps, "ice40-hx8k", "multiplierless")]
    [InlineData(Taps, "ice40-hx8k", "serial")]
    [InlineData(Taps, "ice40-up5k", "parallel")]
    [SweepData(Taps, "ice40-up5k", "serial")]
    [InlineData(Delayed, "ice40-hx8k", "multiplierless")]
    public void PackedCellsAreEstimatedWithin15Percent(string keys, string target, string architecture)
    {
        string spec = _work.Spec($"{keys}; [target.{target}]; architecture = '{architecture}'");
        Outcome outcome = _work.Run("build", spec, "-o", _work.Out).Succeeded();
        int estimate = (int)_work.Report["targets"][target]["estimated_logic_cells"];
        int packed = Ice40.PackedCells(_work, target);

        Assert.InRange(estimate, 0.85 * packed, 1.15 * packed);
        Assert.Contains($"an estimated {estimate} logic cells", outcome.Output);
    }

    [Theory]
    [InlineData("family = 'biquad'; band = 'highshelf'; cutoff = 5200; q = 0.5; boost = -9.5", 16)]
    [SweepData("family = 'equiripple'; taps = 75; passband = 689; stopband = 2289", 24)]
    public void YosysKeepsAMultiplyThatWaitsForRowsOfAdders(string keys, int bits)
    {
        string spec = _work.Spec(
            $"{keys}; sample_rate = 48000; [target.ice40-up5k]; sample_bits = {bits}; "
                + "tolerance = 0.005; architecture = 'serial'; clock = '12 MHz'"
        );
        _work.Run("verify", spec, "-o", _work.Out).Succeeded();
        Assert.NotEqual(0, (int)_work.Report["targets"]["ice40-up5k"]["dsp_blocks"]);
    }

    [Fact]
    public void NoCarryCellTakesOneNetOnBothInputs()
    {
        _work.Run("build", Repository.Example("voice"), "--target", "ice40-hx8k", "-o", _work.Out).Succeeded();
        Outside.Run(
            _work[""],
            "yosys",
            "-q",
            "-p",
            "read_verilog out/ice40-hx8k/voice.v; synth_ice40 -top voice -json voice.json"
        );
        JsonNode[] carries =
        [
            .. JsonNode
                .Parse(File.ReadAllText(_work["voice.json"]))["modules"]["voice"]["cells"]
                .AsObject()
                .Select(cell => cell.Value)
                .Where(cell => (string)cell["type"] == "SB_CARRY"),
        ];
        Assert.InRange(carries.Length, 400, 1400);
        Assert.DoesNotContain(carries.Select(cell => cell["connections"]), pins =>
            pins["I0"][0].GetValueKind() == System.Text.Json.JsonValueKind.Number
            && JsonNode.DeepEquals(pins["I0"], pins["I1"])
        );
    }

    [Fact]
    public void AClockThatTheRoutedCoreMissesFailsVerify()
    {
        string spec = _work.Spec(
            $"{Spec.Simple}; [target.ice40-up5k]; architecture = 'multiplierless'; clock = '150 MHz'"
        );
        _work.Run("build", spec, "-o", _work.Out).Exited(0, "may not reach the clock of 150 MHz");
        _work.Run("verify", spec, "-o", _work.Out).Exited(1, "and needs 150 MHz. Lower the clock");
    }

    [Fact]
    public void AnEditToTheVerilogFailsInIcarusAndInTheNetlist()
    {
        string spec = _work.Spec($"{Spec.Simple}; [target.ice40-hx8k]");
        _work.Run("build", spec, "-o", _work.Out).Succeeded();
        _work.Edit("out/ice40-hx8k/spec.v", "stalled ? waiting : ", "");
        _work.Edit("out/ice40-hx8k/spec_tb.v", "out_data !== expected[received]", "0");
        _work.Run("verify", spec, "-o", _work.Out, "--existing").Exited(1);
        Assert.Equal(
            ["icarus", "netlist", "arithmetic"],
            _work
                .Report["targets"]["ice40-hx8k"]["checks"]
                .AsArray()
                .Where(check => (string)check["status"] == "failed")
                .Select(check => (string)check["name"])
        );
    }

    [Fact]
    public void WithoutYosysTheStepsAfterItAreNotRun()
    {
        Directory.CreateDirectory(_work["bin"]);
        Assert.All(["iverilog", "vvp", "nextpnr-ice40"], tool =>
            File.CreateSymbolicLink(_work[$"bin/{tool}"], _work.Tools.Find(tool))
        );
        _work.Tools = _work.Tools with { SearchPath = _work["bin"] };
        _work
            .Run("verify", _work.Spec($"{Spec.Simple}; [target.ice40-hx8k]"), "-o", _work.Out)
            .Exited(3, "apt install yosys");
        Assert.Equal(
            ["passed", "not-run", "not-run", "not-run"],
            new[] { "icarus", "yosys", "netlist", "nextpnr" }.Select(name =>
                (string)_work.Check("ice40-hx8k", name)["status"]
            )
        );
    }

    [Theory]
    [InlineData("reg", "serial", "module reg_filter (")]
    [SweepData("weight", "serial", "module weight (")]
    [SweepData("unsigned", "serial", "module unsigned_filter (")]
    [InlineData("valid", "multiplierless", "module valid (")]
    public void AwkwardNamesStillCompileInBothLanguages(string name, string architecture, string module)
    {
        _work
            .Run(
                "verify",
                _work.Spec($"{Spec.Simple}; [target.vhdl]; architecture = '{architecture}'"),
                "--set",
                $"name={name}",
                "-o",
                _work.Out
            )
            .Succeeded();
        Assert.Contains(module, File.ReadAllText(_work[$"out/vhdl/{name}.v"]));
    }

    [Fact]
    public void TheTwinExampleGivesTheSameBitsOnTheM4AndInVhdl()
    {
        string recording = _work.Write(
            "in.csv",
            string.Join('\n', Enumerable.Range(0, 300).Select(n => (n * n * 37 % 65536) - 32768))
        );
        string Run(string target)
        {
            _work.Run("run", Repository.Example("twin"), "--target", target, recording, _work["out.csv"]).Succeeded();
            return File.ReadAllText(_work["out.csv"]);
        }

        Assert.Equal(Run("cortex-m4"), Run("ecp5"));
        _work.Run("verify", Repository.Example("twin"), "--input", recording, "-o", _work.Out).Succeeded();
    }
}
