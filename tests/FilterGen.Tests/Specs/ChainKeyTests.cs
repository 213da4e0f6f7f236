using FilterGen.Design.Chains;
using FilterGen.Specs;
using FilterGen.Tests.Support;

namespace FilterGen.Tests.Specs;

/// <summary>How [[filter]] tables are read, and what their errors say.</summary>
public sealed class ChainKeyTests : IDisposable
{
    private const string Notch = "name = 'hum'; family = 'biquad'; band = 'notch'; cutoff = 50; q = 10";
    private const string Two = $"{Chains.Lowpass} | {Notch}";
    private const string Mask = "passband = 100; stopband = 120; ripple = 1; attenuation = 60";

    private readonly Workspace _work = new();

    public void Dispose() => _work.Dispose();

    [Theory]
    [InlineData($"{Two}; qq = 1", "12: filter.2.qq: stage 2 (hum): unknown key. Did you mean q?")]
    [InlineData($"{Two}; q = 1", "12: q: stage 2 (hum): this key is given twice.")]
    [InlineData($"{Two}; gain = 3 dB", "12: gain: stage 2 (hum): words, and numbers with a unit, need quotes.")]
    [InlineData($"{Two} | order = 2", "12: filter.3.family: stage 3: this key is missing.")]
    [InlineData(
        $"{Two}; sample_rate = 2000",
        "12: filter.2.sample_rate: stage 2 (hum): this is 2000 Hz, and the first"
    )]
    [InlineData($"{Two} | family = 'butterworth'; order = 2; cutoff = 600", "15: filter.3.cutoff: stage 3: ")]
    [InlineData($"{Two} | {Spec.HalfDerivative}", "12: filter.3.taps: stage 3: this filter has no finite order")]
    [InlineData($"{Two} | family = 'imported'; file = 'none.csv'", "14: filter.3.file: stage 3: ")]
    [InlineData($"{Two} | name = ''; {Chains.Mean}", "13: filter.3.name: stage 3: this has 0 characters.")]
    [InlineData($"{Two} | name = \"a\\nb\"; {Chains.Mean}", "13: filter.3.name: stage 3 (a\\u000ab): ")]
    [InlineData($"{Two}; [filter]", "12: filter: [filter] and [[filter]] cannot be mixed.")]
    [InlineData($"{Two}; [target.ngspice]", "12: target.ngspice: a chain of 2 stages is only digital")]
    [InlineData($"{Two}; [target.host]; q = 1", "13: target.host.q: unknown key. It belongs in a [[filter]] table.")]
    public void AFaultNamesItsStageLineAndKey(string stages, string message) =>
        Assert.StartsWith($"spec.toml:{message}", Refusal(Chains.Toml(stages)));

    [Theory]
    [InlineData(Two, "1: filter.1.sample_rate: stage 1: this key is missing. A chain is digital")]
    [InlineData($"{Two}; sample_rate = 1000", "Move it here from the later stage.")]
    [InlineData($"sample_rate = 'fast'; {Two}", "2: filter.1.sample_rate: stage 1: ")]
    public void AChainWithoutARateIsRefusedOnce(string stages, string message)
    {
        string refusal = Refusal(Chains.Unrated(stages));
        Assert.Contains(message, refusal);
        Assert.Equal(2, refusal.Split('\n').Length);
    }

    [Fact]
    public void TheFaultsOfAllStagesAreReportedTogether()
    {
        string refusal = Refusal(Chains.Toml($"{Chains.Lowpass}; rippel = 1 | {Notch}; gain = 500"));
        Assert.Contains("filter.1.rippel: stage 1: ", refusal);
        Assert.Contains("filter.2.gain: stage 2 (hum): ", refusal);
    }

    [Fact]
    public void SingleBracketsBeforeDoubleOnesOrTwiceAreExplained()
    {
        Assert.Contains("cannot be mixed", Refusal(Spec.Toml(Spec.Simple) + Chains.Unrated(Notch)));
        Assert.Contains("write [[filter]] over each", Refusal(Spec.Toml(Spec.Simple) + Spec.Toml("q = 1")));
    }

    [Fact]
    public void TheLimitsOnStagesAndNamesAreExact()
    {
        static string Of(int count) => Chains.Toml(string.Join(" | ", Enumerable.Repeat(Notch, count)));
        static string Named(int length) => Chains.Toml($"{Two} | name = '{new string('x', length)}'; {Chains.Mean}");

        Assert.Equal(64, Parse(Of(64)).Chain.Stages.Length);
        Assert.Contains("filter.65: there are 65 stages, and a chain may have 64.", Refusal(Of(65)));
        Assert.Equal(60, Parse(Named(60)).Chain.Stages[2].Name.Length);
        Assert.Contains("Give a stage 1 to 60", Refusal(Named(61)));
    }

