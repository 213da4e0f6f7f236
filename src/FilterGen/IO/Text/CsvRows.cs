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

    // With this much ahead, the longest row and its CRLF are in the buffer.
    private const int Lookahead = LongestRow + 2;

    // Of the separators that a row holds, the first in this list is taken.
    private const string Separators = ";\t, ";

    private readonly string _path;
    private readonly StreamReader _text;
    private readonly char[] _buffer = new char[LongestRow + Lookahead];

    // The buffer holds the current row at _row, and unread text from _next up to _filled.
    private Range _row;
    private int _next;
    private int _filled;

    private int _line;

    public CsvRows(string path)
    {
        _path = path;
        _text = InputFile.OpenText(path);
        _filled = _text.ReadBlock(_buffer);
        Separator = FindSeparator(new string(_buffer, 0, _filled));
    }

    public char Separator { get; }

    /// <summary>The cells of the row that was read last.</summary>
    public List<string> Current { get; } = [];

    /// <summary>The place and text of the row that was read last.</summary>
    public Origin Here => new(_path, _line, new string(_buffer.AsSpan(_row)));

    /// <summary>About what share of the file has been read.</summary>
    public double Progress => (double)(_text.BaseStream.Position - (_filled - _next)) / _text.BaseStream.Length;

    public static bool StartsAsNumber(string text)
    {
        string digits = text.TrimStart('"', ' ', '\t', '+', '-', SpecialCharacters.MinusSign, '.');
        return digits is [>= '0' and <= '9', ..] && !Label().IsMatch(text);
    }

    /// <summary>Whether a row is a title or a header, with nothing that is or was a number.</summary>
    public static bool IsText(IEnumerable<string> cells) =>
        !cells.Any(cell =>
            StartsAsNumber(cell)
            || double.TryParse(cell, CultureInfo.InvariantCulture, out _)
            || Cells.FailedNumber().IsMatch(cell)
        );

    public static bool TryParse(string cell, bool decimalComma, out double value)
    {
        string withPoint = decimalComma ? cell.Replace(',', '.') : cell;
        string plain = withPoint.Replace(SpecialCharacters.MinusSign, '-');
        return double.TryParse(plain, NumberStyles.Float, CultureInfo.InvariantCulture, out value);
    }

    /// <summary>Reads the next row that is neither blank nor a comment, and tells whether there was one.</summary>
    public bool MoveNext()
    {
        ReadOnlySpan<char> fileMarks = [SpecialCharacters.ByteOrderMark, SpecialCharacters.EndOfFile];
        while (NextLine())
        {
            Cells.Split(_buffer.AsSpan(_row).Trim(fileMarks), Separator, Current);
            if (Current.Count > 0 && !IsComment(Current[0]))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>Refuses too many channels, because each gets a filter of its own, which takes memory.</summary>
    public int RequireChannelLimit(int channels)
    {
        if (channels > MaxChannels)
        {
            throw Here.Error(
                Invariant($"this row has {channels} values, and the limit is {MaxChannels} channels. ")
                    + "Give a row for each sample and a column for each channel."
            );
        }

        return channels;
    }

    public void Dispose() => _text.Dispose();

    /// <summary>
    /// A start that marks a title or a header although it is a digit: a date, a time or a word such as 1kHz.
    /// </summary>
    [GeneratedRegex(@"^(?>[""\s]*)(?>[0-9]+)(([-/.])(?>[0-9]+)\2[0-9]|:[0-9]|(?>[0-9.]*) ?\p{L}{2})")]
    private static partial Regex Label();

    private static bool IsComment(string firstCell) =>
        firstCell.StartsWith('#') && !Cells.FailedNumber().IsMatch(firstCell);

    /// <summary>
    /// Judges the separator from the first row that starts with a number, since a title may hold any punctuation. If
    /// none does, as where settings stand beside the samples, the first row serves.
    /// </summary>
    private static char FindSeparator(string start)
    {
        string[] rows = start.Split('\r', '\n');
        string row = rows.FirstOrDefault(StartsAsNumber, rows[0]).Trim();
        return Separators.FirstOrDefault(row.Contains, ',');
    }

    private bool NextLine()
    {
        RefillIfLow();
        ReadOnlySpan<char> rest = _buffer.AsSpan(_next.._filled);
        if (rest.IsEmpty)
        {
            return false;
        }

        int lineBreak = rest.IndexOfAny('\r', '\n');
        int length = lineBreak >= 0 ? lineBreak : rest.Length;
        int breakLength = rest[length..].StartsWith("\r\n") ? 2 : 1;
        _row = _next..(_next + length);
        _line++;
        _next += Math.Min(length + breakLength, rest.Length);
        RequireTextRow(rest[..length]);
        return true;
    }

    private void RefillIfLow()
    {
        bool mayHaveMore = _filled == _buffer.Length;
        int unread = _filled - _next;
        if (mayHaveMore && unread < Lookahead)
        {
            _buffer.AsSpan(_next).CopyTo(_buffer);
            _row = default;
            _next = 0;
            _filled = unread;
            _filled += _text.ReadBlock(_buffer.AsSpan(unread));
        }
    }

    private void RequireTextRow(ReadOnlySpan<char> row)
    {
        if (row.Contains('\0'))
        {
            throw new Origin(_path).Error(
                "this is a binary file, and neither WAV nor CSV. Save the samples as one of those."
            );
        }

        if (row.Length > LongestRow)
        {
            throw Here.Error(
                Invariant($"this row is longer than the limit of {LongestRow} characters. ")
                    + "Check that this is CSV, with a row for each sample."
            );
        }
    }
}
