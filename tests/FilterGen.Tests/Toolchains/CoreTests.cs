using System.Text.Json.Nodes;
using FilterGen.Tests.Support;

namespace FilterGen.Tests.Toolchains;

/// <summary>The C of each core, cross-compiled and run in its emulator.</summary>
[Slow]
public sealed class CoreTests : IDisposable
{
    private const string Elliptic =
        "family = 'elliptic'; sample_rate = 48000; order = 4; passband = 2000; ripple = 0.5; attenuation = 40";

    private static readonly Dictionary<string, string> Compilers = new()
    {
        ["cortex-m0"] = "arm-none-eabi-gcc -mcpu=cortex-m0 -mthumb",
        ["cortex-m4"] = "arm-none-eabi-gcc -mcpu=cortex-m4 -mthumb",
        ["rv32imac"] = "riscv64-unknown-elf-gcc -march=rv32imac -mabi=ilp32",
        ["avr"] = "avr-gcc -mmcu=atmega328p",
    };

    private readonly Workspace _work = new();

    public static TheoryData<string> Cores => [.. Compilers.Keys];

    public void Dispose() => _work.Dispose();

    /// <summary>These are counts, which repeat exactly.</summary>
    [Theory]
    [MemberData(nameof(Cores))]
    public void TheCostsPredictEachBenchmarkWithinAFifth(string core) =>
        Assert.All(BenchmarkFilters.All.Values.Take(Sweeps.AreWhole ? 6 : 2), keys =>
        {
            JsonNode built = Verified(keys, core);
            string count = core == "avr" ? "cycles_per_sample" : "instructions_per_sample";
            Assert.InRange((double)built["estimated_" + count] / (double)built[count], 0.8, 1.2);
        });

    [Theory]
    [InlineData("cortex-m0", "tolerance = 1e-5", "_mac16(")]
    [InlineData("avr", "tolerance = 1e-5", "_mac8(")]
    [InlineData("cortex-m0", "sample_bits = 24", "int64_t")]
    [InlineData("avr", "sample_bits = 32", "int64_t")]
    [InlineData("rv32imac", "sample_bits = 32", "int64_t")]
    [InlineData("avr", "sample_bits = 10; optimize = 'size'", "_clip(")]
    [InlineData("rv32imac", "sample_bits = 12; max_noise = 5", "_clip(")]
    [InlineData("cortex-m0", "same_as = 'cortex-m4'", "_mac(")]
    [InlineData("cortex-m4", "same_as = 'cortex-m0'", "_shift_clip(")]
    [InlineData("avr", "same_as = 'vhdl'", "_mul8(")]
    public void EachKindOfArithmeticRunsBitForBit(string core, string options, string uses)
    {
        Verified(Elliptic, core, options);
        Assert.Contains(uses, File.ReadAllText(_work[$"out/{core}/spec.c"]));
    }

    [Theory]
    [InlineData("", 16)]
    [InlineData("; band = 'highpass'", 12)]
    public void ALongCascadeGoesASectionAtATimeOnTheM4(string band, int bits)
    {
        Verified(Elliptic.Replace("order = 4", "order = 8") + band, "cortex-m4", Invariant($"sample_bits = {bits}"));
        Assert.Contains("block[j] = spec_section_4(state, block[j]);", File.ReadAllText(_work["out/cortex-m4/spec.c"]));
    }

    /// <summary>Lengths around a block and an unrolled run, with each symmetry, and with gaps.</summary>
    [Theory]
    [InlineData("cortex-m4", 5, 0, 1, 16)]
    [SweepData("cortex-m4", 131, 1, 1, 12)]
    [InlineData("cortex-m4", 43, 1, 2, 16)]
    [SweepData("cortex-m4", 30, -1, 1, 24)]
    [InlineData("cortex-m0", 7, 1, 1, 16)]
    [SweepData("cortex-m0", 70, 0, 1, 8)]
    [InlineData("cortex-m0", 151, -1, 1, 16)]
    [InlineData("rv32imac", 267, 1, 2, 16)]
    [SweepData("rv32imac", 200, 0, 0, 16)]
    [SweepData("rv32imac", 12, 1, 1, 32)]
    [InlineData("avr", 71, 1, 1, 16)]
    public void EachShapeOfFirKernelRunsBitForBit(string core, int length, int symmetry, int stride, int bits)
    {
        double Tap(int k) => (stride == 0 ? k * k % 7 < 2 : k % stride == 0) ? ((k * 89 % 61) - 30.5) / 8192 : 0;
        double[] taps = [.. Enumerable.Range(0, length).Select(k => Tap(k) + (symmetry * Tap(length - 1 - k)))];
        Assert.Equal(
            taps,
            Verified(
                $"family = 'imported'; sample_rate = 48000; coefficients = {Spec.List(taps)}",
                core,
                Invariant($"sample_bits = {bits}")
            )["taps"]
                .Numbers()
        );
    }

