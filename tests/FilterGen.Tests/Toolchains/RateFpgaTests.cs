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
    [InlineData("rational down", "ecp5", "")]
    [InlineData("empty phases", "ice40-hx8k", Multiplierless)]
    [InlineData("32 bits", "vhdl", Serial)]
    [InlineData("CIC up", "ecp5", "")]
    [InlineData("CIC down", "xilinx7", "")]
    [InlineData("all-pass down", "ecp5", Serial)]
    [InlineData("all-pass up", "ice40-hx8k", "")]
    [InlineData("sections", "vhdl", "")]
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
    [SweepData("all-pass down", "vhdl", Multiplierless)]
    [SweepData("all-pass up", "ice40-up5k", Serial)]
    [SweepData("sections", "ice40-up5k", Serial)]
    public void ACornerIsExactInBothLanguagesUnderAnyTraffic(string corner, string target, string keys) =>
        RateCores.AssertExact(_work, RateCores.Realise(RateCores.Corners[corner]().Chain, target, keys));

    [Theory, Slow, SweepIndices(30)]
    public void ASeededChainIsExactInBothLanguagesUnderAnyTraffic(int seed)
    {
        var chain = HandChain.Seeded(seed).Chain;
        string target = new[] { "ice40-up5k", "ecp5", "vhdl", "xilinx7", "ice40-hx8k" }[seed % 5];
        int clocks = RateCores.Realise(chain, target, "").Core.Interval * (1 + (seed * 7 % 16));
        RateCores.AssertExact(_work, RateCores.Realise(chain, target, Invariant($"clock = {clocks * 48000}")));
    }
}
