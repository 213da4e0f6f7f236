using System.Diagnostics;
using FilterGen.Tests.Support;
using NAudio.Wave;

namespace FilterGen.Benchmarks;

/// <summary>The memory that <c>run</c> takes for six minutes and for an hour of 16-bit noise at 48 kHz.</summary>
internal static class LongRecording
{
    private const int SampleRate = 48000;

    // Between two runs on the same file, the runtime's own memory differs by this share.
    private const double Scatter = 1.03;

    public static void Measure(Bench bench)
    {
        string spec = bench.Spec(BenchmarkFilters.All["voice"]);
        double Megabytes(int minutes)
        {
            WriteNoise(bench["in.wav"], minutes);
            var clock = Stopwatch.StartNew();
            Finished run = bench.Command("run", spec, "--target", "cortex-m4", "in.wav", "out.wav");
            bench.Report(
                Invariant($"run     {minutes} minutes, with ")
                    + Invariant($"{run.Error.Count(character => character == '%')} steps of progress"),
                "s",
                null,
                clock.Elapsed.TotalSeconds
            );
            bench.Report(Invariant($"run     {minutes} minutes"), "MB", 150, run.PeakMegabytes);
            return run.PeakMegabytes;
        }

        double brief = Megabytes(6);
        bench.Report("run     an hour against six minutes", "times the memory", Scatter, Megabytes(60) / brief);
    }

    private static void WriteNoise(string path, int minutes)
    {
        byte[] second = new byte[2 * SampleRate];
        new Random(1).NextBytes(second);
        using var writer = new WaveFileWriter(path, new WaveFormat(SampleRate, 16, 1));
        for (int n = 0; n < 60 * minutes; n++)
        {
            writer.Write(second, 0, second.Length);
        }
    }
}
