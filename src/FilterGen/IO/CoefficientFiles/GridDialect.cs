using System.Text.RegularExpressions;
using FilterGen.Diagnostics;
using FilterGen.IO.Text;

namespace FilterGen.IO.CoefficientFiles;

/// <summary>What separates a table's cells. A comma that is left inside a cell is a decimal mark.</summary>
internal sealed partial record GridDialect(char Separator)
{
    /// <summary>The separators that are looked for, with the most preferred first.</summary>
    public const string Separators = ";\t, ";

    /// <summary>Finds the separator, and refuses a table whose commas or points could be read in two ways.</summary>
    public static GridDialect Detect(List<GridLine> lines, TableLayout? layout)
    {
        SourceText[] rows =
        [
            .. lines.Where(line => line is { Kind: LineKind.Numbers, Cells: null }).Select(line => line.Source),
        ];
        char separator = DeclaredSeparator(lines) ?? InferSeparator(lines, rows, layout);
        if (separator == ',')
        {
            foreach (SourceText row in rows)
            {
                DecimalMarks.RefuseCommasOfBothKinds(row);
            }
        }

        var dialect = new GridDialect(separator);
        DecimalMarks.RefuseAmbiguousMarks([.. rows.SelectMany(dialect.SplitRow)], separator);
        return dialect;
    }

    public SourceText[] Split(GridLine line) => line.Cells ?? SplitRow(line.Source);

    private static char? DeclaredSeparator(List<GridLine> lines)
    {
        Match declaration = SeparatorDeclaration().Match(lines[0].Source.Text);
        return declaration.Success ? declaration.Groups["separator"].Value[0] : null;
    }

    private static char InferSeparator(List<GridLine> lines, SourceText[] rows, TableLayout? layout)
    {
        char best = Separators
            .Where(separator => rows.Any(row => row.Text.Trim().Contains(separator)))
            .OrderBy(separator => rows.Count(row => !SplitsCleanly(row, separator)))
            .FirstOrDefault(' ');
        bool isOneColumn = best == ',' && DecimalMarks.AreOneColumnWithDecimalCommas(lines, rows, layout);
        return isOneColumn ? ' ' : best;
    }

    private static bool SplitsCleanly(SourceText row, char separator) => SplitText(row, separator).All(IsOneWord);

    private static bool IsOneWord(string cell) =>
        !cell.AsSpan().ContainsAny(" \t;\"") && (!cell.Contains(',') || DecimalMarks.MayBeOneNumber(cell));

    /// <summary>Where semicolons do not separate cells, one may still end a row, as in MATLAB.</summary>
    private static List<string> SplitText(SourceText row, char separator) =>
        Cells.Split(separator == ';' ? row.Text : row.Text.TrimEnd(';', ' ', '\t'), separator);

    /// <summary>The first line by which a file tells Excel its separator, such as "sep=;".</summary>
    [GeneratedRegex(@"^""?sep=(?<separator>[;,|\t])", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex SeparatorDeclaration();

    private SourceText[] SplitRow(SourceText row) => [.. SplitText(row, Separator).Select(row.With)];
}
