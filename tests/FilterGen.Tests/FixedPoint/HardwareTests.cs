using CsCheck;
using FilterGen.BackEnds.Hdl;
using FilterGen.BackEnds.Hdl.Cores;
using FilterGen.BackEnds.Hdl.Nets;
using FilterGen.FixedPoint;
using FilterGen.FixedPoint.Graph;
using FilterGen.Specs;
using FilterGen.Tests.Support;

namespace FilterGen.Tests.FixedPoint;

/// <summary>The hardware that a datapath becomes, without any outside tool.</summary>
public sealed class HardwareTests : IDisposable
{
    private static readonly string Fir = BenchmarkFilters.All["fir"];
    private static readonly string Sensor = BenchmarkFilters.All["sensor"];

    private readonly Workspace _work = new();

    public void Dispose() => _work.Dispose();

    [Theory, Slow]
    [SweepIndices(36)]
    public void EveryCoreAnswersEveryBeatInOrderUnderAnyTraffic(int index) =>
        Gen.Select(
                Gen.OneOf(Generators.Orders(highest: 3, lowestEdge: 0.003), Generators.FirMasks("kaiser", 40)),
                Gen.OneOf("vhdl", "ice40-hx8k", "ice40-up5k", "xilinx7"),
                Gen.OneOf("parallel", "multiplierless", "serial"),
                Gen.OneOf(
                    "sample_bits = 8",
                    "sample_bits = 16",
                    "sample_bits = 28",
                    "max_noise = 5",
                    "same_as = 'cortex-m4'",
                    "same_as = 'avr'"
                )
            )
            .HoldsAt(index, drawn =>
            {
                (FilterKeys keys, string target, string architecture, string option) = drawn;
                ArchitectureChoice choice = Choose(
                    keys.ToString(),
                    target,
                    $"architecture = '{architecture}'; {option}"
                );
                (List<int> sent, List<int> received) = StreamAtRandom(choice.Core, outputs: 150);
                Assert.Equal(choice.Filter.Start().Filter(sent)[..150], received);
            });

    [Theory]
    [InlineData("sensor", "multiplierless")]
    [InlineData("sensor", "serial")]
    [InlineData("fir", "parallel")]
    [InlineData("fir", "serial")]
    public void TheStatedLatencyAndIntervalAreTheSimulatedOnes(string name, string architecture)
    {
        Core core = Choose(BenchmarkFilters.All[name], "ice40-up5k", $"architecture = '{architecture}'").Core;
        CoreSimulator simulator = core.Start();
        List<int> inputs = [];
        List<int> outputs = [];
        for (int clock = 0; outputs.Count < 3; clock++)
        {
            if (simulator.IsReady)
            {
                inputs.Add(clock);
            }

            if (simulator.Output is not null)
            {
                outputs.Add(clock);
            }

            simulator.Clock(1, outputReady: true);
        }

        Assert.Equal([0, core.Interval, 2 * core.Interval], inputs[..3]);
        Assert.Equal(inputs[..3].Select(clock => clock + core.Latency), outputs);
    }

    [Fact, Slow]
    public void AnAdderGraphMakesEveryMultipleWithNoMoreAddersThanTheirDigits() =>
        Gen.Int[2, 31]
            .SelectMany(bits => Gen.Long[-1L << bits, 1L << bits].Array[1, 90])
            .Holds(60, constants =>
            {
                HashSet<long> made = [1];
                foreach ((long multiple, Adder adder) in AdderGraph.Plan(constants))
                {
                    Assert.Subset(made, new HashSet<long> { Math.Abs(adder.A), Math.Abs(adder.B) });
                    Assert.Equal(multiple, (adder.A << adder.ShiftA) + (adder.B << adder.ShiftB));
                    made.Add(multiple);
                }

                long[] wanted = [.. constants.Where(constant => constant != 0).Select(Dyadic.OddPart).Distinct()];
                Assert.Subset(made, wanted.ToHashSet());
                Assert.InRange(
                    made.Count - 1,
                    wanted.Count(odd => odd > 1),
                    wanted.Sum(odd => long.PopCount((3 * odd) ^ odd) - 1)
                );
            });

