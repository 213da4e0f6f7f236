using FilterGen.Diagnostics;
using FilterGen.IO.Text;

namespace FilterGen.IO.Recordings;

/// <summary>One pass over a capture's samples, in the units of the measurement.</summary>
internal sealed class CaptureFrames : IDisposable
{
    private readonly CsvRows _rows;
    private readonly CaptureLayout _layout;

    private CaptureFrames(CsvRows rows, CaptureLayout layout)
    {
        _rows = rows;
        _layout = layout;
    }

    /// <summary>Whether any frame has been read.</summary>
    public bool HasStarted { get; private set; }

    /// <summary>The time of the last frame in seconds, or 0 if the capture has no times.</summary>
    public double Time { get; private set; }

    /// <summary>The row of the last frame.</summary>
    public Origin Here => _rows.Here;

    public double Progress => _rows.Progress;

    /// <summary>Opens the file and passes over its preamble.</summary>
    public static CaptureFrames Open(string path, CaptureLayout layout)
    {
        var rows = new CsvRows(path);
        try
        {
            for (int row = 0; row < layout.PreambleRows; row++)
            {
                rows.MoveNext();
            }

            return new CaptureFrames(rows, layout);
        }
        catch (InvalidInputException)
        {
            rows.Dispose();
            throw;
        }
    }

    /// <summary>Fills in a value for each channel, or returns false at the end.</summary>
    public bool Read(Span<double> frame)
    {
        if (!MoveToSamples())
        {
            return false;
        }

        if (_rows.Current.Count > _layout.Width)
        {
            throw Here.Error("this row has more values than the first. Give every row a value for each channel.");
        }

        HasStarted = true;
        Time = _layout.Time is { } timeColumn ? ReadValue(timeColumn) : 0;
        for (int channel = 0; channel < frame.Length; channel++)
        {
            frame[channel] = ReadValue(_layout.Channels[channel]);
        }

        return true;
    }

    /// <summary>Refuses the last row if the capture has more channels than can be filtered.</summary>
    public void RequireFewEnoughChannels() => _rows.RequireChannelLimit(_layout.Channels.Length);

    public void Dispose() => _rows.Dispose();

    /// <summary>
    /// Moves to the next row that has samples. An instrument may write times alone before the first sample and after
    /// the last, but not in between.
    /// </summary>
    private bool MoveToSamples()
    {
        Origin? gap = null;
        while (_rows.MoveNext())
        {
            if (!HoldsTimeAlone(_rows.Current))
            {
                if (gap is not null)
                {
                    throw gap.Error("this row has a time and no samples. Fill them in, or cut the capture here.");
                }

                return true;
            }

            if (HasStarted)
            {
                gap ??= Here;
            }
        }

        return false;
    }

    private bool HoldsTimeAlone(List<string> cells) =>
        _layout.Time is { } time
        && cells.Count == time.Index + 1
        && time.Index < _layout.Channels[0].Index
        && CaptureNumber.IsNumber(cells[time.Index]);

    private double ReadValue(CaptureColumn column)
    {
        string cell = column.Index < _rows.Current.Count ? _rows.Current[column.Index] : "";
        if (CaptureNumber.Parse(cell) is not { } value)
        {
            throw Here.Error(
                Invariant($"column {column.Index + 1}: {UserText.Quote(cell)} is not a number. ")
                    + "Give every row a plain decimal, such as -0.125, in each column, "
                    + "and leave out any column of notes."
            );
        }

        return column.Scale * value;
    }
}
