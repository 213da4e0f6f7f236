using System.Text.RegularExpressions;

namespace FilterGen.IO.Text;

/// <summary>Splits a row of text into cells as spreadsheets write them.</summary>
internal static partial class Cells
{
    /// <summary>Replaces <paramref name="cells"/> with the row's cells, trimmed and unquoted.</summary>
    public static void Split(ReadOnlySpan<char> row, char separator, List<string> cells)
    {
        cells.Clear();
        int cellStart = 0;
        int quotes = 0;
        foreach (Range piece in row.Split(separator))
        {
            // Only a cell that starts with a quote is quoted. It runs on, past separators, until its quotes pair.
            bool isQuoted = quotes > 0 || row[piece].TrimStart() is ['"', ..];
            if (isQuoted)
            {
                quotes += row[piece].Count('"');
            }

            bool endsCell = quotes % 2 == 0 || piece.End.Value == row.Length;
            if (endsCell)
            {
                cells.Add(Unquote(row[cellStart..piece.End].Trim()));
                cellStart = piece.End.Value + 1;
                quotes = 0;
            }
        }

        // Aligned columns have runs of spaces.
        if (separator == ' ')
        {
            cells.RemoveAll(cell => cell.Length == 0);
        }

        // Spreadsheets pad rows with empty cells.
        int used = cells.FindLastIndex(cell => cell.Length > 0) + 1;
        cells.RemoveRange(used, cells.Count - used);
    }

    /// <summary>The cells of a row, trimmed and unquoted. Where spaces separate cells, tabs do too.</summary>
    public static List<string> Split(string row, char separator)
    {
        List<string> cells = [];
        Split(separator == ' ' ? row.Replace('\t', ' ') : row, separator, cells);
        return cells;
    }

    /// <summary>
    /// What programs write in place of a number, such as #DIV/0!. It must not pass for a comment or a header.
    /// </summary>
    [GeneratedRegex(@"^(#[\p{Lu}/0]+[!?]|#N/[ABD]|#NV|-?inf)$")]
    public static partial Regex FailedNumber();

    private static string Unquote(ReadOnlySpan<char> cell) =>
        cell is ['"', .. var quoted, '"'] ? quoted.Trim().ToString().Replace("\"\"", "\"") : cell.ToString();
}