    [Theory]
    [InlineData(2, 45)] // 5 * 9, where its four signed digits would take three
    [InlineData(3, 3, 13, 205)] // 13 = 4 * 3 + 1, and 205 = 64 * 3 + 13
    [InlineData(0, 1, -2, 64, 0)]
    [InlineData(1, 7, -14, 56)]
    public void SharedMultiplesTakeTheFewestAdders(int most, params int[] constants) =>
        Assert.InRange(AdderGraph.Plan(constants.Select(constant => (long)constant)).Length, 0, most);

    [Theory]
    [InlineData("ice40-up5k", 16, 16, 8)]
    [InlineData("ecp5", 18, 18, 28)]
    [InlineData("xilinx7", 25, 18, 90)]
    public void EveryMultiplyFitsOneDspBlockOfTheDevice(string target, int wide, int narrow, int blocks)
    {
        Net[] products =
        [
            .. Choose(Spec.Voice, target, "same_as = 'cortex-m4'")
                .Core.Logic.Nets.Where(net => net.Gate == Gate.Multiply),
        ];
        Assert.InRange(products.Length, 4, blocks);
        Assert.All(products, net =>
            Assert.True(
                Math.Max(net.A.Bits, net.B.Bits) <= wide && Math.Min(net.A.Bits, net.B.Bits) <= narrow,
                net.Name
            )
        );
    }

    [Theory, Slow]
    [InlineData("fir", "12 MHz", "serial")]
    [InlineData("fir", "1 MHz", "multiplierless")]
    [InlineData("rumble", "48 kHz", "multiplierless")]
    [InlineData("voice", "100 MHz", "serial")] // no feedback loop closes at that clock
    public void AClockPicksTheSmallestThatSustainsTheSampleRate(string name, string clock, string architecture)
    {
        _work
            .Run(
                "build",
                _work.Spec($"{BenchmarkFilters.All[name]}; [target.ice40-hx8k]; clock = '{clock}'"),
                "-o",
                _work.Out
            )
            .Succeeded();
        Assert.Equal(architecture, (string)_work.Report["targets"]["ice40-hx8k"]["architecture"]);
    }

    [Fact]
    public void AClockThatIsExactlyEnoughIsTakenAndOneHertzLessIsRefusedWithTheNumbers()
    {
        int clocks = Choose(Fir, "ice40-up5k", "architecture = 'serial'").Core.Interval;
        Outcome Build(int hertz) =>
            _work.Run(
                "build",
                _work.Spec($"{Fir}; [target.ice40-up5k]; architecture = 'serial'; clock = {hertz}"),
                "-o",
                _work.Out
            );
        Assert.InRange(clocks, 53, 60);
        Build(48000 * clocks).Succeeded();
        Build((48000 * clocks) - 1)
            .Exited(
                1,
                "spec.toml:10: target.ice40-up5k.clock",
                $"takes {clocks} clocks a sample",
                Invariant($"48 kHz needs a clock of {0.048 * clocks:0.###} MHz"),
                "Raise the clock"
            );
    }

    [Theory]
    [InlineData(
        "clock = 999",
        1,
        "1 kHz needs a clock of 1 kHz, and 999 Hz sustains only 999 Hz. Raise the clock or lower the sample rate."
    )]
    [InlineData("clock = 0", 2, "target.ecp5.clock")]
    [InlineData("architecture = 'serail'", 2, "Did you mean serial?")]
    [InlineData("optimize = 'size'", 2, "target.ecp5.optimize")]
    public void WhatCannotBeBuiltIsExplained(string keys, int code, string message) =>
        _work.Run("build", _work.Spec($"{Sensor}; [target.ecp5]; {keys}"), "-o", _work.Out).Exited(code, message);

    [Fact]
    public void ASampleRateBeyondTheDeviceIsRefusedAndOnlyADeviceHasALimit()
    {
        string spec = _work.Spec("family = 'butterworth'; order = 2; cutoff = '70 MHz'; sample_rate = '900 MHz'");
        _work
            .Run("build", spec, "--target", "ice40-up5k", "-o", _work.Out)
            .Exited(1, "needs a clock of 900 MHz, and it reaches about");
        _work.Run("build", spec, "--target", "vhdl", "-o", _work.Out).Succeeded();
    }

