using System.Text.RegularExpressions;
using FilterGen.Diagnostics;
using FilterGen.IO.Files;

namespace FilterGen.IO.CoefficientFiles;

/// <summary>Reads another tool's coefficients, in whichever format the content shows, or else the extension.</summary>
internal static partial class CoefficientReader
{
    private const int MaxCharacters = 4 << 20;

    // The longest list of taps, with an index for each, has a quarter of this.
    private const int MaxWords = 50_000;
    private const int MaxLines = 10_000;

    /// <param name="path">A MATLAB .fcf file, a Xilinx .coe file, or a table of numbers.</param>
    /// <param name="layout">What the user says that it holds.</param>
    public static CoefficientFile Read(string path, TableLayout? layout) =>
        Parse(path, InputFile.ReadText(path, MaxCharacters), layout);

    public static CoefficientFile Parse(string path, string text, TableLayout? layout)
    {
        var whole = new Origin(path);
        string extension = Path.GetExtension(path).ToLowerInvariant();
        if (text.AsSpan().ContainsAnyInRange('\0', '\b'))
        {
            throw whole.Error(HowToSaveAsText(text, extension));
        }

        if (HasTooManyWords(text))
        {
            throw whole.Error(
                Invariant($"the file passes the limit of {MaxWords} words, numbers and marks, ")
                    + "which is more than any filter takes. Check that it is the right one."
            );
        }

        List<SourceText> lines = SourceText.Lines(path, text);
        if (lines.Count > MaxLines)
        {
            throw lines[MaxLines]
                .Origin.Error(
                    Invariant($"here the file passes the limit of {MaxLines} lines, ")
                        + "which is more than any filter takes. Check that it is the right one."
                );
        }

        CoefficientFile file =
            lines.Exists(CoeStatements.StartsWithKeyword) ? CoeReader.Read(whole, lines)
            : lines.Exists(FcfHeader.IsPartOfOne) ? FcfReader.Read(whole, lines)
            : extension == ".coe" ? CoeReader.Read(whole, lines)
            : extension == ".fcf" && FcfReader.StartsWithLabel(lines) ? FcfReader.Read(whole, lines)
            : GridReader.Read(whole, lines, layout);
        (TableLayout found, string content) = file switch
        {
            SectionFile => (TableLayout.Sos, "second-order sections"),
            RatioFile => (TableLayout.Ba, "a numerator and a denominator"),
            _ => (TableLayout.Taps, "taps"),
        };
        return layout is not { } asked || asked == found
            ? file
            : throw file.Origin.Error(
                $"the file says that it holds {content}, but the specification has {GridShape.Key(asked)}. "
                    + "Remove that key."
            );
    }

    /// <summary>Counted before any is kept, so that a recording named by mistake is refused at once.</summary>
    private static bool HasTooManyWords(string text)
    {
        int count = 0;
        for (Regex.ValueMatchEnumerator words = Word().EnumerateMatches(text); count <= MaxWords && words.MoveNext(); )
        {
            count++;
        }

        return count > MaxWords;
    }

    [GeneratedRegex(@"[\w.+-]+|[^ \r\n]")]
    private static partial Regex Word();

    private static string HowToSaveAsText(string text, string extension) =>
        (text, extension) switch
        {
            ([_, 'N', 'U', 'M', 'P', 'Y', ..], _) or (_, ".npy" or ".npz") =>
                "this is a binary NumPy file. Save the array as text: "
                    + "numpy.savetxt(\"filter.csv\", array, delimiter=\",\").",
            (['M', 'A', 'T', 'L', 'A', 'B', ..], _) or (_, ".mat" or ".fda") =>
                "this is a binary MATLAB file. Save the coefficients as text: "
                    + "writematrix(coefficients, \"filter.csv\"), or export a .fcf file.",
            (['P', 'K', ..], _) or (_, ".xlsx" or ".xls" or ".ods") =>
                "this is a workbook or an archive, not text. Save the sheet of coefficients as CSV.",
            _ => "this is a binary file. Save the coefficients as text: CSV, .fcf or .coe.",
        };
}
