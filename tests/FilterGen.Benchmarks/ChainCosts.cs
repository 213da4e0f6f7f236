using System.Diagnostics;
using System.Text.Json.Nodes;

namespace FilterGen.Benchmarks;

/// <summary>What long rings and long chains cost on a Cortex-M4, and how long they take to build.</summary>
internal static class ChainCosts
{
    private const int Biquads = 30;
    private const double MaxInstructions = 30;

    private static readonly (string Name, string Keys)[] Rings =
    [
        ("moving average of 1,000", "family = 'moving-average'; sample_rate = 48000; taps = 1000"),
        ("50 Hz comb at 44.1 kHz", "family = 'comb'; sample_rate = 44100; cutoff = 50; bandwidth = 1"),
    ];

    public static void Measure(Bench bench)
    {
        foreach ((string name, string keys) in Rings)
        {
            JsonNode built = bench.Verified("cortex-m4", keys);
            bench.Report(
                $"{name}, {Bench.Accuracy(built)}",
                "instructions",
                MaxInstructions,
                (double)built["instructions_per_sample"]!
            );
            TimeBuild(bench, name, bench["spec.toml"], "cortex-m4", limitSeconds: 5);
        }

        File.WriteAllText(bench["bands.toml"], string.Concat(Enumerable.Range(0, Biquads).Select(ThirdOctaveBand)));
        foreach (string target in (string[])["cortex-m4", "cortex-m0", "vhdl"])
        {
            TimeBuild(bench, Invariant($"{Biquads} biquads"), bench["bands.toml"], target, limitSeconds: 15);
        }
    }

    /// <summary>A band of a graphic equaliser from 25 Hz to 20 kHz, whose boosts are scattered over 12 dB.</summary>
    private static string ThirdOctaveBand(int band)
    {
        double hertz = 25 * Math.Pow(10, band / 10.0);
        double boost = (7 * band % 13) - 6.5;
        return "[[filter]]\nfamily = 'biquad'\nband = 'peak'\nsample_rate = 48000\n"
            + Invariant($"cutoff = {hertz}\nq = 4.3\nboost = {boost}\n");
    }

    private static void TimeBuild(Bench bench, string name, string specification, string target, double limitSeconds)
    {
        double seconds = Bench.Median(() =>
        {
            var clock = Stopwatch.StartNew();
            bench.Command("build", specification, "--target", target, "-o", bench["built"]);
            return clock.Elapsed.TotalSeconds;
        });
        bench.Report($"build   {name} for {target}", "s", limitSeconds, seconds);
    }
}
