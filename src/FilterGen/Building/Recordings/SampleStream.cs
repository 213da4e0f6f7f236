using FilterGen.BackEnds.Common;
using FilterGen.Design.Digital;
using FilterGen.Design.Rates;
using FilterGen.Diagnostics;
using FilterGen.IO.Files;
using FilterGen.IO.Recordings;
using FilterGen.Numerics;

namespace FilterGen.Building.Recordings;

/// <summary>What filtering a file did.</summary>
/// <param name="Frames">The samples written for each channel.</param>
/// <param name="Channels">How many channels there were.</param>
/// <param name="Warnings">What may have spoilt the result.</param>
/// <param name="Note">How the input's values were scaled; null if that needs no word.</param>
internal sealed record StreamResult(long Frames, int Channels, ImmutableArray<string> Warnings, string? Note)
{
    /// <summary>The output's sample rate; null where the filter keeps the input's.</summary>
    public double? NewRateHz { get; init; }
}

/// <summary>
/// Streams a recording through a filter, each channel through its own copy. A WAV or PDM file's full scale is the
/// filter's full scale, whatever their widths. A CSV file's codes are taken as they are, and its measured values on a
/// stated scale.
/// </summary>
internal static class SampleStream
{
    // A block holds about so many samples, of all channels together, at the higher of the two rates.
    private const int BlockSamples = 1 << 12;
    private const int BlocksBetweenReports = 64;

    // The width of the output where neither a target nor the input sets one.
    private const int DefaultWavBits = 16;
    private const int DefaultCsvBits = 32;
    private const int DefaultBitsFromPdm = 24;

    /// <param name="design">The filter, in double precision.</param>
    /// <param name="fixedPoint">The target's simulator to use in its place, if any.</param>
    /// <param name="inputPath">WAV, CSV or PDM.</param>
    /// <param name="outputPath">WAV or CSV.</param>
    /// <param name="progress">Told now and then what share is done, if the recording is long.</param>
    /// <param name="fullScale">For CSV of measured values, the one that is the filter's full scale.</param>
    public static StreamResult Filter(
        DigitalDesign design,
        ISampleFilter? fixedPoint,
        string inputPath,
        string outputPath,
        Action<double> progress,
        double? fullScale = null
    )
    {
        bool toWav = SampleFiles.IsWavOutput(outputPath);
        if (FileIdentity.AreSame(inputPath, outputPath))
        {
            throw new Origin(outputPath).Error("this is the input, which would be lost. Name another output file.");
        }

        if (fixedPoint is not null)
        {
            InputCodes.RequireKind(fixedPoint.Widths, inputPath);
        }

        using ISampleReader reader = SampleFiles.Open(inputPath, fullScale);
        ChannelFilters filters = fixedPoint is null
            ? StartDesign(design.Coefficients, reader, toWav)
            : new FixedPointChannels(fixedPoint, reader);
        var rate = OutputRate.Of(reader.SampleRate, filters.InputRate, filters.Rate);

        long frames = 0;
        PendingFile.Write(outputPath, stream =>
        {
            using ISampleWriter writer = toWav
                ? new WavWriter(stream, rate.ForWav(outputPath), reader.Channels, filters.OutputBits)
                : new CsvWriter(stream, reader.Header);
            frames = Pump(reader, filters, writer, progress);
        });

        IEnumerable<string?> warnings =
        [
            .. RecordingWarnings.Of(reader, filters.InputRate, filters.Input),
            .. SaturationWarning(filters),
            toWav ? rate.WavWarning : null,
        ];
        return new(frames, reader.Channels, [.. warnings.OfType<string>()], reader.DescribeScaling(filters.OutputBits))
        {
            NewRateHz = rate.IsNew ? rate.Hertz : null,
        };
    }

    private static ChannelFilters StartDesign(DigitalFilter design, ISampleReader reader, bool toWav)
    {
        int bits = reader.Bits switch
        {
            null => toWav ? DefaultWavBits : DefaultCsvBits,
            PdmReader.CodeBits => DefaultBitsFromPdm,
            int own => own,
        };
        return design is Equivalent stages
            ? new MultirateDesignChannels(stages, reader, bits)
            : new DesignChannels(design, reader, bits);
    }

    /// <summary>Reads, filters and writes block by block, and returns the number of frames written.</summary>
    private static long Pump(
        ISampleReader reader,
        ChannelFilters filters,
        ISampleWriter writer,
        Action<double> progress
    )
    {
        int blockFrames = (int)Math.Max(BlockSamples / reader.Channels / filters.CountOutputs(1), 1);
        double[][] values = [.. Enumerable.Range(0, reader.Channels).Select(_ => new double[blockFrames])];
        int[][] codes = [.. values.Select(_ => new int[filters.CountOutputs(blockFrames)])];
        long frames = 0;
        for (long block = 1; ; block++)
        {
            int count = ReadBlock(reader, values);
            int outputs = 0;
            for (int channel = 0; channel < values.Length; channel++)
            {
                // The channels move in step, so each gives as many.
                outputs = filters.Process(channel, values[channel].AsSpan(0, count), codes[channel]);
            }

            writer.Write(codes, outputs);
            frames += outputs;
            if (count < blockFrames)
            {
                return frames;
            }

            if (block % BlocksBetweenReports == 0)
            {
                progress(reader.Progress);
            }
        }
    }

    /// <summary>Fills a row for each channel, and returns the number of frames. It is short only at the end.</summary>
    private static int ReadBlock(ISampleReader reader, double[][] values)
    {
        double[] frame = new double[values.Length];
        int count = 0;
        while (count < values[0].Length && reader.Read(frame))
        {
            for (int channel = 0; channel < frame.Length; channel++)
            {
                values[channel][count] = frame[channel];
            }

            count++;
        }

        return count;
    }

    private static IEnumerable<string> SaturationWarning(ChannelFilters filters)
    {
        if (filters.Saturations > 0)
        {
            yield return $"the output saturated in {Quantity.Count(filters.Saturations, "sample")}. "
                + $"Lower the input level or the gain.{filters.SaturationAdvice()}";
        }
    }
}
