using System.Text;
using CsCheck;
using FilterGen.Specs;
using FilterGen.Tests.Support;

namespace FilterGen.Tests.Specs;

public sealed class SpecificationTests : IDisposable
{
    private readonly Workspace _work = new();

    public void Dispose() => _work.Dispose();

    [Theory]
    [InlineData(Spec.Simple + "; cutof = 3", "6: filter.cutof: unknown key. Did you mean cutoff?")]
    [InlineData(
        Spec.Simple + "; sample_bits = 12",
        "6: filter.sample_bits: unknown key. It belongs in the [target.NAME] table of a C or an HDL target."
    )]
    [InlineData(Spec.Simple + "; name = 'x'", "6: filter.name: unknown key. Move it above the first table.")]
    [InlineData(Spec.Simple + "; ORDER = 3", "6: ORDER: this key is given twice.")]
    [InlineData(Spec.Simple + "; ripple = 1", "6: filter.ripple: this key has no effect")]
    [InlineData(Spec.Simple + "; band = 'bandpass'", "5: filter.cutoff: a band-pass filter has two edges.")]
    [InlineData(Spec.Simple + "; [targets.host]", "6: targets: unknown key. Did you mean target?")]
    [InlineData(Spec.Simple + "; [[target.host]]", "6: target.host: this must be a table.")]
    [InlineData(Spec.Simple + "; [[target]]", "6: target: this cannot be a table.")]
    [InlineData(
        Spec.Simple + "; [target.cortexm4]",
        "6: target.cortexm4: there is no target \"cortexm4\". Did you mean cortex-m4?"
    )]
    [InlineData(
        Spec.Simple + "; [target.host]; sample_bits = 33",
        "7: target.host.sample_bits: this must be a whole number from 8 to 32."
    )]
    [InlineData(
        Spec.Simple + "; [target.host]; source = 50",
        "7: target.host.source: unknown key. It belongs in the [target.NAME] table of a circuit target."
    )]
    [InlineData(
        Spec.Simple + "; [target.host]; structure = 'fir'",
        "7: target.host.structure: \"fir\" is not available. "
            + "Use auto, delta, state-variable, df2t, df1-ef, df1, allpass or mixed."
    )]
    [InlineData(
        Spec.Simple + "; [target.host]; structure = 'df1'; [target.vhdl]; same_as = 'host'; structure = 'delta'",
        "10: target.vhdl.structure: with same_as, the datapath comes from host"
    )]
    [InlineData(
        Spec.Simple + "; [target.ngspice]; source = '50 Hz'",
        "7: target.ngspice.source: \"50 Hz\" is not a resistance. Write it like \"50 ohm\"."
    )]
    [InlineData(
        Spec.Simple + "; [target.vhdl]; same_as = 'host'; sample_bits = 12",
        "8: target.vhdl.sample_bits: with same_as"
    )]
    [InlineData(
        Spec.Simple + "; [target.vhdl]; same_as = 'host'; [target.host]; same_as = 'vhdl'",
        "7: target.vhdl.same_as: host itself follows vhdl."
    )]
    [InlineData(Spec.Voice + "; [target.host]; tolerance = 1", "9: target.host.tolerance: this key has no effect")]
    [InlineData(
        Spec.Voice + "; band = 'highpass'",
        "5: filter.stopband: in a high-pass filter the stopband lies below the passband"
    )]
    [InlineData(
        "family = 'eliptic'; " + Spec.VoiceMask,
        "2: filter.family: \"eliptic\" is not available. Did you mean elliptic?"
    )]
    [InlineData(
        "family = 'imported'; sample_rate = 1; coefficients = [0.5]; band = 'highpass'",
        "5: filter.band: this key has no effect unless there is a mask"
    )]
    [InlineData(Spec.VoiceMask, "1: filter.family: this key is missing.")]
    [InlineData(
        "family = 'elliptic'; order = 3; passband = 1; ripple = 1",
        "1: filter.attenuation: this key is missing."
    )]
    [InlineData(
        "family = 'bessel'; order = 2.5; cutoff = 1",
        "3: filter.order: this must be a whole number from 1 to 500."
    )]
    [InlineData("family = 'bessel'; order = 2; cutoff = '3 dB'", "4: filter.cutoff: \"3 dB\" is not a frequency.")]
    [InlineData("family = 'bessel'; order = 2; cutoff = nan", "4: filter.cutoff: NaN is out of range")]
    [InlineData("family = 'bessel'; order = 2; cutoff = 1e999", "4: filter.cutoff: Infinity is out of range")]
    [InlineData(
        "family = 'bessel'; order = 2; cutoff = 10 kHz",
        "4: cutoff: words, and numbers with a unit, need quotes. Write \"10 kHz\"."
    )]
    [InlineData(
        "family = 'bessel'; order = 2; cutoff = [2, 1]; band = 'bandstop'",
        "4: filter.cutoff: the first edge must lie under the second."
    )]
    [InlineData(
        "family = 'bessel'; order = 2; cutoff = 1; gain = 3",
        "5: filter.gain: only a digital filter has a gain."
    )]
    [InlineData(
        "family = 'bessel'; order = 2; cutoff = 1; [target.vhdl]",
        "1: filter.sample_rate: the vhdl target is digital and needs this key."
    )]
    [InlineData(
        "family = 'elliptic'; band = 'bandpass'; passband = [2, 4]; stopband = [3, 5]; ripple = 1; attenuation = 9",
        "5: filter.stopband: in a band-pass filter the stopband lies outside"
    )]
    public void AFaultNamesItsFileLineKeyAndRemedyAndWritesNothing(string keys, string message)
    {
        Assert.Empty(_work.Run("build", _work.Spec(keys), "-o", _work.Out).Exited(2, "spec.toml:" + message).Output);
        Assert.False(Directory.Exists(_work.Out));
    }

