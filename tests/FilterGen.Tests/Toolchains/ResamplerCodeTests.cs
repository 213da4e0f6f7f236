using System.Text.Json.Nodes;
using FilterGen.Tests.Support;

namespace FilterGen.Tests.Toolchains;

/// <summary>Takes specifications with changes of rate through <c>verify</c> on the emulated cores.</summary>
[Slow]
public sealed class ResamplerCodeTests : IDisposable
{
    private const string Voice =
        "family = 'resampler'; sample_rate = 48000; output_rate = 8000; passband = 3400; "
        + "ripple = 0.1; attenuation = 70";

    private static readonly string[] Cores = ["cortex-m4", "cortex-m0", "rv32imac"];

    // A whole sweep also runs the stages by hand that have these seeds.
    private static readonly int[] StagesByHand = [1, 2, 3, 5, 6, 11];

    private readonly Workspace _work = new();

    /// <summary>Seeds that take turns on the cores. A whole sweep has every kind of ratio on each.</summary>
    public static IEnumerable<object[]> SeedsOnCores =>
        Enumerable
            .Range(0, Sweeps.AreWhole ? 30 : Cores.Length)
            .Select(seed => new object[] { seed, Cores[seed % Cores.Length] });

    public void Dispose() => _work.Dispose();

    [Theory]
    [MemberData(nameof(SeedsOnCores))]
    public void ASeededResamplerPassesOnACore(int seed, string core)
    {
        Verify(SeededRates.Resampler(seed), core);
        if (Sweeps.AreWhole && StagesByHand.Contains(seed))
        {
            Verify(SeededRates.ByHand(seed), core);
        }
    }

    [Theory]
    [InlineData("cortex-m4")]
    [SweepData("cortex-m0")]
    [SweepData("rv32imac")]
    public void TheReportHasTheMeasuredCostAndAnEstimateNearIt(string core)
    {
        _work.Run("verify", _work.Spec($"{Voice}; [target.{core}]; channels = 2"), "-o", _work.Out).Succeeded();

        JsonNode built = _work.Report["targets"][core];
        double measured = (double)built["instructions_per_sample"];
        Assert.InRange((double)built["estimated_instructions_per_sample"], 0.9 * measured, 1.1 * measured);
        Assert.InRange((double)built["instructions_per_sample_in_frames"], measured, 1.35 * measured);
        Assert.Equal((2 * (long)built["state_bytes"]) + (long)built["stack_bytes"], (long)built["ram_bytes"]);
    }

    [Fact]
    public void AnOwnTemplateForOneRateIsWarnedOfAndOneForChangesOfRateIsUsed()
    {
        Directory.CreateDirectory(_work["own/c/rates"]);
        _work.Write("own/c/header.sbn", "/* for one rate */");
        _work.Write("own/c/rates/header.sbn", "/* {{ name }} takes {{ input_type }} */");
        string keys = "family = 'cic'; sample_rate = 8000; order = 2; decimate = 4; [target.host]";
        string specification = _work.Write("spec.toml", $"template_folder = 'own'\n{Spec.Toml(keys)}");

        Outcome outcome = _work.Run("build", specification, "-o", _work.Out).Succeeded();

        Assert.Contains("header.sbn is not used where the sample rate changes", outcome.Output + outcome.Error);
        Assert.Equal("/* spec takes int16_t */\n", File.ReadAllText(_work["out/host/spec.h"]));
    }

    private void Verify(SeededRates seeded, string core)
    {
        _work
            .Run("verify", _work.Write("spec.toml", (seeded with { Target = core }).Toml), "-o", _work.Out)
            .Succeeded();

        Assert.Contains("match bit for bit", (string)_work.Check(core, "qemu")["detail"]);
        Assert.Contains("match bit for bit", (string)_work.Check(core, "gcc")["detail"]);
    }
}
