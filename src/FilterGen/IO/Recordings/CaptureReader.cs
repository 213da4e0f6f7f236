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

    // Times are printed with few digits, so the true rate may differ by this share.
    private const double RateSlack = 1e-3;

    // The largest code is just under full scale. It is furthest under, by 1/128, in the narrowest word of 8 bits.
    private const double LargestCodeShare = 127.0 / 128;

    // A capture whose peak is no higher than this is silent, and has no decade of its own.
    private const double MaxSilentPeak = 1e-30;
    private const double SilentFullScale = 0.2;

    private static readonly double[] RoundMultiples = [2, 5, 10, 20];

    private readonly CaptureFrames _frames;
    private readonly CaptureLayout _layout;

    // This is null where the channels hold codes, which are taken as they are.
    private readonly double? _fullScale;
    private readonly bool _isFullScaleStated;

    private CaptureReader(CaptureFrames frames, CaptureLayout layout, double? fullScale, bool isFullScaleStated)
    {
        _frames = frames;
        _layout = layout;
        _fullScale = fullScale;
        _isFullScaleStated = isFullScaleStated;
    }

    public int Channels => _layout.Channels.Length;

    public RecordedRate? SampleRate { get; private init; }

    public int? Bits => _fullScale is null ? null : CodeBits;

    public ImmutableArray<string> Header { get; private init; }

    public string? Warning { get; private init; }

    public double Progress => _frames.Progress;

    public long Overloads { get; private set; }

    /// <param name="path">The file.</param>
    /// <param name="layout">Where its columns are.</param>
    /// <param name="statedFullScale">The value that is the filter's full scale; null to take one from the peak.</param>
    public static CaptureReader Open(string path, CaptureLayout layout, double? statedFullScale)
    {
        CaptureSurvey survey = CaptureSurvey.Run(path, layout);
        double? fullScale = statedFullScale ?? InferFullScale(survey, layout);
        return new CaptureReader(CaptureFrames.Open(path, layout), layout, fullScale, statedFullScale is not null)
        {
            SampleRate = RateOf(survey.MeanInterval ?? layout.StatedInterval),
            Header = HeaderOf(layout),
            Warning = survey.Warning,
        };
    }

    public string? DescribeScaling(int bits)
    {
        string timeNote = _layout.Time is { } time
            ? Invariant($"column {time.Index + 1} is taken as the time, and ")
            : "";
        if (_fullScale is not { } fullScale)
        {
            return $"{timeNote}the samples are whole numbers, so they are taken as codes. "
                + "If they are not, give run a --full-scale.";
        }

        string unit = _layout.IsInVolts ? " V" : "";
        double lsb = Math.ScaleB(fullScale, 1 - bits);
        string choiceNote = _isFullScaleStated
            ? ""
            : " That is the next round value above the peak; run takes another with --full-scale.";
        return $"{timeNote}full scale is {Quantity.Rounded(fullScale, 9)}{unit}, "
            + Invariant($"so a code of {bits} bits is {Quantity.Rounded(lsb, 6)}{unit}.{choiceNote}");
    }

    public bool Read(Span<double> frame)
    {
        if (!_frames.Read(frame))
        {
            return false;
        }

        if (_fullScale is { } fullScale)
        {
            ConvertToCodes(frame, fullScale);
        }

        return true;
    }

    public void Dispose() => _frames.Dispose();

    /// <summary>
    /// Returns the least of 1, 2, 5, 10 and so on whose largest code, in any width, holds the peak; or null if the
    /// samples are codes already.
    /// </summary>
    private static double? InferFullScale(CaptureSurvey survey, CaptureLayout layout)
    {
        if (survey.AreWholeNumbers && !layout.IsInVolts)
        {
            return null;
        }

        if (survey.Peak <= MaxSilentPeak)
        {
            return SilentFullScale;
        }

        double decade = Math.Pow(10, Math.Floor(Math.Log10(survey.Peak)));
        IEnumerable<double> roundValues = RoundMultiples.Select(multiple => multiple * decade);
        return roundValues.First(fullScale => fullScale * LargestCodeShare >= survey.Peak);
    }

    private static RecordedRate? RateOf(double? interval)
    {
        if (interval is not { } seconds)
        {
            return null;
        }

        double hertz = 1 / seconds;
        return double.IsFinite(hertz) ? new RecordedRate(hertz, RateSlack * hertz) : null;
    }

    private static ImmutableArray<string> HeaderOf(CaptureLayout layout)
    {
        ImmutableArray<string> names = [.. layout.Channels.Select(channel => channel.Name)];

        // A name that is a number would be read back as a sample.
        return !names.Contains("") && CsvRows.IsText(names) ? names : [];
    }

    private void ConvertToCodes(Span<double> frame, double fullScale)
    {
        for (int channel = 0; channel < frame.Length; channel++)
        {
            double value = frame[channel];
            bool isOverload = double.IsInfinity(value);
            if (isOverload)
            {
                Overloads++;
            }

            double share = isOverload ? Math.Sign(value) * LargestCodeShare : value / fullScale;
            frame[channel] = Math.ScaleB(share, CodeBits - 1);
        }
    }
}
