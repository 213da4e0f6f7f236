using System.Globalization;
using FilterGen.Diagnostics;
using FilterGen.IO.CoefficientFiles;

namespace FilterGen.Tests.IO;

/// <summary>Reads a file given as text, with ~ for the end of a line.</summary>
internal static class CoefficientText
{
    public static CoefficientFile Read(string name, string text, string layout = null) =>
        CoefficientReader.Parse(
            name,
            text.Replace('~', '\n'),
            layout is null ? null : Enum.Parse<TableLayout>(layout, ignoreCase: true)
        );

    public static string Summary(CoefficientFile file) =>
        file switch
        {
            TapFile fir => $"taps {List(fir.Taps)}",
            CodeFile codes => Invariant(
                $"codes {string.Join(' ', codes.Codes.Select(code => Invariant($"{code}")))} in "
            ) + Invariant($"{codes.Width}.{codes.FractionBits}"),
            RatioFile ratio => $"{List(ratio.Numerator)} over {List(ratio.Denominator)}",
            SectionFile sections => "sos "
                + string.Join(" / ", sections.Rows.Select(row => List(row.Values)))
                + (sections.Scales.IsEmpty ? "" : " times " + List(sections.Scales)),
            _ => throw new ArgumentOutOfRangeException(nameof(file)),
        };

    public static void AssertReads(string expected, string name, string text, string layout = null)
    {
        CoefficientFile file = Read(name, text, layout);
        Assert.Equal(expected, Summary(file));
        Assert.Empty(file.Warnings);
    }

    public static void AssertWarns(string expected, int line, string cause, string name, string text)
    {
        CoefficientFile file = Read(name, text);
        Assert.Equal(expected, Summary(file));
        AssertNames(Assert.Single(file.Warnings), name, line, cause);
    }

    public static void AssertRefuses(int line, string cause, string name, string text, string layout = null) =>
        AssertNames(Assert.Throws<InvalidInputException>(() => Read(name, text, layout)).Message, name, line, cause);

    private static void AssertNames(string message, string name, int line, string cause) =>
        Assert.True(
            message.StartsWith($"{new Origin(name, line)}: ", StringComparison.Ordinal)
                && message.Contains(cause, StringComparison.Ordinal),
            message
        );

    private static string List(IEnumerable<double> values) =>
        string.Join(' ', values.Select(value => value.ToString(CultureInfo.InvariantCulture)));
}
