using System.Text.RegularExpressions;
using FilterGen.BackEnds.Hdl;
using FilterGen.BackEnds.Hdl.Rates;
using FilterGen.FixedPoint.RateKernels;
using FilterGen.Targets;
using FilterGen.Tests.Support;
using FilterGen.Verification;

namespace FilterGen.Tests.FixedPoint;

/// <summary>Cores with changes of rate, in the clock-by-clock simulator.</summary>
public class RateCoreTests
{
    private static readonly string[] Targets = ["ice40-up5k", "ice40-hx8k", "xilinx7", "vhdl", "ecp5"];

    public static TheoryData<string> CornerNames => [.. RateCores.Corners.Keys];

    [Theory, MemberData(nameof(CornerNames))]
    public void EachCornerGivesTheChainsBitsInEveryArchitecture(string corner)
    {
        RateChain chain = RateCores.Corners[corner]().Chain;
        Assert.All(["architecture = 'serial'", "architecture = 'multiplierless'", ""], keys =>
            AssertExact(RateCores.Realise(chain, "ecp5", keys))
        );
    }

    [Theory, SweepIndices(100)]
    public void ASeededChainKeepsUpAtAnyClockThatIsFastEnough(int seed)
    {
        RateChain chain = HandChain.Seeded(seed).Chain;
        string target = Targets[seed % Targets.Length];
        int fewest = RateCores.Realise(chain, target, "").Core.Interval;
        int clocks = fewest * (1 + new Random(seed).Next(seed % 3 == 0 ? 60 : 12));

        RateRealisation built = RateCores.Realise(chain, target, Invariant($"clock = {clocks * 48000}"));

        Assert.InRange(built.Core.Interval, 1, clocks);
        AssertExact(built);
    }

    [Theory]
    [InlineData(1, 4, 1)]
    [InlineData(3, 1, 3)]
    [InlineData(7, 5, 2)]
    public void WithoutAClockACoreTakesASampleAClockAtItsHigherRate(int up, int down, int clocks)
    {
        RateCore core = RateCores.Realise(new HandChain().Fir(up, down, 29).Chain, "ecp5", "").Core;
        Assert.Equal(("parallel", clocks), (core.Key, core.Interval));
    }

    [Fact]
    public void ADecimatorAtASampleAClockHasAMultiplierForEachTapOfAPhase()
    {
        RateRealisation built = RateCores.Realise(new HandChain().Fir(1, 4, 48, 17).Chain, "xilinx7", "");

        Assert.Equal((1, 48 / 4), (built.Core.Interval, built.Estimate.Area.DspBlocks));
        AssertExact(built);
    }

    [Fact]
    public void NoClockGoesToAZeroTapAStuffedZeroOrADroppedOutput()
    {
        int Clocks(int up, int down, int taps, bool isNyquist) =>
            RateCores
                .Realise(
                    new HandChain().Fir(up, down, taps, isNyquist: isNyquist).Chain,
                    "ecp5",
                    "architecture = 'serial'"
                )
                .Core.Interval;

        // A half-band filter that is 40 taps longer has 20 more that are not zero, and two inputs share them.
        Assert.Equal(10, Clocks(1, 2, 63, isNyquist: true) - Clocks(1, 2, 23, isNyquist: true));
        Assert.Equal(20, Clocks(2, 1, 63, isNyquist: true) - Clocks(2, 1, 23, isNyquist: true));
        Assert.Equal(8, Clocks(3, 5, 60, isNyquist: false) - Clocks(3, 5, 20, isNyquist: false));
    }

    [Fact]
    public void StepsShareOneMultiplierWhereThereIsTimeAndGetMoreWhereThereIsNot()
    {
        RateChain chain = new HandChain().Fir(1, 2, 23, isNyquist: true).Fir(1, 4, 120).Chain;
        RateRealisation At(int clocks) => RateCores.Realise(chain, "ecp5", Invariant($"clock = {clocks * 48000}"));

        Assert.Equal(("steps1to2", 1), (At(40).Core.Submodules.Single().Suffix, At(40).Estimate.Area.DspBlocks));
        Assert.InRange(At(12).Estimate.Area.DspBlocks, 2, 4);
        AssertExact(At(12));
    }

