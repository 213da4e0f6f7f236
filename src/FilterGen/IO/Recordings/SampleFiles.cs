using FilterGen.Diagnostics;
using FilterGen.IO.Files;

namespace FilterGen.IO.Recordings;

/// <summary>Chooses between WAV, PDM and CSV.</summary>
internal static class SampleFiles
{
    /// <param name="path">WAV, CSV of codes or of measured values, or PDM, which only its name can tell.</param>
    /// <param name="fullScale">For measured values, the one that is the filter's full scale.</param>
    public static ISampleReader Open(string path, double? fullScale = null)
    {
        if (StartsAsWav(path) || HasWavExtension(path))
        {
            RequireNoFullScale(fullScale, "WAV");
            return WavReader.Open(path);
        }

        if (IsPdm(path))
        {
            RequireNoFullScale(fullScale, "PDM");
            return PdmReader.Open(path);
        }

        CaptureLayout? layout = CaptureDetector.Detect(path, isMeasured: fullScale is not null);
        return layout is null ? CsvReader.Open(path) : CaptureReader.Open(path, layout, fullScale);
    }

    /// <summary>Whether an output is to be WAV; otherwise it is CSV.</summary>
    public static bool IsWavOutput(string path)
    {
        bool isWav = HasWavExtension(path);
        if (!isWav && !HasExtension(path, ".csv", ".txt"))
        {
            throw new Origin(path).Error("the name does not say which format to write. End it in .wav or .csv.");
        }

        return isWav;
    }

    /// <summary>Whether <see cref="Open"/> takes a file for packed bits.</summary>
    public static bool IsPdm(string path) => !StartsAsWav(path) && HasExtension(path, ".pdm");

    private static void RequireNoFullScale(double? fullScale, string format)
    {
        if (fullScale is not null)
        {
            throw new Origin("--full-scale").Error($"a {format} file has its own full scale. Remove this option.");
        }
    }

    private static bool HasWavExtension(string path) => HasExtension(path, ".wav", ".wave");

    private static bool HasExtension(string path, params string[] extensions) =>
        extensions.Contains(Path.GetExtension(path), StringComparer.OrdinalIgnoreCase);

    private static bool StartsAsWav(string path)
    {
        using FileStream stream = InputFile.Open(path);
        if (!stream.CanSeek)
        {
            throw new Origin(path).Error("this is not a regular file. Save the samples to one first.");
        }

        ReadOnlySpan<byte> signature = "RIFF"u8;
        Span<byte> start = stackalloc byte[signature.Length];
        int length = stream.ReadAtLeast(start, start.Length, throwOnEndOfStream: false);
        return start[..length].SequenceEqual(signature);
    }
}
