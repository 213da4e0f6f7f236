using System.Globalization;
using System.Text.Json.Nodes;
using FilterGen.Tests.Support;

namespace FilterGen.Tests.Toolchains;

/// <summary>NAME_process_frames in the real tools.</summary>
[Slow]
public sealed class ChannelTests : IDisposable
{
    private const string Cascade = "family = 'butterworth'; sample_rate = 1000; order = 10; cutoff = 100";
    private const string Taps = "family = 'kaiser'; sample_rate = 48000; taps = 9; cutoff = 5000";
    private const string ManyTaps = "family = 'kaiser'; sample_rate = 48000; taps = 255; cutoff = 5000";

    private const string Delay =
        "family = 'line'; inductance = 1; capacitance = 1; sample_rate = 1; quantity = 'propagation'; "
        + "discretization = 'wave'; fit = [0, 0.5]; length = 7";

    private const string Gain =
        "family = 'fractional'; factors = [{ root = 100, power = -0.01 }]; sample_rate = 48000; fit = [100, 1000]";

    private const string Size = "optimize = 'size'";

    private readonly Workspace _work = new();

    public void Dispose() => _work.Dispose();

    [Theory]
    [InlineData(Spec.Simple, "cortex-m0", 24, "sample_bits = 12")]
    [InlineData(Cascade, "cortex-m4", 2, "sample_bits = 24")]
    [InlineData(Taps, "rv32imac", 3, "")]
    [InlineData(Spec.Voice, "avr", 3, Size)]
    [SweepData(Spec.Simple, "cortex-m4", 256, "")]
    [SweepData(Spec.Simple, "cortex-m4", 1, "")]
    [SweepData(Spec.Simple, "cortex-m0", 256, "")]
    [SweepData(Spec.Simple, "cortex-m0", 2, Size)]
    [SweepData(Spec.Simple, "rv32imac", 8, "sample_bits = 32")]
    [SweepData(Spec.Simple, "avr", 8, "")]
    [SweepData(Cascade, "avr", 2, "")]
    [SweepData(Taps, "cortex-m4", 8, "sample_bits = 12")]
    [SweepData(Taps, "cortex-m0", 2, "")]
    [SweepData(ManyTaps, "cortex-m4", 3, "")]
    [SweepData(Delay, "avr", 2, "")]
    [SweepData(Delay, "cortex-m0", 40, "")]
    [SweepData(Gain, "cortex-m4", 3, "")]
    public void FramesMatchAndCostAtMostATenthMore(string filter, string target, int channels, string keys)
    {
        string spec = _work.Spec(Invariant($"{filter}; [target.{target}]; channels = {channels}; {keys}"));
        string summary = _work.Run("verify", spec, "-o", _work.Out).Succeeded().Output;

        JsonNode built = _work.Report["targets"][target];
        string unit = target == "avr" ? "cycles" : "instructions";
        double inFrames = (double)built[$"{unit}_per_sample_in_frames"];
        Assert.InRange(inFrames / (double)built[$"{unit}_per_sample"], 0.7, 1.1);
        Assert.Contains(Invariant($"{inFrames} in frames of {channels} channel"), summary);
        Assert.Contains(Invariant($"frames of {channels} channel"), (string)_work.Check(target, "gcc")["detail"]);
        Assert.True((int)built["ram_bytes"] >= (channels * (int)built["state_bytes"]) + (int)built["stack_bytes"]);
    }

    [Theory]
    [InlineData(Spec.Simple, "spec.c", "out + channel,", "out + (2 - channel),", "sample 0 of channel 0 is")]
    [InlineData(Spec.Simple, "spec.c", "&states[channel]", "&states[0]", "sample 0 of channel 1 is")]
    [InlineData(Taps, "spec.c", "&states[channel]", "&states[2 - channel]", "sample 3 of channel 0 is")]
    [SweepData(Spec.Simple, "spec.c", "i < odd", "i <= odd", "AddressSanitizer")]
    [SweepData(Spec.Simple, "spec.h", "CHANNELS 3", "CHANNELS 2", "number of channels")]
    public void APlantedFaultFailsInTheRealTool(string filter, string file, string before, string after, string detail)
    {
        string spec = _work.Spec($"{filter}; [target.host]; channels = 3");
        _work.Run("build", spec, "-o", _work.Out).Succeeded();
        _work.Edit($"out/host/{file}", before, after);

        _work.Run("verify", spec, "-o", _work.Out, "--existing").Exited(1);
        Assert.Equal("failed", (string)_work.Check("host", "gcc")["status"]);
        Assert.Contains(detail, (string)_work.Check("host", "gcc")["detail"]);
    }