    [Theory]
    [InlineData("ice40-hx8k", "serial")]
    [InlineData("ice40-up5k", "serial")]
    [InlineData("ecp5", "parallel")]
    [InlineData("vhdl", "")]
    public void ACoreThatCannotKeepUpIsRefusedWithAClockThatDoes(string target, string architecture)
    {
        RateChain chain = new HandChain(InputRate: 441_000).Fir(2, 1, 31).Fir(3, 1, 17).Chain;
        string named = architecture.Length == 0 ? "" : $"architecture = '{architecture}'; ";

        var refusal = Assert.Throws<CannotMeetException>(() =>
            RateCores.Realise(chain, target, $"{named}clock = '2 MHz'")
        );

        string clock = Regex.Match(refusal.Message, @"needs a clock of (\S+ \w+)").Groups[1].Value;
        AssertExact(RateCores.Realise(chain, target, $"{named}clock = '{clock}'"));
        Assert.Equal(architecture == "serial", refusal.Message.Contains("parallel architecture"));
    }

    [Fact]
    public void ACoreThatStatesTooFewClocksFailsTheHandshake()
    {
        RateRealisation built = RateCores.Realise(
            new HandChain().Fir(1, 2, 40).Chain,
            "ecp5",
            "architecture = 'serial'"
        );
        RateCore honest = built.Core;
        var boastful = new RateCore(honest.Chain, honest.Layout, honest.Goal, honest.Interval - 1, isFastest: false);

        Check check = new RateBench(built.Datapath, boastful).Prepare(Bench.Delivered, null).CheckHandshake();

        Assert.Equal((true, false), (SteadyRun.KeepsUp(honest), SteadyRun.KeepsUp(boastful)));
        Assert.Equal((CheckStatus.Failed, true), (check.Status, check.Detail.Contains("falls behind")));
    }

    [Fact]
    public void AFreshBenchEndsWithTheUsersRecording()
    {
        RateRealisation built = RateCores.Realise(new HandChain().Fir(1, 3, 9).Chain, "ecp5", "");
        var bench = new RateBench(built.Datapath, built.Core);
        var recording = new Stimulus("recording", [.. Enumerable.Range(0, 300)]);

        var with = bench.Prepare(Bench.Fresh, recording).Vectors;

        Assert.Equal(Enumerable.Range(0, 300), with.Inputs.TakeLast(300));
        Assert.Equal(100, with.Outputs.Length - bench.Prepare(Bench.Fresh, null).Vectors.Outputs.Length);
    }

    [Fact]
    public void TheClockThatARefusalNamesBuilds()
    {
        using var work = new Workspace();
        string spec = work.Spec(
            $"{RateSpecs.Resampler}; [target.ice40-hx8k]; architecture = 'serial'; clock = '100 kHz'"
        );

        Outcome refused = work.Run("build", spec, "-o", work.Out).Exited(1, "clock", "Raise the clock");

        string clock = Regex.Match(refused.Error, @"needs a clock of (\S+ \w+)").Groups[1].Value;
        work.Run("build", spec, "--set", $"target.ice40-hx8k.clock={clock}", "-o", work.Out).Succeeded();
    }

    [Fact]
    public void ACoreThatIsTooLargeFailsFitsWithAClockAtWhichItFits()
    {
        using var work = new Workspace();
        Directory.CreateDirectory(work["own"]);
        work.Write("own/mine.toml", "based_on = 'ice40-up5k'\ndevice.luts = 400\n");
        string spec = work.Write(
            "spec.toml",
            $"target_folder = 'own'\n{Spec.Toml($"{RateSpecs.Down}; [target.mine]")}"
        );

        Outcome failed = work.Run("build", spec, "-o", work.Out).Exited(1, "of 400 logic cells");

        string clock = Regex.Match(failed.Error, "Set clock = \"([^\"]+)\"").Groups[1].Value;
        work.Run("build", spec, "--set", $"target.mine.clock={clock}", "-o", work.Out).Succeeded();
        Assert.InRange((int)work.Report["targets"]["mine"]["estimated_logic_cells"], 100, 400);
    }

    [Fact]
    public void AUsersTemplateForOneRateIsNotDroppedUnnoticed()
    {
        using var work = new Workspace();
        Directory.CreateDirectory(work["own/verilog/rates"]);
        work.Write("own/verilog/module.sbn", "// one rate");
        work.Write("own/verilog/rates/bench.sbn", "// {{ module }} takes {{ input_bits }} bits");
        string spec = work.Write(
            "spec.toml",
            $"template_folder = 'own'\n{Spec.Toml($"{RateSpecs.Cic}; [target.vhdl]")}"
        );

        work.Run("build", spec, "-o", work.Out).Exited(0, "does not write spec.v", "override verilog/rates/module.sbn");

        Assert.Equal("// spec takes 16 bits\n", File.ReadAllText(work["out/vhdl/spec_tb.v"]));
    }

    private static void AssertExact(RateRealisation built)
    {
        Check check = new RateBench(built.Datapath, built.Core).Prepare(Bench.Delivered, null).CheckHandshake();
        Assert.True(check.Status == CheckStatus.Passed && check.Detail.Contains("stalls"), check.Detail);
    }
}
