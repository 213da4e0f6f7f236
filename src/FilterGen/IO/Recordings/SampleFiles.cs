using FilterGen.Diagnostics;
using FilterGen.IO.Files;

namespace FilterGen.IO.Recordings;

/// <summary>A file's sample rate, and how far the true one may be from it.</summary>
internal readonly record struct RecordedRate(double Hertz, double Slack);

/// <summary>A recording, read a frame at a time so that its length does not matter.</summary>
internal interface ISampleReader : IDisposable
{
    int Channels { get; }

    /// <summary>Null where the format does not say.</summary>
    RecordedRate? SampleRate { get; }

    /// <summary>
    /// The width that the file's codes fill; null where they are plain numbers, to be taken as they are.
    /// </summary>
    int? Bits { get; }

    /// <summary>A name for each channel, or none.</summary>
    ImmutableArray<string> Header { get; }

    /// <summary>What the user should know about the file, once it has been read to its end.</summary>
    string? Warning { get; }

    /// <summary>About what share of the file has been read.</summary>
    double Progress { get; }

    /// <summary>How many of the samples read so far the instrument marked as beyond its range.</summary>
    long Overloads => 0;

    /// <summary>How its values were taken to codes of this width, where the format leaves that open.</summary>
    string? Note(int bits) => null;

    /// <summary>Fills in a code for each channel; false at the end.</summary>
    bool Read(Span<double> frame);
}

internal interface ISampleWriter : IDisposable
{
    /// <summary>Takes the first <paramref name="frames"/> samples of each channel.</summary>
    void Write(int[][] channels, int frames);
}

/// <summary>Chooses between WAV and CSV.</summary>
internal static class SampleFiles
{
    /// <param name="path">WAV, CSV of codes, or CSV of measured values.</param>
    /// <param name="fullScale">For measured values, the one that is the filter's full scale.</param>
    public static ISampleReader Open(string path, double? fullScale = null) =>
        StartsAsWav(path) || HasExtension(path, ".wav", ".wave")
            ? fullScale is null
                ? new WavReader(path)
                : throw new Origin("--full-scale").Error("a WAV file has its own full scale. Remove this option.")
            : CaptureLayout.Find(path, isMeasured: fullScale is not null) is { } layout
                ? new CaptureReader(path, layout, fullScale)
                : new CsvReader(path);

    /// <summary>Whether an output is to be WAV; otherwise it is CSV.</summary>
    public static bool IsWavOutput(string path) =>
        HasExtension(path, ".wav", ".wave")
        || (
            HasExtension(path, ".csv", ".txt")
                ? false
                : throw new Origin(path).Error("the name does not say which format to write. End it in .wav or .csv.")
        );

    private static bool HasExtension(string path, params string[] extensions) =>
        extensions.Contains(Path.GetExtension(path), StringComparer.OrdinalIgnoreCase);

    private static bool StartsAsWav(string path)
    {
        using FileStream stream = InputFile.Open(path);
        Span<byte> start = stackalloc byte[4];
        return stream.CanSeek
            ? start[..stream.ReadAtLeast(start, start.Length, throwOnEndOfStream: false)].SequenceEqual("RIFF"u8)
            : throw new Origin(path).Error("this is not a regular file. Save the samples to one first.");
    }
}
