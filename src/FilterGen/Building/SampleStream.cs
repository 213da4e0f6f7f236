using FilterGen.Design.Digital;
using FilterGen.Diagnostics;
using FilterGen.FixedPoint.Guarantees;
using FilterGen.FixedPoint.Kernels;
using FilterGen.IO.Files;
using FilterGen.IO.Recordings;
using FilterGen.Numerics;

namespace FilterGen.Building;

/// <summary>What filtering a file did.</summary>
internal sealed record StreamResult(long Frames, int Channels, ImmutableArray<string> Warnings, string? Note);

/// <summary>
/// Streams a recording through a filter, each channel through its own copy. A WAV file's full scale is the filter's
/// full scale, whatever their widths; a CSV file's codes are taken as they are, and its measured values on a stated
/// scale.
/// </summary>
internal static class SampleStream
{
    private const int LongestRecording = 1 << 22;
    private const int BlockSamples = 1 << 12;
    private const int BlocksBetweenReports = 64;

    /// <param name="design">The filter, in double precision.</param>
    /// <param name="fixedPoint">The datapath to use in its place, if any.</param>
    /// <param name="inputPath">WAV or CSV.</param>
    /// <param name="outputPath">WAV or CSV.</param>
    /// <param name="progress">Told now and then what share is done, if the recording is long.</param>
    /// <param name="fullScale">For CSV of measured values, the one that is the filter's full scale.</param>
    public static StreamResult Filter(
        DigitalDesign design,
        FixedPointFilter? fixedPoint,
        string inputPath,
        string outputPath,
        Action<double> progress,
        double? fullScale = null
    )
    {
        bool toWav = SampleFiles.IsWavOutput(outputPath);
        if (InputFile.AreSame(inputPath, outputPath))
        {
            throw new Origin(outputPath).Error("this is the input, which would be lost. Name another output file.");
        }

        using ISampleReader reader = SampleFiles.Open(inputPath, fullScale);
        int bits = fixedPoint?.Datapath.SampleBits ?? reader.Bits ?? (toWav ? 16 : 32);
        ChainSimulator[] simulators = fixedPoint is null
            ? []
            : [.. Enumerable.Range(0, reader.Channels).Select(_ => fixedPoint.Start())];
        Func<double, double>[] ideals = fixedPoint is null
            ? [.. Enumerable.Range(0, reader.Channels).Select(_ => design.Coefficients.Start())]
            : [];
        Quantiser input = new(bits, reader.Bits),
            output = new(bits, bits);
        (double[] frame, long frames, int length) = (
            new double[reader.Channels],
            0,
            Math.Max(BlockSamples / reader.Channels, 1)
        );
        int[][] block = [.. frame.Select(_ => new int[length])];
        int Fill()
        {
            int count = 0;
            for (; count < length && reader.Read(frame); count++)
            {
                for (int channel = 0; channel < frame.Length; channel++)
                {
                    block[channel][count] = fixedPoint is null
                        ? output.Code(ideals[channel](frame[channel]))
                        : input.Code(frame[channel]);
                }
            }

            return count;
        }

        PendingFile.Write(outputPath, stream =>
        {
            using ISampleWriter writer = toWav
                ? new WavWriter(
                    stream,
                    WavRate(reader.SampleRate?.Hertz ?? design.SampleRate, outputPath),
                    reader.Channels,
                    bits
                )
                : new CsvWriter(stream, reader.Header);
            for (int count = length; count == length; frames += count)
            {
                if (frames > 0 && frames % (BlocksBetweenReports * length) == 0)
                {
                    progress(reader.Progress);
                }

                count = Fill();
                for (int channel = 0; channel < simulators.Length; channel++)
                {
                    simulators[channel].Process(block[channel].AsSpan(0, count));
                }

                writer.Write(block, count);
            }
        });

        long saturated = output.Clipped + simulators.Sum(simulator => simulator.Saturations);
        string Advice() =>
            fixedPoint is null
                ? ""
                : Invariant($" With gain = {fixedPoint.Headroom.SafeGainDb}, no input saturates it.");
        string[] saturation =
            saturated > 0
                ?
                [
                    $"the output saturated in {Quantity.Count(saturated, "sample")}. "
                        + $"Lower the input level or the gain.{Advice()}",
                ]
                : [];
        return new StreamResult(
            frames,
            reader.Channels,
            [.. InputWarnings(reader, design, input), .. saturation],
            reader.Note(bits)
        );
    }

    /// <summary>The first channel of a recording, as codes for a datapath.</summary>
    public static (ImmutableArray<int> Codes, ImmutableArray<string> Warnings) FirstChannel(
        string path,
        FixedPointFilter filter
    )
    {
        using ISampleReader reader = SampleFiles.Open(path);
        var quantiser = new Quantiser(filter.Datapath.SampleBits, reader.Bits);
        List<int> codes = [];
        for (double[] frame = new double[reader.Channels]; reader.Read(frame); )
        {
            codes.Add(
                codes.Count < LongestRecording
                    ? quantiser.Code(frame[0])
                    : throw new Origin(path).Error(
                        Invariant($"a recording for verify may have up to {LongestRecording} samples. Cut it shorter.")
                    )
            );
        }

        return (
            [.. codes],
            [.. InputWarnings(reader, filter.Design, quantiser).Prepend(reader.Note(quantiser.Bits)).OfType<string>()]
        );
    }

    private static IEnumerable<string> InputWarnings(ISampleReader reader, DigitalDesign design, Quantiser input) =>
        new[]
        {
            reader.Warning,
            reader.SampleRate is { } rate && Math.Abs(rate.Hertz - design.SampleRate) > rate.Slack
                ? $"the input is sampled at {Quantity.Hertz(rate.Hertz)} and the filter is designed for "
                    + $"{Quantity.Hertz(design.SampleRate)}, so its band edges move. Set sample_rate to match."
                : null,
            input.Clipped > 0
                ? Invariant($"the input was clipped to {input.Bits} bits in ")
                    + Invariant($"{Quantity.Count(input.Clipped, "sample")}. ")
                    + (
                        reader is CaptureReader { Bits: not null }
                            ? "Raise --full-scale."
                            : "Raise sample_bits, or scale the input down."
                    )
                : null,
            reader.Overloads > 0
                ? $"the instrument clipped {Quantity.Count(reader.Overloads, "sample")}, "
                    + "and full scale stands in for each. Capture again on a wider range."
                : null,
        }.OfType<string>();

    private static int WavRate(double hertz, string path) =>
        hertz is >= 1 and <= int.MaxValue
            ? (int)Math.Round(hertz)
            : throw new Origin(path).Error($"WAV cannot hold a sample rate of {Quantity.Hertz(hertz)}. Write CSV.");

    /// <summary>
    /// Takes values on the scale of <paramref name="fromBits"/> to the nearest code of <paramref name="bits"/>.
    /// </summary>
    private sealed class Quantiser(int bits, int? fromBits)
    {
        private readonly double _scale = Math.ScaleB(1, bits - (fromBits ?? bits));
        private readonly double _limit = Math.ScaleB(1, bits - 1);

        public int Bits => bits;

        public long Clipped { get; private set; }

        public int Code(double value)
        {
            double nearest = Math.Floor((value * _scale) + 0.5),
                code = Math.Clamp(nearest, -_limit, _limit - 1);
            Clipped += code == nearest ? 0 : 1;
            return (int)code;
        }
    }
}
