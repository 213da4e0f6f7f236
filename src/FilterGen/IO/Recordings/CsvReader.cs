using FilterGen.Diagnostics;
using FilterGen.IO.Text;
using FilterGen.Numerics;

namespace FilterGen.IO.Recordings;

/// <summary>
/// Reads integer sample codes, a row a sample and a column a channel. Rows of text may come first, and the last of them
/// names the channels.
/// </summary>
internal sealed class CsvReader : ISampleReader
{
    private readonly CsvRows _rows;
    private readonly List<string> _cells;
    private bool _hasRow;

    public CsvReader(string path)
    {
        _rows = new CsvRows(path);
        _cells = _rows.Current;
        try
        {
            while ((_hasRow = _rows.MoveNext()) && CsvRows.IsText(_cells))
            {
                Header = [.. _cells];
            }

            Channels = _hasRow
                ? _rows.RequireFewEnough(_cells.Count)
                : throw new Origin(path).Error(
                    "the file holds no samples. Give integer codes, a row a sample and a column a channel."
                );
            Header = Header.Length == Channels ? Header : [];
            Warning =
                Header is [var first, _, ..] && CaptureLayout.NamesTime(first)
                    ? new Origin(path).Describe(
                        "",
                        $"every value is a whole number, so the column {UserText.Quote(first)} was filtered as "
                            + "a channel of codes. If it holds times, remove it, or give --full-scale."
                    )
                    : null;
        }
        catch (InvalidInputException)
        {
            _rows.Dispose();
            throw;
        }
    }

    public int Channels { get; }

    public RecordedRate? SampleRate => null;

    public int? Bits => null;

    public ImmutableArray<string> Header { get; } = [];

    public string? Warning { get; }

    public double Progress => _rows.Progress;

    public bool Read(Span<double> frame)
    {
        if (!_hasRow)
        {
            return false;
        }

        if (_cells.Count != Channels)
        {
            throw _rows.Here.Error(
                Invariant($"this row has {Quantity.Count(_cells.Count, "value")} and the first has ")
                    + Invariant($"{Channels}. Give every row a value for each channel.")
            );
        }

        for (int column = 0; column < Channels; column++)
        {
            if (IsAmbiguous(_cells[column]))
            {
                throw _rows.Here.Error(
                    Invariant($"column {column + 1}: the mark in {UserText.Quote(_cells[column])} could be ")
                        + "for thousands or decimals. Save the codes as plain whole numbers."
                );
            }

            frame[column] =
                CsvRows.TryParse(_cells[column], _rows.Separator is ';' or '\t', out double code)
                && double.IsInteger(code)
                && Math.Abs(code) < 1e15
                    ? code
                    : throw _rows.Here.Error(
                        Invariant($"column {column + 1}: {UserText.Quote(_cells[column])} is not an integer ")
                            + "sample code. Give whole numbers, such as -32768 to 32767 for 16 bits, "
                            + "and no column of notes or dates. "
                            + "For volts or fractions, give run a --full-scale."
                    );
        }

        _hasRow = _rows.MoveNext();
        return true;
    }

    public void Dispose() => _rows.Dispose();

    /// <summary>
    /// Where columns are split by semicolons or tabs, 1,000 may be one or a thousand; with semicolons, so may 1.000.
    /// </summary>
    private bool IsAmbiguous(string cell) =>
        cell.TrimStart('+', '-', '\u2212') is [>= '1' and <= '9', .., var mark, '0', '0', '0'] and { Length: <= 7 }
        && ((mark == ',' && _rows.Separator is ';' or '\t') || (mark == '.' && _rows.Separator == ';'));
}