    [Fact]
    public void ReleasedTemplatesAreRefusedUntilTheyIncludeTheFunction()
    {
        string released = Path.Combine(Repository.Root, "tests/FilterGen.Tests/Specs/Released");
        Directory.CreateDirectory(_work["own/c"]);
        File.Copy(Path.Combine(released, "templates/c/header.sbn"), _work["own/c/header.sbn"]);
        File.Copy(Path.Combine(released, "templates/c/source.sbn"), _work["own/c/source.sbn"]);
        File.Copy(Path.Combine(released, "c-parts/harness.sbn"), _work["own/c/harness.sbn"]);
        string keys = Spec.Toml($"{Spec.Simple}; [target.host]; channels = 2");
        string spec = _work.Write("spec.toml", $"template_folder = 'own'\n{keys}");

        const string Declaration = "{{ include \"c/frames/declaration.sbn\" }}";
        _work.Run("build", spec, "-o", _work.Out).Exited(2, "header.sbn", "channels", Declaration);
        _work.Edit("own/c/header.sbn", "size_t count);", $"size_t count);\n{Declaration}");

        const string Definition = "{{ include \"c/frames/definition.sbn\" }}";
        _work.Run("build", spec, "-o", _work.Out).Exited(2, "source.sbn", Definition);
        File.AppendAllText(_work["own/c/source.sbn"], Definition);

        _work.Run("verify", spec, "-o", _work.Out).Succeeded();
        Assert.Contains("frames of 2 channels", (string)_work.Check("host", "gcc")["detail"]);
    }

    [Fact]
    public void FramesThatDoNotFitBesideTheHarnessAreNotPassed()
    {
        string spec = _work.Spec($"{Spec.Simple}; [target.avr]; channels = 200");
        Assert.NotEqual(0, _work.Run("verify", spec, "-o", _work.Out).ExitCode);
        Assert.Equal("not-run", (string)_work.Check("avr", "simavr")["status"]);
        Assert.Contains("fewer channels", (string)_work.Check("avr", "simavr")["detail"]);
    }

    [Fact]
    public void RunGivesWhatTheFunctionGivesAProgram()
    {
        string spec = _work.Spec($"{Spec.Simple}; [target.cortex-m0]; channels = 3");
        _work.Run("build", spec, "-o", _work.Out).Succeeded();
        int[] samples = [.. Enumerable.Range(0, 3 * 21).Select(n => (n * n * 37 % 20001) - 10000)];
        string recording = string.Join('\n', samples.Chunk(3).Select(frame => string.Join(',', frame)));
        _work.Run("run", spec, "--target", "cortex-m0", _work.Write("in.csv", recording), _work["out.csv"]).Succeeded();
        IEnumerable<int> expected = File.ReadAllLines(_work["out.csv"])
            .SelectMany(line => line.Split(','))
            .Select(cell => int.Parse(cell, CultureInfo.InvariantCulture));

        _work.Write(
            "main.cpp",
            $$"""
            #include <string.h>
            #include "out/cortex-m0/spec.c"
            int main()
            {
                int16_t samples[] = { {{string.Join(", ", samples)}} };
                const int16_t expected[] = { {{string.Join(", ", expected)}} };
                spec_state states[SPEC_CHANNELS];
                for (int c = 0; c < SPEC_CHANNELS; c++)
                    spec_init(&states[c]);
                spec_process_frames(states, samples, samples, 21);
                return sizeof samples != sizeof expected || memcmp(samples, expected, sizeof samples) != 0;
            }
            """
        );
        Outside.Run(
            _work[""],
            "g++",
            "-Wall -Wextra -Wconversion -Wshadow -pedantic -Werror main.cpp -o main".Split(' ')
        );
        Outside.Run(_work[""], _work["main"]);
    }
}
