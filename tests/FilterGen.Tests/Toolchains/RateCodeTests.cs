using FilterGen.BackEnds.C.Checks;
using FilterGen.Tests.Support;
using FilterGen.Verification;

namespace FilterGen.Tests.Toolchains;

/// <summary>Compiles and runs the C of hand-built chains with changes of rate.</summary>
[Slow]
public sealed class RateCodeTests
{
    private const string Lowpass = "family = 'butterworth'; order = 3; cutoff = 3000";

    private static readonly string[] Targets = ["cortex-m4", "cortex-m0", "rv32imac", "host", "avr"];

    private static readonly Dictionary<string, HandChain> Corners = new()
    {
        ["half-band down"] = new HandChain().Fir(1, 2, 63, 16, isNyquist: true),
        ["third-band up"] = new HandChain().Fir(3, 1, 101, 15, isNyquist: true),
        ["many phases"] = new HandChain().Fir(147, 160, 1500, 19),
        ["16-bit taps and a long sum"] = new HandChain().Taps(2, 3, 15, [.. Enumerable.Repeat(32767L, 13)]),
        ["empty phases"] = new HandChain().Taps(5, 1, 4, 3, 0, -7),
        ["empty phases of a ratio"] = new HandChain().Taps(7, 2, 4, 3, 0, -7),
        ["a shared divisor"] = new HandChain().Fir(4, 6, 45),
        ["equal factors, then a gain"] = new HandChain().Fir(2, 2, 9).Taps(1, 1, 8, -300).Taps(1, 3, 0, 1),
        ["no shift"] = new HandChain(12, 16).Taps(1, 2, 4, 5, 6, 5),
        ["antisymmetric"] = new HandChain().Taps(1, 3, 12, 0, 100, -900, 2500, 0, -2500, 900, -100, 0),
        ["32 bits"] = new HandChain(32, 32) { SignalBits = 32 }
            .Fir(2, 1, 15, 28, isNyquist: true)
            .Fir(1, 3, 12, 29),
        ["long filter"] = new HandChain(14, 24).Fir(1, 5, 401, 20),
        ["down and then up"] = new HandChain().Fir(1, 3, 12).Fir(2, 1, 8),
        ["wide CIC"] = new HandChain(24, 24) { SignalBits = 28 }
            .Cic(6, 1, 5)
            .Cic(1, 25, 4),
        ["all-pass pairs"] = new HandChain(12, 16) { SignalBits = 18 }
            .Allpass(2, 1, 4)
            .Allpass(2, 1, 1)
            .Cic(1, 3, 2),
        ["all-pass down"] = new HandChain(24, 24).Allpass(1, 2, 5, 31),
        ["sections"] = new HandChain(12, 12).SingleRate(2, 3, Lowpass),
        ["running sum"] = new HandChain().Fir(1, 2, 7).SingleRate(1, 4, "family = 'moving-average'; taps = 12"),
        ["PDM by CIC"] = new HandChain(1, 16).Cic(1, 64, 4).Fir(1, 2, 23, isNyquist: true),
        ["PDM by a short CIC"] = new HandChain(1, 16).Cic(1, 12, 3),
        ["PDM by FIR"] = new HandChain(1, 24).Fir(1, 16, 90, 22),
        ["PDM by an odd factor"] = new HandChain(1, 16).Fir(1, 5, 21),
        ["PDM bit by bit"] = new HandChain(1, 16).Allpass(1, 2, 2).Cic(1, 5, 3),
    };

    /// <summary>Every third corner on one target, which takes turns, or in a whole sweep each on all.</summary>
    public static IEnumerable<object[]> CornersOnTargets =>
        from corner in Corners.Keys.Index()
        from target in Targets.Index()
        where Sweeps.AreWhole || (corner.Index % 3 == 0 && target.Index == corner.Index % (Targets.Length - 1))
        select new object[] { corner.Item, target.Item };

    [Theory]
    [MemberData(nameof(CornersOnTargets))]
    public void EachCornerGivesTheSimulatorsBits(string corner, string target) =>
        RequireRight(new RateCode(Corners[corner], target).RunOnCore(), target);

