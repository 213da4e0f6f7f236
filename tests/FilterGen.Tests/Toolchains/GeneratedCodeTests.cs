using CsCheck;
using FilterGen.Tests.Support;

namespace FilterGen.Tests.Toolchains;

[Slow]
public sealed class GeneratedCodeTests : IDisposable
{
    private readonly Workspace _work = new();

    public void Dispose() => _work.Dispose();

    [Theory]
    [InlineData("family = 'butterworth'; order = 1; cutoff = 12000", 8)] // no multiply at all
    [InlineData("family = 'bessel'; order = 2; cutoff = 9000; gain = -30", 16)] // cannot saturate
    [SweepData(
        "family = 'chebyshev2'; band = 'highpass'; order = 3; stopband = 23000; attenuation = 40; gain = 30",
        32
    )]
    [SweepData("family = 'butterworth'; order = 2; cutoff = 0.3", 20)] // coefficients of more than 32 places
    public void UnusualDatapathsRunBitForBit(string keys, int bits) =>
        _work
            .Run(
                "verify",
                _work.Spec(
                    $"sample_rate = 48000; {keys}; [target.cortex-m4]; sample_bits = {bits}; [target.vhdl]; "
                        + $"sample_bits = {bits}"
                ),
                "-o",
                _work.Out
            )
            .Succeeded();

    [Theory]
    [SweepData("df1", 16)]
    [SweepData("df1", 32)]
    [InlineData("df1-ef", 16)]
    [InlineData("df2t", 32)]
    [InlineData("delta", 8)]
    [SweepData("delta", 32)]
    [SweepData("state-variable", 24)]
    [InlineData("allpass", 12)]
    [SweepData("allpass", 32)]
    public void EachStructureRunsBitForBit(string structure, int bits) =>
        _work
            .Run(
                "verify",
                _work.Spec(
                    "family = 'elliptic'; sample_rate = 48000; order = 3; passband = 2000; ripple = 0.5; "
                        + $"attenuation = 40; [target.cortex-m4]; sample_bits = {bits}; structure = '{structure}'; "
                        + $"[target.vhdl]; sample_bits = {bits}; structure = '{structure}'"
                ),
                "-o",
                _work.Out
            )
            .Succeeded();

    [Fact]
    public void ACoarseOutputRunsBitForBitInHardwareAndInTheCThatFollowsIt() =>
        _work
            .Run(
                "verify",
                _work.Spec($"{Spec.Simple}; [target.host]; same_as = 'vhdl'; [target.vhdl]; max_noise = 6"),
                "-o",
                _work.Out
            )
            .Succeeded();

    [Theory]
    [InlineData("signal", "signal_filter")]
    [InlineData("Signed", "Signed_filter")]
    [InlineData("result", "result")]
    [InlineData("platform", "platform")]
    public void AwkwardNamesStillCompile(string name, string entity)
    {
        _work
            .Run(
                "verify",
                _work.Spec(Spec.Simple + "; [target.host]; [target.vhdl]; [target.ngspice]"),
                "--set",
                $"name={name}",
                "-o",
                _work.Out
            )
            .Succeeded();
        Assert.Contains($"entity {entity} is", File.ReadAllText(_work[$"out/vhdl/{name}.vhd"]));
    }

    [Fact]
    public void TwoFiltersLinkIntoOneProgramAsCAndAsCPlusPlus()
    {
        Assert.All(["voice", "rumble"], example =>
            _work.Run("build", Repository.Example(example), "--target", "cortex-m4", "-o", _work.Out).Succeeded()
        );
        _work.Write(
            "main.cpp",
            """
            #include <cstdio>
            #include "out/cortex-m4/rumble.h"
            #include "out/cortex-m4/voice.h"
            int main()
            {
                voice_state low;
                rumble_state high;
                voice_init(&low);
                rumble_init(&high);
                for (int n = 0; n < 48000; n++) {
                    voice_step(&low, 1234);
                    rumble_step(&high, 1234);
                }
                std::printf("%d %d", voice_step(&low, 1234), rumble_step(&high, 1234));
            }
            """
        );
        Outside.Run(
            _work[""],
            "g++",
            (
                "-Wall -Wextra -Wconversion -Wshadow -pedantic -Werror main.cpp "
                + "-x c++ out/cortex-m4/voice.c -x c out/cortex-m4/rumble.c -o main"
            ).Split(' ')
        );
        Assert.Equal("1234 0", Outside.Run(_work[""], _work["main"]));
    }

    [Theory]
    [InlineData("rumble")]
    [InlineData("decimator", "--set", "filter.decimate=1")]
    public void TheCNeedsNoLibraryAndNoGlobals(string example, params string[] options)
    {
        _work
            .Run(["build", Repository.Example(example), .. options, "--target", "cortex-m4", "-o", _work.Out])
            .Succeeded();
        Assert.All(["-O0", "-Os", "-O3"], level =>
        {
            Outside.Run(
                _work[""],
                "arm-none-eabi-gcc",
                "-mcpu=cortex-m4",
                "-mthumb",
                "-ffreestanding",
                level,
                "-c",
                $"out/cortex-m4/{example}.c"
            );
            Assert.All(Outside.Run(_work[""], "arm-none-eabi-nm", $"{example}.o").TrimEnd().Split('\n'), symbol =>
                Assert.Matches($" [Tt] {example}_| r taps", symbol)
            );
        });
    }

    [Fact]
    public void TheSpiceBenchRunsAsItIsFromAnyFolder()
    {
        _work.Run("build", Repository.Example("pulse"), "-o", _work.Out).Succeeded();
        Assert.Matches(@"1\.000000e\+07\s+-3\.0103", Outside.Run(_work[""], "ngspice", "-b", "out/ngspice/pulse.cir"));
    }

    [Theory]
    [SweepIndices(60)]
    public void RandomLaddersAgreeWithTheirDesignsInNgspice(int index) =>
        Generators
            .Orders(highest: 15, lowestEdge: 0.01)
            .Where(keys => keys.Family != "chebyshev2")
            .HoldsAt(index, keys =>
            {
                int order = keys.Order.Value;
                FilterKeys odd =
                    keys.Family == "elliptic" ? keys with { Order = order | 1, Attenuation = 30 + (5 * order) } : keys;
                _work
                    .Run(
                        "verify",
                        _work.Spec(
                            $"{odd}; [target.ngspice]; source = 75; first = '{(order % 3 == 0 ? "series" : "shunt")}'"
                        ),
                        "-o",
                        _work.Out
                    )
                    .Succeeded();
            });
}
