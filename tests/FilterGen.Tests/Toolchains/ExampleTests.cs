using System.Text.Json.Nodes;
using FilterGen.Tests.Support;

namespace FilterGen.Tests.Toolchains;

[Slow]
public sealed class ExampleTests : IDisposable
{
    private const string Speech = "/usr/share/sounds/alsa/Front_Center.wav";

    private readonly Workspace _work = new();

    /// <summary>The sample has each kind of target and of filter. PackageTests verifies voice.</summary>
    public static TheoryData<string> Examples =>
        Sweeps.AreWhole
            ?
            [
                .. Directory
                    .GetFiles(Path.Combine(Repository.Root, "examples"), "*.toml")
                    .Select(Path.GetFileNameWithoutExtension),
            ]
            : ["bass", "cable", "constant-phase", "decimator", "harmonic", "preselector", "sensor", "twin"];

    public void Dispose() => _work.Dispose();

    [Theory]
    [MemberData(nameof(Examples))]
    public void EveryExamplePassesInTheRealTools(string example)
    {
        _work.Run("verify", Repository.Example(example), "-o", _work.Out).Succeeded();
        Assert.All(_work.Report["targets"].AsObject().SelectMany(target => target.Value["checks"].AsArray()), check =>
            Assert.Equal((string)check["name"] is "ltspice" or "timing" ? "not-run" : "passed", (string)check["status"])
        );
    }

    [Theory]
    [InlineData("family = 'lsm'; order = 40; cutoff = '1 GHz'; [target.ngspice]")]
    [InlineData(
        "family = 'mal'; band = 'highpass'; order = 4; cutoff = 300; zeros = [50]; sample_rate = 8000; "
            + "[target.cortex-m4]; [target.ngspice]"
    )]
    [InlineData(
        "family = 'custom'; characteristic = [0.1, 0.3, 0.6]; band = 'bandstop'; cutoff = [900, 1500]; "
            + "sample_rate = 8000; [target.vhdl]; [target.ngspice]"
    )]
    [InlineData(
        "family = 'elliptic'; order = 30; passband = 77; ripple = 0.018; attenuation = 37.7; "
            + "[target.ngspice]; source = 0"
    )] // needs more than twelve digits
    public void OtherShapesPassInTheRealToolsToo(string keys) =>
        _work.Run("verify", _work.Spec(keys), "-o", _work.Out).Succeeded();

    [Fact]
    public void ALadderMayBeNamedGnd() =>
        Assert.Contains(
            "the subcircuit is GND_filter",
            _work.Run("verify", Repository.Example("pulse"), "--set", "name=GND", "-o", _work.Out).Succeeded().Output
        );

    [Fact]
    public void SpeechGoesToTheRateOfACompactDiscOnTheEmulatedM4AsSciPyTakesIt()
    {
        string example = Repository.Example("compact-disc");
        _work.Run("run", example, "--target", "cortex-m4", Speech, _work["resampled.wav"]).Succeeded();
        _work.Run("verify", example, "--input", Speech, "-o", _work.Out).Succeeded();

        JsonNode built = _work.Report["targets"]["cortex-m4"];
        JsonNode[] sound = Outside.SciPy("read_wav", Speech, _work["resampled.wav"]);
        double[] exact = Outside.Rates("recording", new { Built = built, Samples = sound[0]["samples"] })[0].Numbers();
        double bound = (double)built["error_bound_lsb"];
        Assert.Equal(exact, sound[1]["samples"].Numbers(), (a, b) => Math.Abs(a - b) <= bound);
        Assert.InRange(bound, 0.5, 0.51);
        Assert.InRange((double)built["rejection_db"], 90, 100);
    }

    [Fact]
    public void SpeechGivesTheSameSamplesInRunAndOnTheEmulatedM4WithinItsBudget()
    {
        _work
            .Run("run", Repository.Example("voice"), "--target", "cortex-m4", Speech, _work["filtered.wav"])
            .Succeeded();
        _work
            .Run("verify", Repository.Example("voice"), "--target", "cortex-m4", "--input", Speech, "-o", _work.Out)
            .Succeeded();
        Assert.InRange((double)_work.Report["targets"]["cortex-m4"]["instructions_per_sample"], 20, 60);

        // A program of the test's own, so that `run` is compared with the core and not with the simulator that it uses.
        JsonNode[] sound = Outside.SciPy("read_wav", Speech, _work["filtered.wav"]);
        double[] input = sound[0]["samples"].Numbers();
        File.WriteAllBytes(_work["script.bin"], [.. input.SelectMany(sample => BitConverter.GetBytes((short)sample))]);
        _work.Write(
            "main.c",
            $$"""
            #include "out/cortex-m4/voice.h"
            #include "platform.h"
            static int16_t samples[{{input.Length}}];
            void run_script(void)
            {
                voice_state state;
                voice_init(&state);
                platform_read(samples, sizeof samples);
                voice_process(&state, samples, samples, {{input.Length}});
                platform_write(samples, sizeof samples);
            }
            """
        );
        string targets = Path.Combine(Repository.Root, "targets");
        Outside.Run(
            _work[""],
            "arm-none-eabi-gcc",
            "-mcpu=cortex-m4",
            "-mthumb",
            "-O2",
            "-ffreestanding",
            "-nostdlib",
            "-I",
            targets,
            "-T",
            $"{targets}/cortex-m4/link.ld",
            "main.c",
            "out/cortex-m4/voice.c",
            $"{targets}/cortex-m4/platform.c",
            "-o",
            "main.elf"
        );
        Outside.Run(
            _work[""],
            "qemu-system-arm",
            (
                "-M mps2-an386 -kernel main.elf -display none -monitor none -serial none -nic none "
                + "-semihosting-config enable=on,target=native"
            ).Split(' ')
        );

        Assert.Contains("smmlar", Outside.Run(_work[""], "arm-none-eabi-objdump", "-d", "main.elf"));
        Assert.InRange(sound[1]["samples"].Numbers().Max(), 5000, 32767);
        Assert.Equal(
            sound[1]["samples"].Numbers(),
            File.ReadAllBytes(_work["result.bin"]).Chunk(2).Select(bytes => (double)BitConverter.ToInt16(bytes))
        );
    }
}
