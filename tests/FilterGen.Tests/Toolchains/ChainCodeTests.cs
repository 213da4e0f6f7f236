using FilterGen.Tests.Support;

namespace FilterGen.Tests.Toolchains;

/// <summary>The C of each kind of kernel, alone and behind the others, in the emulators.</summary>
[Slow]
public sealed class ChainCodeTests : IDisposable
{
    private const string Average = "family = 'moving-average'; sample_rate = 48000; taps = 1000";
    private const string Comb = "family = 'comb'; sample_rate = 44100; cutoff = 50; bandwidth = 1";

    private static readonly string[] EveryKind =
    [
        "family = 'kaiser'; taps = 41; cutoff = 1000",
        $"family = 'imported'; coefficients = {Spec.List([0.5, .. new double[38], 0.25])}",
        "family = 'moving-average'; taps = 33",
        "family = 'moving-average'; taps = 40",
        "family = 'comb'; cutoff = 1000; bandwidth = 100",
        "family = 'comb'; cutoff = 2000; bandwidth = 1500; band = 'peak'",
        "family = 'butterworth'; band = 'highpass'; order = 3; cutoff = 20",
    ];

    private readonly Workspace _work = new();

    public void Dispose() => _work.Dispose();

    [Theory]
    [InlineData(Average)]
    [InlineData(Comb)]
    public void ALongRingTakesUnderThirtyInstructionsOnTheM4(string keys)
    {
        _work.Run("verify", _work.Spec($"{keys}; [target.cortex-m4]"), "-o", _work.Out).Succeeded();
        Assert.InRange((double)_work.Report["targets"]["cortex-m4"]["instructions_per_sample"], 1, 29.9);
    }

    [Theory]
    [InlineData("cortex-m4", "channels = 2")]
    [InlineData("cortex-m0", "sample_bits = 12")]
    [SweepData("rv32imac", "sample_bits = 24")]
    [SweepData("cortex-m4", "sample_bits = 32; optimize = 'size'")]
    [SweepData("avr", "sample_bits = 10")]
    [SweepData("host", "max_noise = 4")]
    public void EveryKindOfKernelRunsBehindAnother(string target, string options)
    {
        string stages = string.Concat(EveryKind.Select(keys => $"[[filter]]\n{SeededChain.Lines(keys)}"));
        string specification = _work.Write("spec.toml", $"{stages}[target.{target}]\n{options.Replace("; ", "\n")}\n");
        _work.Run("verify", specification, "-o", _work.Out).Succeeded();
    }

    [Theory]
    [InlineData("family = 'moving-average'; sample_rate = 48000; taps = 20000", "== 19999", "== 19998")]
    [InlineData(Comb, "== 881", "== 880")]
    public void ARingThatWrapsTooSoonIsCaught(string keys, string before, string after)
    {
        string specification = _work.Spec($"{keys}; [target.host]");
        _work.Run("build", specification, "-o", _work.Out).Succeeded();
        _work.Edit("out/host/spec.c", before, after);

        _work.Run("verify", specification, "--existing", "-o", _work.Out).Exited(1);
        Assert.Equal("failed", (string)_work.Check("host", "gcc")["status"]);
    }

    [Theory]
    [InlineData(800, "passed")]
    [InlineData(900, "not-run")]
    [InlineData(1100, "failed")]
    public void AStateThatFillsASmallCoreIsRunInShortBlocksOrExplained(int taps, string status)
    {
        string specification = _work.Spec(
            Invariant($"family = 'moving-average'; sample_rate = 1000; taps = {taps}; [target.avr]")
        );
        Outcome outcome = _work.Run("verify", specification, "-o", _work.Out);

        Assert.Equal(status, (string)_work.Check("avr", "simavr")["status"]);
        Assert.Equal(status == "failed", outcome.Error.Contains("the state alone is larger", StringComparison.Ordinal));
    }

    [Fact]
    public void StagesThatPassNoBandTogetherAreWarnedOf()
    {
        string lowpass = SeededChain.Lines("family = 'butterworth'; order = 6; cutoff = 500");
        string highpass = SeededChain.Lines("family = 'butterworth'; order = 6; cutoff = 2500; band = 'highpass'");
        string specification = _work.Write("spec.toml", $"[[filter]]\n{lowpass}[[filter]]\n{highpass}");
        _work.Run("build", specification, "-o", _work.Out).Exited(0, "the stages pass no band together");
    }

    [Fact]
    public void NumberedTablesAreToldHowStagesAreWritten() =>
        _work
            .Run("design", _work.Write("spec.toml", "[filter.1]\nfamily = 'riaa'\n"))
            .Exited(2, "spec.toml:1", "Write [[filter]] over each");

    [Theory]
    [InlineData("header")]
    [InlineData("source")]
    public void AReleasedTemplateThatWouldDropAKernelIsRefused(string template)
    {
        string released = Path.Combine(
            Repository.Root,
            "tests/FilterGen.Tests/Specs/Released/templates/c",
            $"{template}.sbn"
        );
        Directory.CreateDirectory(_work["own/c"]);
        File.Copy(released, _work[$"own/c/{template}.sbn"]);
        string specification = _work.Write(
            "spec.toml",
            $"template_folder = 'own'\n{Spec.Toml($"{Average}; [target.host]")}"
        );

        _work.Run("build", specification, "-o", _work.Out).Exited(2, $"{template}.sbn", "every part of this filter");
    }
}
