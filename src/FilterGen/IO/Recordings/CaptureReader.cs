using FilterGen.Diagnostics;
using FilterGen.IO.Text;
using FilterGen.Numerics;

namespace FilterGen.IO.Recordings;

/// <summary>
/// Reads the measured values of an oscilloscope's or a logger's CSV as 24-bit codes. A first pass finds their peak and
/// their rate.
/// </summary>
internal sealed class CaptureReader : ISampleReader
{
    private const int CodeBits = 24;

    // Times are printed with few digits.
    private const double RateSlack = 1e-3;

    private readonly CaptureLayout _layout;
    private readonly bool _isStated;
    private CsvRows _rows;
    private double _time;
    private bool _hasStarted;

    /// <param name="path">The file.</param>
    /// <param name="layout">Where its columns are.</param>
    /// <param name="fullScale">The value that is the filter's full scale; null to take one from the peak.</param>
    public CaptureReader(string path, CaptureLayout layout, double? fullScale)
    {
        (_layout, _isStated, _rows) = (layout, fullScale is not null, new CsvRows(path));
        try
        {
            SkipPreamble();
            (double peak, bool areWhole, SampleTimes times) = Survey(new Origin(path));
            FullScale = fullScale ?? (areWhole && !layout.IsInVolts ? null : RoundAbove(peak));
            SampleRate =
                1 / (times.Interval ?? layout.Interval) is { } hertz && double.IsFinite(hertz)
                    ? new(hertz, RateSlack * hertz)
                    : null;
            Warning = times.Unevenness is { } uneven ? new Origin(path).Describe("", uneven) : null;
            _rows.Dispose();
            (_rows, _hasStarted) = (new CsvRows(path), false);
            SkipPreamble();
        }
        catch (InvalidInputException)
        {
            _rows.Dispose();
            throw;
        }
    }

    public int Channels => _layout.Channels.Length;

    public RecordedRate? SampleRate { get; }

    public int? Bits => FullScale is null ? null : CodeBits;

    /// <summary>A name that is a number would be read back as a sample.</summary>
    public ImmutableArray<string> Header =>
        _layout.Channels.Select(channel => channel.Name).ToImmutableArray() is var names
        && !names.Contains("")
        && CsvRows.IsText(names)
            ? names
            : [];

    public string? Warning { get; }

    public double Progress => _rows.Progress;

    public long Overloads { get; private set; }

    /// <summary>Null where the channels hold codes, which are taken as they are.</summary>
    private double? FullScale { get; }

    public string? Note(int bits)
    {
        string unit = _layout.IsInVolts ? " V" : "",
            times = _layout.Time is { } time ? Invariant($"column {time.Index + 1} is taken as the time, and ") : "";
        return FullScale is not { } scale
            ? $"{times}the samples are whole numbers, so they are taken as codes. "
                + "If they are not, give run a --full-scale."
            : Invariant($"{times}full scale is {Quantity.Rounded(scale, 9)}{unit}, ")
                + Invariant($"so a code of {bits} bits is ")
                + Invariant($"{Quantity.Rounded(Math.ScaleB(scale, 1 - bits), 6)}{unit}.")
                + (
                    _isStated
                        ? ""
                        : " That is the next round value above the peak; run takes another with --full-scale."
                );
    }

    public bool Read(Span<double> frame)
    {
        if (!ReadValues(frame))
        {
            return false;
        }

        for (int channel = 0; FullScale is { } scale && channel < frame.Length; channel++)
        {
            // The largest code is just under full scale; in 8 bits, the fewest, by 1/128.
            Overloads += double.IsInfinity(frame[channel]) ? 1 : 0;
            frame[channel] = Math.ScaleB(
                double.IsInfinity(frame[channel]) ? Math.Sign(frame[channel]) * 127 / 128.0 : frame[channel] / scale,
                CodeBits - 1
            );
        }

        return true;
    }

    public void Dispose() => _rows.Dispose();

    /// <summary>The least of 1, 2, 5, 10 and so on whose largest code, in any width, holds the peak.</summary>
    private static double RoundAbove(double peak)
    {
        double decade = Math.Pow(10, Math.Floor(Math.Log10(peak > 1e-30 ? peak : 0.5)));
        return decade * ((double[])[2, 5, 10, 20]).First(step => step * decade * 127 / 128 >= peak);
    }

    private void SkipPreamble()
    {
        for (int row = 0; row < _layout.Preamble; row++)
        {
            _rows.MoveNext();
        }
    }

    private (double Peak, bool AreWhole, SampleTimes Times) Survey(Origin file)
    {
        (double peak, bool areWhole, SampleTimes times, double[] frame) = (0, true, new(), new double[Channels]);
        while (ReadValues(frame))
        {
            _rows.RequireFewEnough(Channels);
            foreach (double value in frame)
            {
                (peak, areWhole) = (
                    double.IsFinite(value) ? Math.Max(peak, Math.Abs(value)) : peak,
                    areWhole && double.IsInteger(value)
                );
            }

            if (_layout.Time is not null && !times.TryAdd(_time))
            {
                throw _rows.Here.Error(
                    "the time does not follow that of the row before. Save one sweep to a file, in the order of time."
                );
            }
        }

        return _hasStarted
            ? (peak, areWhole, times)
            : throw file.Error("the file holds no samples. Save the capture with a channel switched on.");
    }

    private bool ReadValues(Span<double> frame)
    {
        // Before the first sample and after the last, an instrument may write times alone.
        Origin? gap = null;
        while (_rows.MoveNext())
        {
            if (
                _layout.Time is { } clock
                && _rows.Current.Count == clock.Index + 1
                && clock.Index < _layout.Channels[0].Index
                && CaptureLayout.Number(_rows.Current[clock.Index]) is not null
            )
            {
                gap ??= _hasStarted ? _rows.Here : null;
                continue;
            }

            if (gap is not null || _rows.Current.Count > _layout.Width)
            {
                throw gap?.Error("this row has a time and no samples. Fill them in, or cut the capture here.")
                    ?? _rows.Here.Error(
                        "this row has more values than the first. Give every row a value for each channel."
                    );
            }

            (_time, _hasStarted) = (_layout.Time is { } time ? Value(time) : 0, true);
            for (int channel = 0; channel < frame.Length; channel++)
            {
                frame[channel] = Value(_layout.Channels[channel]);
            }

            return true;
        }

        return false;
    }

    private double Value(CaptureColumn column)
    {
        string cell = column.Index < _rows.Current.Count ? _rows.Current[column.Index] : "";
        return column.Scale
            * (
                CaptureLayout.Number(cell)
                ?? throw _rows.Here.Error(
                    Invariant($"column {column.Index + 1}: {UserText.Quote(cell)} is not a number. ")
                        + "Give every row a plain decimal, such as -0.125, in each column, "
                        + "and leave out any column of notes."
                )
            );
    }
}
