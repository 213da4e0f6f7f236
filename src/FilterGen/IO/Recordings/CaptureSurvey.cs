using FilterGen.Diagnostics;

namespace FilterGen.IO.Recordings;

/// <summary>What a first pass over a whole capture finds.</summary>
/// <param name="Peak">The largest magnitude of any sample within the instrument's range.</param>
/// <param name="AreWholeNumbers">Whether every sample is a whole number.</param>
/// <param name="MeanInterval">The mean step of time in seconds, if there are times and they advance.</param>
/// <param name="Warning">A warning, if the steps of time are uneven.</param>
internal sealed record CaptureSurvey(double Peak, bool AreWholeNumbers, double? MeanInterval, string? Warning)
{
    public static CaptureSurvey Run(string path, CaptureLayout layout)
    {
        using CaptureFrames frames = CaptureFrames.Open(path, layout);
        double[] frame = new double[layout.Channels.Length];
        var times = new SampleTimes();
        double peak = 0;
        bool areWholeNumbers = true;
        while (frames.Read(frame))
        {
            frames.RequireFewEnoughChannels();
            foreach (double value in frame)
            {
                areWholeNumbers &= double.IsInteger(value);
                if (double.IsFinite(value))
                {
                    peak = Math.Max(peak, Math.Abs(value));
                }
            }

            if (layout.Time is not null)
            {
                AddTime(times, frames);
            }
        }

        var wholeFile = new Origin(path);
        if (!frames.HasStarted)
        {
            throw wholeFile.Error("the file holds no samples. Save the capture with a channel switched on.");
        }

        string? warning = times.DescribeUnevenSteps() is { } uneven ? wholeFile.Describe("", uneven) : null;
        return new CaptureSurvey(peak, areWholeNumbers, times.Interval, warning);
    }

    private static void AddTime(SampleTimes times, CaptureFrames frames)
    {
        times.Add(frames.Time);
        if (!times.AreInOrder)
        {
            throw frames.Here.Error(
                "the time does not follow that of the row before. Save one sweep to a file, in the order of time."
            );
        }
    }
}