    [Theory]
    [InlineData("180 MHz", "multiplierless", 0, "may not reach the clock of 180 MHz that the sample rate needs")]
    [InlineData("8 MHz", "serial", 0, "MHz that the sample rate needs")]
    [InlineData("250 MHz", "multiplierless", 1, "Use a faster device or lower the sample rate.")]
    public void WithoutAClockASampleRateOverTheEstimateIsPointedOut(
        string rate,
        string architecture,
        int code,
        string message
    )
    {
        string spec = _work.Spec(
            $"family = 'imported'; coefficients = [0.11, 0.37, 0.52, 0.37, 0.11]; sample_rate = '{rate}'; "
                + $"[target.ice40-hx8k]; architecture = '{architecture}'"
        );
        _work.Run("build", spec, "-o", _work.Out).Exited(code, message);
    }

    [Fact]
    public void CFollowsWhicheverArchitectureTheClockPicks()
    {
        Filter filter = Filter.Parse(
            Spec.Toml($"{Spec.Voice}; [target.host]; same_as = 'ice40-hx8k'; [target.ice40-hx8k]; clock = '12 MHz'")
        );
        int[] input = [.. Enumerable.Range(0, 200).Select(n => (n * n * 37 % 60001) - 30000)];
        Assert.Equal(filter.Simulate("ice40-hx8k", input), filter.Simulate("host", input));
        Assert.Contains("serial", filter.Generate("ice40-hx8k")["filter.v"]);
    }

    [Fact]
    public void AGivenLengthIsKeptWhereMoreTapsWouldBeCheaper()
    {
        Assert.Contains(
            "more taps than the design, which together cost less",
            _work.Run("build", _work.Spec($"{Fir}; [target.ice40-hx8k]"), "-o", _work.Out).Succeeded().Output
        );
        Assert.Equal(52, Choose($"{Fir}; taps = 52", "ice40-hx8k", "").Filter.Convolution.Taps.Length);
    }

    [Fact]
    public void WithoutAClockAHighSampleRateIsPipelinedFor()
    {
        CoreEstimate At(string rate) =>
            Choose(
                $"family = 'imported'; coefficients = [0.11, 0.37, 0.52, 0.37, 0.11]; sample_rate = '{rate}'",
                "ice40-hx8k",
                ""
            ).Estimate;
        Assert.InRange(135e6, At("48 kHz").FastestHz, At("135 MHz").FastestHz);
    }

    [Fact]
    public void ASerialCoreTakesMoreTapsWhereTheyThenFitItsDspBlock()
    {
        Core core = Choose(
            "family = 'equiripple'; sample_rate = 48000; passband = 5640; stopband = 7990; ripple = 0.2; "
                + "attenuation = 60",
            "ice40-up5k",
            "architecture = 'serial'"
        ).Core;
        Assert.Equal([Gate.Multiply, Gate.Register], core.Logic.Nets.Select(net => net.Gate));
    }

    /// <summary>Offers samples and takes outputs on two clocks in three. Many samples are at full scale.</summary>
    private static (List<int> Sent, List<int> Received) StreamAtRandom(Core core, int outputs)
    {
        CoreSimulator simulator = core.Start();
        var random = new Random(1);
        int top = (int)core.Chain.Graph.Datapath.SampleRange.Max;
        int NextSample() => random.Next(3) == 0 ? ~top : random.Next(-top, top);

        List<int> sent = [];
        List<int> received = [];
        while (received.Count < outputs)
        {
            int? offer = random.Next(3) == 0 ? null : NextSample();
            bool isReady = random.Next(3) > 0;
            if (offer is { } sample && simulator.IsReady)
            {
                sent.Add(sample);
            }

            if (isReady && simulator.Output is { } output)
            {
                received.Add(output);
            }

            simulator.Clock(offer, isReady);
        }

        return (sent, received);
    }

    private static ArchitectureChoice Choose(string keys, string target, string options)
    {
        Specification specification = Spec.Parse($"{keys}; [target.{target}]; {options}");
        var request = (HdlRequest)specification.Select(target);
        return ArchitectureChoice.Choose(request, specification.Filter.SampleRate.Value, costs =>
            DatapathFinder.Find(specification.Filter.Designed, new(request.Limits, costs))
        );
    }
}