    [Theory]
    [InlineData("design", "--json")]
    [InlineData("response", "--analog")]
    [InlineData("export", "--format", "sos-csv")]
    [InlineData("design", "--set", "filter.order=3")]
    [InlineData("design", "--set", "filter.1.order=3")]
    [InlineData("design", "--set", "filter.order=x")]
    public void OneStageIsExactlyAPlainFilter(string command, params string[] options)
    {
        Outcome Run(string toml) => _work.Run([command, _work.Write("spec.toml", toml), .. options]);

        Assert.Equal(Run(Spec.Toml(Spec.Simple)), Run(Chains.Unrated(Spec.Simple)));
    }

    [Fact]
    public void ATableUnderAStageBelongsToThatStage()
    {
        const string Inline = "family = 'fractional'; taps = 8; factors = [{ root = 0.5, power = 0.5 }]";
        const string Headed = "family = 'fractional'; taps = 8; [[filter.factors]]; root = 0.5; power = 0.5";
        Assert.Equal(
            Filter.Parse(Chains.Toml($"{Inline} | {Inline}")).DesignDigital().Taps,
            Filter.Parse(Chains.Toml($"{Headed} | {Headed}")).DesignDigital().Taps
        );
    }

    [Theory]
    [InlineData(
        Two,
        "filter.2.q=4",
        $"{Chains.Lowpass} | name = 'hum'; family = 'biquad'; band = 'notch'; cutoff = 50; q = 4"
    )]
    [InlineData(Two, "filter.HUM.gain=-3", $"{Two}; gain = -3")]
    [InlineData($"{Two}; gain = -3", "filter.2.gain=", Two)]
    [InlineData($"{Two}; sample_rate = '1 kHz'", "filter.1.order=4", Two)]
    public void SetChangesOneStage(string stages, string assignment, string result) =>
        Assert.Equal<ChainStage>(
            Parse(Chains.Toml(result)).Chain.Stages.Skip(1),
            Parse(Chains.Toml(stages), assignment).Chain.Stages.Skip(1)
        );

    [Fact]
    public void SetChangesTheRateOfTheWholeChain() =>
        Assert.All(
            Parse(Chains.Toml($"{Two}; sample_rate = 1000 | {Notch}"), "filter.sample_rate=8k").Chain.Stages,
            stage => Assert.Equal(8000, stage.Filter.SampleRate)
        );

    [Theory]
    [InlineData(Two, "filter.0.q=4", "there is no stage 0. Use 1 to 2.")]
    [InlineData(Two, "filter.3.q=4", "there is no stage 3. Use 1 to 2.")]
    [InlineData(Two, "filter.99999999999.q=4", "there is no stage 99999999999.")]
    [InlineData(Two, "filter.q=4", "names none. Give a stage's number or its name, like filter.2.q.")]
    [InlineData(Two, "filter.buzz.q=4", "no stage is named \"buzz\"")]
    [InlineData(Two, "filter.2=", "this names a stage, but none of its keys.")]
    [InlineData(Two, "filter.1.q=", "the specification does not have this one")]
    [InlineData(Two, "filter.2.q=-1", "filter.2.q: stage 2 (hum): ")]
    [InlineData($"{Two} | {Notch}", "filter.hum.q=4", "stages 2 and 3 have this name.")]
    [InlineData(Notch, "filter.2.q=4", "there is no stage 2. The only one is 1.")]
    public void ASetThatNamesNoKeyOfAStageIsRefused(string stages, string assignment, string message)
    {
        string refusal = Refusal(Chains.Toml(stages), assignment);
        Assert.StartsWith($"--set {assignment}: ", refusal);
        Assert.Contains(message, refusal);
    }

    [Theory]
    [InlineData($"family = 'elliptic'; order = 2; {Mask}", "15: filter.3.order: stage 3 (steep): ")]
    [InlineData($"family = 'bessel'; {Mask}", ": stage 3 (steep): ")]
    public void AStageThatCannotMeetItsMaskIsNamed(string keys, string message)
    {
        string spec = _work.Write("spec.toml", Chains.Toml($"{Two} | name = 'steep'; {keys}"));
        _work.Run("design", spec).Exited(1, message);
        _work.Run("export", spec, "--format", "json").Exited(1, message);
        _work.Run("build", spec, "--target", "host", "-o", _work.Out).Exited(1, message);
    }

