using System.Text.Json.Nodes;
using FilterGen.BackEnds.Hdl;
using FilterGen.BackEnds.Hdl.Checks;
using FilterGen.BackEnds.Hdl.Cores;
using FilterGen.BackEnds.Hdl.Devices;
using FilterGen.BackEnds.Hdl.Estimates;
using FilterGen.FixedPoint.Graph;
using FilterGen.FixedPoint.Kernels;
using FilterGen.FixedPoint.Proofs;
using FilterGen.Specs.TargetFiles;
using FilterGen.Tests.Support;

namespace FilterGen.Tests.FixedPoint;

/// <summary>Cores for chains of kernels, in FilterGen's own clock-by-clock simulator.</summary>
public sealed class ChainCoreTests : IDisposable
{
    private const int SampleBits = 10;
    private static readonly string[] Targets = ["vhdl", "ice40-hx8k", "ice40-up5k"];

    private readonly Workspace _work = new();

    public void Dispose() => _work.Dispose();

    [Theory, SweepIndices(100)]
    public void EveryArchitectureGivesThePlainSumsOfASeededChain(int seed)
    {
        var random = new Random(seed);
        int[] input = [.. Enumerable.Range(0, 120).Select(n => n % 60 < 30 ? random.Next(-512, 512) : -512)];
        (KernelChain chain, int[] expected) = SeededChain(random, input);
        var target = (HdlTarget)TargetCatalog.BuiltIn.Find(Targets[seed % Targets.Length]);

        Assert.All(Enum.GetValues<Architecture>(), architecture =>
        {
            var goal = new CoreGoal(target.Fpga, architecture, SampleRate: 1000, ClockHz: null, Priority.Balanced);
            Core core = CoreBuilder.BuildCheapest(chain, goal).Core;
            Assert.Equal(expected, TrafficRun.Simulate(core, [.. input]).Outputs.ToArray());
        });
    }

    [Fact]
    public void ALongerAverageTakesRamAndOnlyTheCellsOfItsWiderWords()
    {
        (int Cells, int Blocks) Build(int length)
        {
            string spec = Write(HardwareChains.Average(length), "[target.ice40-hx8k]");
            _work.Run("build", spec, "-o", _work.Out).Succeeded();
            JsonNode report = _work.Report["targets"]["ice40-hx8k"];
            return ((int)report["estimated_logic_cells"], (int)report["estimated_ram_blocks"]);
        }

        (int Cells, int Blocks)[] built = [Build(4), Build(256), Build(4096)];

        // A block holds 256 samples of 16 bits. Each doubling widens the total and the counters by a bit.
        Assert.Equal([0, 1, 16], built.Select(core => core.Blocks));
        Assert.InRange(built[2].Cells - built[1].Cells, 0, 4 * 6);
    }

    // Yosys took these numbers of blocks.
    [Theory]
    [InlineData("ice40-hx8k", 999, 16, 4)]
    [InlineData("ecp5", 999, 16, 1)]
    [InlineData("xilinx7", 65_535, 16, 64)]
    public void ARingIsEstimatedAtTheBlocksThatSynthesisTakes(string target, int words, int bits, int blocks)
    {
        Fpga fpga = ((HdlTarget)TargetCatalog.BuiltIn.Find(target)).Fpga;
        Assert.Equal(blocks, MemoryEstimator.RingBlocks(fpga.Device, words, bits));
    }

    [Fact, Slow]
    public void AnAverageThatIsTooLongForTheRamIsToldToBeShorter()
    {
        string spec = Write(HardwareChains.Average(16_384), "[target.ice40-hx8k]");
        _work
            .Run("build", spec, "-o", _work.Out)
            .Exited(1, "64 of 32 RAM blocks", "Use a shorter moving average, fewer sample_bits, or a larger device.");
        _work.Run("build", spec, "--set", "target.ice40-hx8k.sample_bits=8", "-o", _work.Out).Succeeded();
    }

    [Theory]
    [InlineData(0, 5000, 0, 0)]
    [InlineData(984, 999, 16, 0)]
    [InlineData(984, 1000, 16, 1000)]
    [InlineData(984, 2000, 1000, 1000)]
    [InlineData(984, 1_000_000, 1000, 2000)]
    public void ABenchGoesRoundADelayAsOftenAsItCanAfford(int delay, int affordable, int junk, int samples) =>
        Assert.Equal(new(junk, samples), LapPlan.For(delay, affordable));

    /// <summary>Some kernels in series, and their outputs by the definition of each.</summary>
    private static (KernelChain Chain, int[] Outputs) SeededChain(Random random, int[] input)
    {
        List<Kernel> front = [];
        GraphInput signal = GraphInput.Sample(SampleBits);
        long[] values = [.. input.Select(sample => (long)sample)];
        int count = random.Next(1, 5);
        for (int index = 0; index < count; index++)
        {
            string suffix = index == 0 ? "" : Invariant($"{index + 1}");
            if (index > 0 && random.Next(2) == 0)
            {
                var shift = new ShiftKernel(random.Next(1, 4), signal);
                front.Add(shift);
                signal = shift.Output;
                values = [.. values.Select(value => value >> shift.Bits)];
            }

            long[] taps;
            if (random.Next(2) == 0)
            {
                taps = [.. Enumerable.Repeat(1L, random.Next(2, 25))];
                var sum = new RunningSumKernel(taps.Length, signal, suffix);
                front.Add(sum);
                signal = sum.Output;
            }
            else
            {
                taps = SeededTaps(random);
                var convolution = new ConvolutionKernel(new([.. taps]), signal, fractionBits: 5, suffix);
                front.Add(convolution);
                signal = convolution.Output;
            }

            values = Convolve(values, taps);
        }

        // This leaves a bit too many, so that some outputs saturate.
        int dropped = Math.Max(signal.Range.Bits - SampleBits - 1, 0);
        var builder = new DatapathBuilder(SampleBits, signal);
        Datapath rounding = builder.Finish(builder.StageInputs[0], "Round", dropped);
        IEnumerable<long> rounded = values.Select(value => (value + ((1L << dropped) >> 1)) >> dropped);
        return (
            new([.. front], new(rounding, DatapathProof.Prove(rounding))),
            [.. rounded.Select(value => (int)Math.Clamp(value, -512, 511))]
        );
    }

    /// <summary>Many are zero, and often all are even or all are negative.</summary>
    private static long[] SeededTaps(Random random)
    {
        int factor = random.GetItems([1, -1, 4, -2], 1)[0];
        int lowest = random.Next(2) == 0 ? 0 : -20;
        long[] taps =
        [
            .. new int[random.Next(1, 8)].Select(_ => random.Next(2) * random.Next(lowest, 20) * (long)factor),
        ];
        taps[random.Next(taps.Length)] = 3 * factor;
        return taps;
    }

    private static long[] Convolve(long[] values, long[] taps) =>
        [.. values.Select((_, n) => taps.Take(n + 1).Select((tap, k) => tap * values[n - k]).Sum())];

    private string Write(string stages, string targets) =>
        _work.Write("spec.toml", HardwareChains.Toml(stages, targets));
}
