using System.Globalization;
using System.Text.RegularExpressions;
using FilterGen.Diagnostics;
using FilterGen.IO.Files;

namespace FilterGen.IO.Text;

/// <summary>
/// The rows of a recording, split by commas, semicolons, tabs or spaces, in bounded memory. Blank rows and # comments
/// are passed over. A lone quote in a comment or title would swallow the rows after it, so quotes are paired within a
/// row only.
/// </summary>
internal sealed partial class CsvRows : IDisposable
{
    public const int LongestRow = 1 << 16;
    public const int MaxChannels = 1024;

    private readonly string _path;
    private readonly StreamReader _text;
    private readonly char[] _buffer = new char[(2 * LongestRow) + 2];
    private Range _row;
    private int _next;
    private int _filled;
    private int _line;

    public CsvRows(string path)
    {
        (_path, _text) = (path, InputFile.OpenText(path));
        _filled = _text.ReadBlock(_buffer);
        Separator = FindSeparator(new string(_buffer, 0, _filled));
    }

    public char Separator { get; }

    /// <summary>The cells of the row that was read last.</summary>
    public List<string> Current { get; } = [];

    public Origin Here => new(_path, _line, new string(_buffer.AsSpan(_row)));

    public double Progress => (double)(_text.BaseStream.Position - (_filled - _next)) / _text.BaseStream.Length;

    public static bool StartsAsNumber(string text) =>
        text.TrimStart('"', ' ', '\t', '+', '-', '\u2212', '.') is [>= '0' and <= '9', ..] && !Label().IsMatch(text);

    /// <summary>Whether a row is a title or a header, with nothing that is or was a number.</summary>
    public static bool IsText(IEnumerable<string> cells) =>
        !cells.Any(cell =>
            StartsAsNumber(cell)
            || double.TryParse(cell, CultureInfo.InvariantCulture, out _)
            || Cells.FailedNumber().IsMatch(cell)
        );

    public static bool TryParse(string cell, bool decimalComma, out double value) =>
        double.TryParse(
            (decimalComma ? cell.Replace(',', '.') : cell).Replace('\u2212', '-'),
            NumberStyles.Float,
            CultureInfo.InvariantCulture,
            out value
        );

    public bool MoveNext()
    {
        while (NextLine())
        {
            Cells.Split(_buffer.AsSpan(_row).Trim("\ufeff\u001a"), Separator, Current);
            if (Current is [var first, ..] && (!first.StartsWith('#') || Cells.FailedNumber().IsMatch(first)))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>Each channel gets a filter of its own, which takes memory.</summary>
    public int RequireFewEnough(int channels) =>
        channels <= MaxChannels
            ? channels
            : throw Here.Error(
                Invariant($"this row has {channels} values, and the limit is {MaxChannels} channels. ")
                    + "Give a row for each sample and a column for each channel."
            );

    public void Dispose() => _text.Dispose();

    /// <summary>
    /// A start that marks a title or a header although it is a digit: a date, a time or a word such as 1kHz.
    /// </summary>
    [GeneratedRegex(@"^(?>[""\s]*)(?>[0-9]+)(([-/.])(?>[0-9]+)\2[0-9]|:[0-9]|(?>[0-9.]*) ?\p{L}{2})")]
    private static partial Regex Label();

    /// <summary>
    /// Judged from the first row of numbers, since a title may hold any punctuation. Where settings stand beside the
    /// samples, the first row is one.
    /// </summary>
    private static char FindSeparator(string start)
    {
        string[] rows = start.Split('\r', '\n');
        string row = rows.FirstOrDefault(StartsAsNumber, rows[0]).Trim();
        return ";\t, ".FirstOrDefault(row.Contains, ',');
    }

    private bool NextLine()
    {
        // With this much ahead, the longest row and its CRLF are in the buffer.
        if (_filled == _buffer.Length && _filled - _next < LongestRow + 2)
        {
            _buffer.AsSpan(_next).CopyTo(_buffer);
            (_filled, _next, _row) = (_filled - _next, 0, default);
            _filled += _text.ReadBlock(_buffer.AsSpan(_filled));
        }

        ReadOnlySpan<char> rest = _buffer.AsSpan(_next.._filled);
        if (rest.IsEmpty)
        {
            return false;
        }

        int length = rest.IndexOfAny('\r', '\n') is >= 0 and var end ? end : rest.Length;
        (_row, _line) = (_next..(_next + length), _line + 1);
        _next += Math.Min(length + (rest[length..].StartsWith("\r\n") ? 2 : 1), rest.Length);
        return rest[..length].Contains('\0')
                ? throw new Origin(_path).Error(
                    "this is a binary file, and neither WAV nor CSV. Save the samples as one of those."
                )
            : length <= LongestRow ? true
            : throw Here.Error(
                Invariant($"this row is longer than the limit of {LongestRow} characters. ")
                    + "Check that this is CSV, with a row for each sample."
            );
    }
}
