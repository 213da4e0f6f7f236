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
    // A double holds every whole number below this exactly.
    private const double CodeLimit = 1e15;

    private readonly CsvRows _rows;

    // Whether the current row holds samples that have not been read.
    private bool _hasRow = true;

    private CsvReader(CsvRows rows) => _rows = rows;

    public int Channels { get; private init; }

    public RecordedRate? SampleRate => null;

    public int? Bits => null;

    public ImmutableArray<string> Header { get; private init; }

    public string? Warning { get; private init; }

    public double Progress => _rows.Progress;

    private bool AllowsDecimalComma => _rows.Separator is ';' or '\t';

    public static CsvReader Open(string path)
    {
        var wholeFile = new Origin(path);
        var rows = new CsvRows(path);
        try
        {
            ImmutableArray<string> lastText = MoveToFirstSample(rows, wholeFile);
            int channels = rows.Current.Count;
            rows.RequireChannelLimit(channels);
            ImmutableArray<string> header = lastText.Length == channels ? lastText : [];
            return new CsvReader(rows)
            {
                Channels = channels,
                Header = header,
                Warning = WarnOfTimeColumn(header, wholeFile),
            };
        }
        catch (InvalidInputException)
        {
            rows.Dispose();
            throw;
        }
    }

    public bool Read(Span<double> frame)
    {
        if (!_hasRow)
        {
            return false;
        }

        List<string> cells = _rows.Current;
        if (cells.Count != Channels)
        {
            throw _rows.Here.Error(
                Invariant($"this row has {Quantity.Count(cells.Count, "value")} and the first has {Channels}. ")
                    + "Give every row a value for each channel."
            );
        }

        for (int column = 0; column < Channels; column++)
        {
            frame[column] = ParseCode(cells[column], column);
        }

        _hasRow = _rows.MoveNext();
        return true;
    }

    public void Dispose() => _rows.Dispose();

    /// <summary>Passes over the rows of text, and returns the cells of the last of them.</summary>
    private static ImmutableArray<string> MoveToFirstSample(CsvRows rows, Origin wholeFile)
    {
        ImmutableArray<string> lastText = [];
        while (rows.MoveNext())
        {
            if (!CsvRows.IsText(rows.Current))
            {
                return lastText;
            }

            lastText = [.. rows.Current];
        }

        throw wholeFile.Error("the file holds no samples. Give integer codes, a row a sample and a column a channel.");
    }

    private static string? WarnOfTimeColumn(ImmutableArray<string> header, Origin wholeFile)
    {
        if (header.Length < 2 || !CaptureLabels.NamesTime(header[0]))
        {
            return null;
        }

        return wholeFile.Describe(
            "",
            $"every value is a whole number, so the column {UserText.Quote(header[0])} was filtered as "
                + "a channel of codes. If it holds times, remove it, or give --full-scale."
        );
    }

    private double ParseCode(string cell, int column)
    {
        if (MayMarkThousands(cell))
        {
            throw _rows.Here.Error(
                Invariant($"column {column + 1}: the mark in {UserText.Quote(cell)} could be ")
                    + "for thousands or decimals. Save the codes as plain whole numbers."
            );
        }

        bool isNumber = CsvRows.TryParse(cell, AllowsDecimalComma, out double code);
        if (!isNumber || !double.IsInteger(code) || Math.Abs(code) >= CodeLimit)
        {
            throw _rows.Here.Error(
                Invariant($"column {column + 1}: {UserText.Quote(cell)} is not an integer sample code. ")
                    + "Give whole numbers, such as -32768 to 32767 for 16 bits, and no column of notes or dates. "
                    + "For volts or fractions, give run a --full-scale."
            );
        }

        return code;
    }

    /// <summary>
    /// Where columns are split by semicolons or tabs, 1,000 may be one or a thousand; with semicolons, so may 1.000.
    /// </summary>
    private bool MayMarkThousands(string cell)
    {
        string unsigned = cell.TrimStart('+', '-', '\u2212');
        if (unsigned.Length > "999,000".Length || unsigned is not [>= '1' and <= '9', .., var mark, '0', '0', '0'])
        {
            return false;
        }

        return (mark == ',' && AllowsDecimalComma) || (mark == '.' && _rows.Separator == ';');
    }
}
