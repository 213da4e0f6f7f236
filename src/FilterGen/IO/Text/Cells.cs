using System.Text.RegularExpressions;

namespace FilterGen.IO.Text;

/// <summary>Splits a row of text into cells as spreadsheets write them.</summary>
internal static partial class Cells
{
    /// <summary>Replaces <paramref name="cells"/> with the row's cells, trimmed and unquoted.</summary>
    public static void Split(ReadOnlySpan<char> row, char separator, List<string> cells)
    {
        cells.Clear();
        int start = 0,
            quotes = 0;
        foreach (Range piece in row.Split(separator))
        {
            quotes += quotes > 0 || row[piece].TrimStart() is ['"', ..] ? row[piece].Count('"') : 0;
            if (quotes % 2 == 0 || piece.End.Value == row.Length)
            {
                ReadOnlySpan<char> cell = row[start..piece.End].Trim();
                cells.Add(
                    cell is ['"', .. var quoted, '"'] ? quoted.Trim().ToString().Replace("\"\"", "\"") : cell.ToString()
                );
                (start, quotes) = (piece.End.Value + 1, 0);
            }
        }

        // Spreadsheets pad rows with empty cells, and aligned columns have runs of spaces.
        if (separator == ' ')
        {
            cells.RemoveAll(cell => cell.Length == 0);
        }

        int used = cells.FindLastIndex(cell => cell.Length > 0) + 1;
        cells.RemoveRange(used, cells.Count - used);
    }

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
}