    [Fact]
    public void ARefusalOfTheWholeChainPointsAtItsStart()
    {
        const string Long = "family = 'moving-average'; taps = 65536";
        string spec = _work.Write("spec.toml", "\n" + Chains.Toml($"{Long} | {Long} | {Long}"));
        _work.Run("design", spec).Exited(1, "spec.toml:2: filter: the stages have 196605 samples");
    }

    [Theory]
    [InlineData("order", null, "spec.toml:1: filter: cause.")]
    [InlineData("sample_rate", null, "spec.toml:2: filter.1.sample_rate: cause.")]
    [InlineData("max_noise", null, "spec.toml:13: target.host.max_noise: cause.")]
    [InlineData("q", 2, "spec.toml:11: filter.2.q: stage 2 (hum): cause.")]
    [InlineData("sample_rate", 2, "spec.toml:2: filter.1.sample_rate: stage 2 (hum): cause.")]
    [InlineData("max_noise", 2, "spec.toml:13: target.host.max_noise: stage 2 (hum): cause.")]
    public void ARefusalOfASearchPointsAtWhatBinds(string key, int? stage, string message)
    {
        Specification specification = Parse(Chains.Toml($"{Two}; [target.host]; max_noise = 1"));
        var refusal = new CannotMeetException(key, "cause", "");
        int Search() => throw (stage is { } number ? refusal.InStage(number) : refusal);

        Assert.Equal(
            message,
            Assert
                .Throws<CannotMeetException>(() => specification.WithSourceLocation(Search, specification.Targets[0]))
                .Message
        );
    }

    [Fact]
    public void WarningsNameTheirStage()
    {
        Specification specification = Parse(Chains.Toml($"{Two} | name = 'half'; {Spec.HalfDerivative}; taps = 8"));
        Assert.StartsWith("spec.toml:15: filter.3.factors: stage 3 (half): ", Assert.Single(specification.Warnings));
    }

    [Fact]
    public void NothingAnalogIsMadeOfAChain()
    {
        const string Reason = "filter: a chain of 2 stages is only digital";
        string spec = _work.Write("spec.toml", Chains.Toml(Two));
        _work.Run("response", spec, "--analog").Exited(2, Reason);
        _work.Run("build", spec, "--target", "ngspice", "-o", _work.Out).Exited(2, Reason);
        _work.Run("compare", spec, "-o", _work.Out).Exited(2, "this is a chain of 2 stages");
        Assert.Contains(Reason, Assert.Throws<InvalidInputException>(Filter.Load(spec).DesignAnalog).Message);
    }

    [Fact]
    public void ATargetMayHaveAToleranceBesideAStagesMask() =>
        Assert.Equal(
            0.5,
            Parse(Chains.Toml($"family = 'elliptic'; {Mask} | {Notch}; [target.host]; tolerance = 0.5"))
                .Targets[0]
                .RoundingToleranceDb
        );

    [Fact]
    public void NoImportedFileIsOverwritten()
    {
        string[] files = [_work.Write("a.csv", "0.5\n0.5\n"), _work.Write("b.csv", "0.25\n0.75\n")];
        string spec = _work.Write(
            "spec.toml",
            Chains.Toml("family = 'imported'; file = 'a.csv' | family = 'imported'; file = 'b.csv'")
        );
        Assert.All(files, file =>
            _work.Run("export", spec, "--format", "taps-csv", "-o", file).Exited(2, "would be lost")
        );
        Assert.Equal([0.125, 0.5, 0.375], Filter.Load(spec).DesignDigital().Taps);
    }

    [Fact, Slow]
    public async Task TheSchemaTakesBothFormsAndChecksEachStage()
    {
        string[][] faults = await SpecificationSchema.FaultsAsync(
            Chains.Toml(Two),
            Chains.Toml($"{Two}; qq = 1"),
            Chains.Toml($"{Two}; order = 2.5"),
            Spec.Toml(Notch)
        );
        Assert.Equal([0, 1, 1, 1], faults.Select(found => found.Length));
    }

    private static Specification Parse(string toml, params string[] overrides) =>
        SpecificationReader.Parse(toml, "spec.toml", overrides);

    private static string Refusal(string toml, params string[] overrides) =>
        Assert.Throws<InvalidInputException>(() => Parse(toml, overrides)).Message;
}
