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

    private const string OverLimitRemedy = "which is more than any filter takes. Check that it is the right one.";

    /// <param name="path">A MATLAB .fcf file, a Xilinx .coe file, or a table of numbers.</param>
    /// <param name="layout">What the user says that it holds.</param>
    public static CoefficientFile Read(string path, TableLayout? layout) =>
        Parse(path, InputFile.ReadText(path, MaxCharacters), layout);

    public static CoefficientFile Parse(string path, string text, TableLayout? layout)
    {
        var wholeFile = new Origin(path);
        string extension = Path.GetExtension(path).ToLowerInvariant();
        RefuseBinary(wholeFile, text, extension);
        RefuseTooManyWords(wholeFile, text);

        List<SourceText> lines = SourceText.Lines(path, text);
        RefuseChainTable(lines);
        RefuseTooManyLines(lines);

        CoefficientFile file = ReadInItsFormat(wholeFile, lines, extension, layout);
        RefuseOtherLayout(file, layout);
        return file;
    }

    private static CoefficientFile ReadInItsFormat(
        Origin wholeFile,
        List<SourceText> lines,
        string extension,
        TableLayout? layout
    )
    {
        if (lines.Exists(CoeParser.StartsWithXilinxKeyword))
        {
            return CoeReader.Read(wholeFile, lines);
        }

        if (lines.Exists(FcfHeader.IsSignature))
        {
            return FcfReader.Read(wholeFile, lines);
        }

        return extension switch
        {
            ".coe" => CoeReader.Read(wholeFile, lines),
            ".fcf" when FcfReader.StartsWithLabel(lines) => FcfReader.Read(wholeFile, lines),
            _ => GridReader.Read(wholeFile, lines, layout),
        };
    }

    private static void RefuseBinary(Origin wholeFile, string text, string extension)
    {
        // Text has none of the control characters that come before the tab.
        if (text.AsSpan().ContainsAnyInRange('\0', '\b'))
        {
            throw wholeFile.Error(HowToSaveAsText(text, extension));
        }
    }

    /// <summary>Counts words before any is kept, so that a recording named by mistake is refused at once.</summary>
    private static void RefuseTooManyWords(Origin wholeFile, string text)
    {
        int count = 0;
        foreach (ValueMatch _ in WordOrMark().EnumerateMatches(text))
        {
            count++;
            if (count > MaxWords)
            {
                throw wholeFile.Error(
                    Invariant($"the file passes the limit of {MaxWords} words, numbers and marks, {OverLimitRemedy}")
                );
            }
        }
    }

    private static void RefuseTooManyLines(List<SourceText> lines)
    {
        if (lines.Count > MaxLines)
        {
            Origin firstExtra = lines[MaxLines].Origin;
            throw firstExtra.Error(Invariant($"here the file passes the limit of {MaxLines} lines, {OverLimitRemedy}"));
        }
    }

    /// <summary>One of its columns could pass for taps, which would be only a part of the filter.</summary>
    private static void RefuseChainTable(List<SourceText> lines)
    {
        foreach (SourceText line in lines.Where(line => ChainTableHeader().IsMatch(line.Text)).Take(1))
        {
            throw line.Origin.Error(
                "this is a chain-csv export, whose factors are filters in series, and a stage imports one filter. "
                    + "Copy the chain's [[filter]] tables, or export each stage with --stage as sos-csv or taps-csv."
            );
        }
    }

    private static void RefuseOtherLayout(CoefficientFile file, TableLayout? layout)
    {
        (TableLayout found, string content) = file switch
        {
            SectionFile => (TableLayout.Sos, "second-order sections"),
            RatioFile => (TableLayout.Ba, "a numerator and a denominator"),
            _ => (TableLayout.Taps, "taps"),
        };
        if (layout is { } asked && asked != found)
        {
            throw file.Origin.Error(
                $"the file says that it holds {content}, but the specification has {asked.AsSetting()}. "
                    + "Remove that key."
            );
        }
    }

    /// <summary>Tells a binary file's kind from its magic number or its extension, and words the remedy.</summary>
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

    [GeneratedRegex(@"^\W{0,8}factor\W{1,4}delay\W{1,4}b\W{1,4}a\b", RegexOptions.IgnoreCase)]
    private static partial Regex ChainTableHeader();

    [GeneratedRegex(@"[\w.+-]+|[^ \r\n]")]
    private static partial Regex WordOrMark();
}
