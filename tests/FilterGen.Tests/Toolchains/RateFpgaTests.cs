using FilterGen.BackEnds.Hdl;
using FilterGen.Building;
using FilterGen.Specs;
using FilterGen.Tests.Support;

namespace FilterGen.Tests.Toolchains;

/// <summary>Cores with changes of rate, in the real tools.</summary>
public sealed class RateFpgaTests : IDisposable
{
    private const string Serial = "architecture = 'serial'";
    private const string Multiplierless = "architecture = 'multiplierless'";

    private readonly Workspace _work = new();

    public void Dispose() => _work.Dispose();

    [Theory, Slow]
    [InlineData("rational up", "ice40-up5k", Serial)]
    [InlineData("empty phases", "ice40-hx8k", Multiplierless)]
    [InlineData("long decimator", "xilinx7", "")]
    [InlineData("CIC up", "ecp5", "")]
    [InlineData("sections", "vhdl", "")]
    [InlineData("all-pass down", "vhdl", Multiplierless)]
    [InlineData("all-pass up", "ice40-up5k", Serial)]
    [SweepData("rational down", "ecp5", "")]
    [SweepData("32 bits", "vhdl", Serial)]
    [SweepData("CIC down", "xilinx7", "")]
    [SweepData("all-pass down", "ecp5", Serial)]
    [SweepData("all-pass up", "ice40-hx8k", "")]
    [SweepData("microphone", "ice40-up5k", "clock = '192 kHz'")]
    [SweepData("microphone", "ecp5", "")]
    [SweepData("PDM into taps", "ice40-hx8k", Serial)]
    [SweepData("PDM into taps", "vhdl", Multiplierless)]
    [SweepData("rational up", "vhdl", "")]
    [SweepData("rational down", "ice40-hx8k", Multiplierless)]
    [SweepData("empty phases", "ecp5", Serial)]
    [SweepData("shared divisor", "xilinx7", Serial)]
    [SweepData("shared divisor", "ice40-up5k", "")]
    [SweepData("only zeros are used", "vhdl", Serial)]
    [SweepData("only zeros are used", "vhdl", "")]
    [SweepData("gain and shift 0", "ice40-up5k", Serial)]
    [SweepData("gain and shift 0", "ice40-up5k", "")]
    [SweepData("32 bits", "ice40-hx8k", Multiplierless)]
    [SweepData("32 bits", "ice40-up5k", Serial)]
    [SweepData("CIC between taps", "ecp5", Serial)]
    [SweepData("sections", "ice40-up5k", Serial)]
    public void ACornerIsExactInBothLanguagesUnderAnyTraffic(string corner, string target, string keys) =>
        RateCores.AssertExact(_work, RateCores.Realise(RateCores.Corners[corner]().Chain, target, keys));

    [Theory, Slow]
    [InlineData(3)]
    [SweepData(0)]
    [SweepData(1)]
    [SweepData(2)]
    [SweepData(4)]
    [SweepData(5)]
    [SweepData(6)]
    [SweepData(7)]
    [SweepData(8)]
    [SweepData(9)]
    [SweepData(10)]
    [SweepData(11)]
    public void ASeededChainIsExactInBothLanguagesUnderAnyTraffic(int seed)
    {
        var chain = HandChain.Seeded(seed).Chain;
        string target = new[] { "ice40-up5k", "ecp5", "vhdl", "xilinx7", "ice40-hx8k" }[seed % 5];
        int clocks = RateCores.Realise(chain, target, "").Core.Interval * (1 + (seed * 7 % 16));
        RateCores.AssertExact(_work, RateCores.Realise(chain, target, Invariant($"clock = {clocks * 48000}")));
    }

    [Theory, Slow]
    [InlineData("stale words count", "place[5] || step1_wrapped", "1'b1", "should be")]
    [InlineData("no rounding", ", opened, ", ", 1'b0, ", "should be")]
    [InlineData("an output is withdrawn", "storing || (done && !m_axis_tready)", "storing", "withdrawn")]
    [InlineData("a full ring is overrun", "surplus[3] || !surplus[2]", "1'b1", "should be")]
    [InlineData(
        "a clock more for each sum",
        "!busy && step1_due",
        "!busy && !done && step1_due",
        "behind its stated pace"
    )]
    [InlineData("ready in reset", "ready && !rst", "ready", "in reset")]
    public void TheBenchCatchesAPlantedFault(string fault, string before, string after, string verdict)
    {
        RateCores.Write(_work, RateCores.Realise(new HandChain().Fir(1, 2, 21).Chain, "ecp5", Serial));
        _work.Edit("spec.v", before, after);

        string printed = RateCores.RunInIcarus(_work);

        Assert.True(
            printed.StartsWith("FAIL", StringComparison.Ordinal) && printed.Contains(verdict),
            $"{fault}: {printed}"
        );
    }

    [Fact, Slow]
    public void AnEditOfTheVhdlFailsItsSimulationsAndNoOtherRun()
    {
        string spec = _work.Spec($"{RateSpecs.Down}; [target.ecp5]; clock = '1 MHz'; sample_bits = 10");
        _work.Run("build", spec, "-o", _work.Out).Succeeded();
        _work.Edit("out/ecp5/spec.vhd", "sum + ", "sum - ");

        _work.Run("verify", spec, "-o", _work.Out, "--existing").Exited(1);

        string Status(string check) => (string)_work.Check("ecp5", check)["status"];
        Assert.Equal(["failed", "failed"], new[] { Status("ghdl-93"), Status("ghdl-2008") });
        Assert.DoesNotContain("failed", new[] { Status("icarus"), Status("yosys"), Status("fits") });
        Assert.Equal(1, (int)_work.Report["targets"]["ecp5"]["dsp_blocks"]);
    }

    [Theory, Slow]
    [InlineData(18, "ice40-up5k")]
    [SweepData(0, "ice40-up5k")]
    [SweepData(1, "ecp5")]
    [SweepData(2, "xilinx7")]
    [SweepData(3, "ice40-hx8k")]
    [SweepData(4, "vhdl")]
    [SweepData(5, "ice40-up5k")]
    [SweepData(6, "ecp5")]
    [SweepData(7, "xilinx7")]
    [SweepData(8, "ice40-hx8k")]
    public void ASeededResamplerIsExactInBothLanguagesUnderAnyTraffic(int index, string target)
    {
        SeededRates seeded = SeededRates.Resampler(index) with { Target = target };
        Specification specification = SpecificationReader.Parse($"{seeded.Toml}clock = '24 MHz'\n", "spec.toml", []);

        RealisedTarget built = new Realiser(specification, new(specification)).Of(specification.Select(target));

        RateCores.AssertExact(_work, (RateRealisation)built.Realisation);
    }
}