    [Fact]
    public void FaultsComeAllAtOnceInOrder()
    {
        string message = Assert
            .Throws<InvalidInputException>(() =>
                Spec.Parse("family = 'x'; order = 0; cutoff = '1 V'; [target.host]; bits = 3")
            )
            .Message;
        Assert.Equal(
            ["1", "2", "3", "4", "6"],
            message.Split('\n').Where(line => line[0] != ' ').Select(line => line.Split(':')[1])
        );
    }

    [Theory]
    [InlineData("utf-8", true)]
    [InlineData("utf-16", true)]
    [InlineData("utf-16", false)]
    [InlineData("utf-16BE", true)]
    [InlineData("latin1", false)]
    public void EncodingLineEndsAndLetterCaseDoNotMatter(string name, bool mark)
    {
        string expected = _work.Run("design", _work.Spec(Spec.Voice), "--json").Succeeded().Output;
        const string Text =
            "# café\r\n[Filter]\r\nFamily = 'Cauer'\r\nband = 'Low-Pass'\r\nsample_rate = '48k'\r\n"
            + "passband = '3,4 KHz'\r\nstopband = '4k4'\r\nripple = '.5dB'\r\nattenuation = 60";
        Encoding encoding = Encoding.GetEncoding(name);
        File.WriteAllBytes(_work["spec.toml"], [.. mark ? encoding.GetPreamble() : [], .. encoding.GetBytes(Text)]);
        Assert.Equal(expected, _work.Run("design", _work["spec.toml"], "--json").Succeeded().Output);
    }

    [Theory]
    [InlineData("mains hum (50 Hz)", "mains_hum_50_Hz")]
    [InlineData("2nd-stage", "filter_2nd_stage")]
    [InlineData("__a__b__", "a_b")]
    [InlineData("ré\u0301glage", "reglage")]
    [InlineData("łódź 日本", "lodz")]
    [InlineData("*/", "filter")]
    public void AFileNameBecomesAnIdentifier(string stem, string name) => Assert.Equal(name, Identifier.From(stem));

    [Fact]
    public void ANameCannotCarryCodeOrAPath() =>
        _work
            .Run(
                "build",
                _work.Write("spec.toml", "name = \"../x */ \\u001b[2J\"\n" + Spec.Toml(Spec.Simple)),
                "-o",
                _work.Out
            )
            .Exited(2, "spec.toml:1: name: \"../x */ \\u001b[2J\" cannot name", "Write \"x_2J\"");

    [Fact]
    public void SetOverridesAddsAndRemovesKeys()
    {
        string spec = _work.Spec(Spec.Voice);
        string changed = _work
            .Run(
                "design",
                spec,
                "--set",
                "filter.family=chebyshev1",
                "--set",
                "filter.stopband=",
                "--set",
                "filter.attenuation=",
                "--set",
                "filter.order=5",
                "--set",
                "filter.band=bandpass",
                "--set",
                "filter.passband=[1 kHz, 2 kHz]",
                "--json"
            )
            .Succeeded()
            .Output;
        _work
            .Run("design", spec, "--set", "filter.ordr=5")
            .Exited(2, "--set filter.ordr=5: filter.ordr: unknown key. Did you mean order?");
        _work.Run("design", spec, "--set", "filter.order").Exited(2, "filter.order=5");
        _work.Run("design", spec, "--set", "filter.family.x=1").Exited(2, "does not name a key");

        spec = _work.Spec(
            "family = 'chebyshev1'; sample_rate = 48000; order = 5; band = 'bandpass'; "
                + "passband = [1000, 2000]; ripple = 0.5"
        );
        Assert.Equal(_work.Run("design", spec, "--json").Output, changed);
    }

    [Fact]
    public void FilesThatAreNoSpecificationAreRefusedCleanly()
    {
        _work.Run("design", _work["absent.toml"]).Exited(2, "no such file");
        _work.Run("design", _work[""]).Exited(2, "this is a folder");
        _work.Run("design", _work.Write("empty.toml", "")).Exited(2, "Add [filter]");
        _work.Run("design", _work.Write("deep.toml", "\n\na = " + new string('[', 200_000))).Exited(2, "deep.toml:3");
        _work
            .Run("design", _work.Write("dots.toml", string.Concat(Enumerable.Repeat("a.", 100_000)) + "a = 1"))
            .Exited(2, "dots.toml:1");
        _work.Run("design", _work.Write("long.toml", new string('#', 2_000_000))).Exited(2, "longer than the limit");
    }

    [Fact]
    public void DamagedSpecificationsGiveOnlyCleanErrors()
    {
        string original = File.ReadAllText(Repository.Example("ultrasound"));
        Gen.Select(
                Gen.Int[0, original.Length - 9],
                Gen.Int[0, 3],
                Gen.String[Gen.Char["[]{}\"'=.,#\n \\-0179ekMµ\0"], 0, 3]
            )
            .Array[1, 3]
            .Holds(1500, edits =>
            {
                string text = edits
                    .OrderDescending()
                    .Aggregate(original, (damaged, edit) =>
                        damaged.Remove(edit.Item1, edit.Item2).Insert(edit.Item1, edit.Item3)
                    );
                Exception thrown = Record.Exception(() => SpecificationReader.Parse(text, "spec.toml", []));
                Assert.True(
                    thrown is null
                        || (
                            thrown is InvalidInputException
                            && thrown.Message.StartsWith("spec.toml", StringComparison.Ordinal)
                        ),
                    thrown?.ToString()
                );
            });
    }
}
