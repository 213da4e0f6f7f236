using System.Text;
using FilterGen.IO.Toml;
using FilterGen.Specs;
using FilterGen.Tests.Support;

namespace FilterGen.Tests.Specs;

public sealed class SyntaxTests : IDisposable
{
    private readonly Workspace _work = new();

    public void Dispose() => _work.Dispose();

    [Fact]
    public void SlipsOfSyntaxComeWithTheOtherFaultsAndEachShowsItsLine() =>
        Assert.Equal(
            """
            spec.toml:2: family: words, and numbers with a unit, need quotes. Write "eliptic".
            spec.toml:2: filter.family: "eliptic" is not available. Did you mean elliptic?
                2 | family = eliptic
            spec.toml:3: passband: words, and numbers with a unit, need quotes. Write "3.4k".
                3 | passband = 3.4k # the edge
            spec.toml:4: stopband: words, and numbers with a unit, need quotes. Write "4.4 kHz".
                4 | stopband = 4.4 kHz
            spec.toml:5: filter.riple: unknown key. Did you mean ripple?
                5 | riple = 1
            """,
            Refusal("[filter]\nfamily = eliptic\n\tpassband = 3.4k # the edge\r\nstopband = 4.4 kHz\nriple = 1\n")
        );

    [Theory]
    [InlineData("cutoff = [1 kHz, 2 kHz]", "Write [\"1 kHz\", \"2 kHz\"].")]
    [InlineData("cutoff = [1, 2", "brackets are closed")]
    [InlineData("cutoff = [\"1k\", \"2k]", "quotes and brackets")]
    [InlineData("cutoff = [1 2]", "commas part")]
    [InlineData("cutoff: [1, 2]", "key = \"value\"")]
    [InlineData("cutoff =", "the value is missing")]
    public void ASlipIsReportedOnceAndHidesNoLaterFault(string line, string remedy)
    {
        string[] lines = Refusal(Spec.Toml($"family = 'bessel'; band = 'bandpass'; {line}; order = 0")).Split('\n');
        Assert.Equal(
            ["spec.toml:4:", "    4 | cuto", "spec.toml:5:", "    5 | orde"],
            lines.Select(text => text[..12])
        );
        Assert.Contains(remedy, lines[0]);
    }

    [Theory]
    [InlineData("band = \u201clowpass\u201d", "a word processor's. Write \"lowpass\".")]
    [InlineData("gain = 3 // louder", "start a comment with #")]
    [InlineData("gain = 3;", "End the line after its value")]
    [InlineData("; a comment", "Start a comment with #")]
    [InlineData("[target.host\nsample_bits = 12", "in brackets on a line of its own")]
    [InlineData("[filter]", "this table is given twice")]
    [InlineData("Some words of a title", "A line is a [table]")]
    public void AHabitFromElsewhereGetsItsOwnRemedy(string line, string remedy)
    {
        string[] lines = Refusal(Spec.Toml(Spec.Simple) + line).Split('\n');
        Assert.Equal($"    6 | {line.Split('\n')[0]}", Assert.Single(lines[1..]));
        Assert.Contains(remedy, lines[0]);
    }

    [Fact]
    public void AWindowsPathInDoubleQuotesIsExplained() =>
        Assert.Contains(
            "single quotes",
            Refusal(Spec.Toml("family = 'imported'; sample_rate = 1; file = \"data\\lowpass.fcf\""))
        );

    [Fact]
    public void TheLineShownIsShortAndCannotActOnATerminal()
    {
        string shown = Refusal(Spec.Toml(Spec.Simple) + "x = 1 # \e[2J" + new string('y', 5000)).Split('\n')[1];
        Assert.Equal("    6 | x = 1 # \\u001b[2J" + new string('y', 88) + "...", shown);
    }

    [Fact]
    public void AFaultInAnotherFileShowsThatFilesLine()
    {
        _work.Write("taps.csv", "0.5\n0.2x5\n");
        _work
            .Run("design", _work.Spec("family = 'imported'; sample_rate = 1; file = 'taps.csv'"))
            .Exited(2, "spec.toml:4: filter.file: ", "taps.csv:2: ", "    2 | 0.2x5");
        _work
            .Run("run", _work.Spec(Spec.Simple), _work.Write("in.csv", "1,2\n3,four\n"), _work["out.csv"])
            .Exited(2, "in.csv:2: ", "    2 | 3,four");
    }

    [Theory]
    [InlineData("a = '''x # [\n\n# y'''' # z", "x # [\n\n# y'")]
    [InlineData("a = \"\"\"\nx\\\n  \\\"\"\"y\"\"\"", "x\"\"\"y")]
    [InlineData("a = \"[[{ \\\\\" # \"", "[[{ \\")]
    [InlineData("a = ''", "")]
    [InlineData("\ufeffa\u00a0=\u00a0'x\u00a0y'\u001a", "x\u00a0y")]
    [InlineData("b = [ # ]\n  [1],\n\n  # [\n  [2e-3],\n]\n'a' = 'x'", "x")]
    public void StringsAndCommentsMayHoldAnyMark(string toml, string value) =>
        Assert.Equal(value, ((TomlText)TomlParser.Parse(toml, "f").Entries["a"]).Value);

    [Theory]
    [InlineData(1252, "\u00b5", " ohm")]
    [InlineData(1251, "\u00b5", " ohm")]
    [InlineData(1253, "\u03bc", "\u03a9")]
    [InlineData(437, "\u00b5", "\u03a9")]
    [InlineData(850, "\u00b5", " ohm")]
    [InlineData(10000, "\u00b5", "\u2126")]
    [InlineData(932, "\u03bc", "\u03a9")]
    [InlineData(51932, "\u03bc", "\u03a9")]
    [InlineData(936, "\u03bc", "\u03a9")]
    [InlineData(950, "\u03bc", "\u03a9")]
    [InlineData(949, "\u03bc", "\u2126")]
    public void UnitSignsAreReadInALegacyCodePage(int page, string micro, string ohm)
    {
        const string Line = "family = 'line'; length = 100; capacitance = 52e-12; resistance = 0.17; ";
        string expected = _work
            .Run("response", _work.Spec(Line + "inductance = 525e-9; load = 1200"), "--at", "1k")
            .Succeeded()
            .Output;
        foreach (
            string keys in new[]
            {
                $"inductance = '525 {micro}H/km'; load = 1200",
                $"inductance = 525e-9; load = \"1.2 k{ohm.Trim()}\"",
            }
        )
        {
            File.WriteAllBytes(
                _work["spec.toml"],
                CodePagesEncodingProvider.Instance.GetEncoding(page).GetBytes(Spec.Toml(Line + keys))
            );
            Assert.Equal(expected, _work.Run("response", _work["spec.toml"], "--at", "1k").Succeeded().Output);
        }
    }

    private static string Refusal(string text) =>
        Assert.Throws<InvalidInputException>(() => SpecificationReader.Parse(text, "spec.toml", [])).Message;
}