    [Theory]
    [SweepIndices(30)]
    public void ASeededChainGivesTheSimulatorsBits(int seed)
    {
        string target = Targets[seed % Targets.Length];
        string options = (seed % 3) switch
        {
            0 => "channels = 3",
            1 => "optimize = 'size'",
            _ => "",
        };
        var code = new RateCode(HandChain.Seeded(seed), target, options);

        RequireRight(code.RunOnCore(), target);
        if (Sweeps.AreWhole && target != "host")
        {
            RequireRight(code.RunOnHost(), "host");
        }
    }

    [Theory]
    [InlineData("PDM by CIC")]
    [SweepData("half-band down")]
    [SweepData("all-pass pairs")]
    [SweepData("sections")]
    public void AnAvrGivesTheSimulatorsBits(string corner)
    {
        Check check = new RateCode(Corners[corner], "avr").RunOnCore();

        Assert.True(check.Status == CheckStatus.Passed, check.Detail);
    }

    [Theory]
    [InlineData("16-bit taps and a long sum")]
    [SweepData("third-band up")]
    [SweepData("many phases")]
    [SweepData("all-pass down")]
    public void ThePortablePathOfAnM4GivesTheSameBits(string corner) =>
        RequireRight(new RateCode(Corners[corner], "cortex-m4").RunOnHost(), "host");

    [Theory]
    [InlineData("PDM by CIC")]
    [SweepData("wide CIC")]
    [SweepData("long filter")]
    [SweepData("PDM by FIR")]
    [SweepData("all-pass pairs")]
    [SweepData("running sum")]
    public void TheCNeedsNoLibraryAndNoGlobals(string corner)
    {
        using var work = new Workspace();
        new RateCode(Corners[corner], "cortex-m4", "channels = 2").WriteTo(work);

        Assert.All(["-O0", "-Os", "-O3"], level =>
        {
            Outside.Run(work[""], "arm-none-eabi-gcc", "-mcpu=cortex-m4", "-mthumb", level, "-c", "spec.c");
            string symbols = Outside.Run(work[""], "arm-none-eabi-nm", "spec.o");
            Assert.Contains(" T spec_process_frames", symbols);
            Assert.DoesNotMatch(" [UbBdDC] ", symbols);
        });
    }

    /// <summary>The expected values are a closed form: three ones in four are half of full scale.</summary>
    [Fact]
    public void ACppProgramReadsAMicrophone()
    {
        using var work = new Workspace();
        new RateCode(new HandChain(1, 16).Cic(1, 64, 3).Taps(1, 2, 2, 1, 2, 1), "cortex-m4").WriteTo(work);
        work.Write(
            "main.cpp",
            """
            #include <cstdio>
            #include "spec.h"
            static uint8_t bytes[100];
            static int16_t samples[SPEC_MAX_OUTPUT(sizeof bytes)];
            int main()
            {
                spec_state state;
                spec_init(&state);
                for (uint8_t &byte : bytes) {
                    byte = 0xEE;
                }
                const size_t none = spec_process(&state, bytes, samples, 0);
                const size_t first = spec_process(&state, bytes, samples, sizeof bytes);
                const size_t second = spec_process(&state, bytes, samples, sizeof bytes);
                std::printf("%zu %zu %zu %zu %d", sizeof samples / sizeof *samples, none, first, second, samples[5]);
            }
            """
        );

        Outside.Run(
            work[""],
            "g++",
            "-Wall -Wextra -Wconversion -Wshadow -pedantic -Werror main.cpp -x c++ spec.c -o main".Split(' ')
        );
        Assert.Equal("7 0 7 6 16384", Outside.Run(work[""], work["main"]));
    }

    [Fact]
    public void SmallCodeTakesUnderHalfTheFlashAndRam()
    {
        Footprint Measure(string options) =>
            new RateCode(Corners["half-band down"], "cortex-m4", options)
                .RunOnCore()
                .Measurements.OfType<Footprint>()
                .Single();

        Footprint fast = Measure("");
        Footprint small = Measure("optimize = 'size'");

        Assert.True(2 * small.FlashBytes < fast.FlashBytes, $"{small} against {fast}");
        Assert.True(2 * small.StateBytes < fast.StateBytes, $"{small} against {fast}");
    }

    /// <summary>Only an AVR may lack the RAM.</summary>
    private static void RequireRight(Check check, string target) =>
        Assert.True(
            check.Status == CheckStatus.Passed || (target == "avr" && check.Detail.Contains("bytes of RAM")),
            check.Detail
        );
}