    [Fact]
    public void AFewMoreTapsKeepTheSumInOneWordUnlessTheLengthIsGiven()
    {
        const string Keys =
            "family = 'equiripple'; sample_rate = 48000; passband = 5850; stopband = 8287.5; ripple = 0.2; "
            + "attenuation = 60";
        JsonNode open = Verified(Keys, "cortex-m0");
        Assert.Equal(
            (53, 55),
            (_work.Report["design"]["digital"]["taps"].AsArray().Count, open["taps"].AsArray().Count)
        );
        Assert.Contains("2 more taps", (string)open["notes"][0]);
        Assert.Contains("55 taps, sampled", File.ReadAllText(_work["out/cortex-m0/spec.h"]));
        Assert.DoesNotContain("int64_t", File.ReadAllText(_work["out/cortex-m0/spec.c"]));
        Assert.Equal(53, Verified(Keys + "; taps = 53", "cortex-m0")["taps"].AsArray().Count);
    }

    [Theory]
    [MemberData(nameof(Cores))]
    public void SizeGivesTheSameBitsInLessFlashAndTheFiguresAreTheLinkers(string core)
    {
        JsonNode fast = Verified(Elliptic, core),
            small = Verified(Elliptic, core, "optimize = 'size'");
        Assert.Equal(fast["values"].ToJsonString(), small["values"].ToJsonString());
        Assert.InRange((double)small["flash_bytes"] / (double)fast["flash_bytes"], 0.1, 0.65);

        Compile(core, $"-O2 -c out/{core}/spec.c -o own.o");
        string[] sizes = Outside
            .Run(_work[""], Compilers[core].Split(' ')[0].Replace("gcc", "size"), "own.o")
            .Split('\n')[1]
            .Split('\t', StringSplitOptions.TrimEntries);
        Assert.Equal(sizes[0], small["flash_bytes"].ToJsonString());
        Assert.Equal((16, 16 + (int)small["stack_bytes"]), ((int)small["state_bytes"], (int)small["ram_bytes"]));
        Assert.InRange((int)small["stack_bytes"], 8, 200);
    }

    [Theory]
    [MemberData(nameof(Cores))]
    public void TheCodeIsCleanAtEveryOptimisationAndAsCPlusPlus(string core) => Assert.All(["voice", "fir"], name =>
        {
            _work
                .Run("build", _work.Spec($"{BenchmarkFilters.All[name]}; [target.{core}]"), "-o", _work.Out)
                .Succeeded();
            Assert.All(["-std=c99 -O0", "-std=c99 -Os", "-std=c99 -O3", "-x c++ -std=c++11 -O2"], flags =>
                Compile(core, $"{flags} -Wall -Wextra -Wconversion -Wshadow -pedantic -Werror -c out/{core}/spec.c")
            );
        });

    [Theory]
    [InlineData("avr", "simavr", "sbrc %D2, 7", "sbrs %D2, 7")]
    [InlineData("cortex-m0", "qemu", "(x >> 31) ^ 32767", "(x >> 31) ^ 32766")]
    [InlineData("rv32imac", "qemu", "<= 65535u", "<= 95535u")]
    public void AnEditThatOnlyTheCoreCompilesFailsOnTheCore(string core, string check, string before, string after)
    {
        string spec = _work.Spec($"{Spec.Simple}; [target.{core}]");
        _work.Run("build", spec, "-o", _work.Out).Succeeded();
        _work.Edit($"out/{core}/spec.c", before, after);
        _work.Run("verify", spec, "-o", _work.Out, "--existing").Exited(1);
        Assert.Contains("should be", (string)_work.Check(core, check)["detail"]);
        Assert.Equal("passed", (string)_work.Check(core, "gcc")["status"]);
    }

    [Fact]
    public void BuildGivesAnEstimateAndSaysSo()
    {
        Assert.Matches(
            @"an estimated \d+ cycles a sample",
            _work.Run("build", _work.Spec(Spec.Simple + "; [target.avr]"), "-o", _work.Out).Succeeded().Output
        );
        Assert.Null(_work.Report["targets"]["avr"]["cycles_per_sample"]);
        Assert.Null(_work.Report["targets"]["avr"]["flash_bytes"]);
    }

    [Fact]
    public void AFilterThatAnAvrCannotHoldIsNotRunOnOne()
    {
        Outcome outcome = _work
            .Run(
                "verify",
                _work.Spec($"{Spec.HalfDerivative}; sample_rate = 1000; taps = 600; [target.avr]"),
                "-o",
                _work.Out
            )
            .Exited(1, "the filter takes about 4800 bytes of RAM");
        Assert.Contains("The state takes about 2400 bytes, and this core has 2048 of RAM", outcome.Output);
    }

    private void Compile(string core, string flags) =>
        Outside.Run(
            _work[""],
            Compilers[core].Split(' ')[0],
            $"{Compilers[core]} -ffreestanding {flags}".Split(' ')[1..]
        );

    private JsonNode Verified(string keys, string core, string options = "")
    {
        _work.Run("verify", _work.Spec($"{keys}; [target.{core}]; {options}"), "-o", _work.Out).Succeeded();
        return _work.Report["targets"][core];
    }
}
