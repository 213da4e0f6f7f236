using System.Diagnostics;
using System.Text.Json.Nodes;

namespace FilterGen.Benchmarks;

/// <summary>What resamplers cost on each emulated core, and how long their plans take to build.</summary>
internal static class RateCosts
{
    private const double MaxSeconds = 15;
    private const string Audio = "passband = 20000; attenuation = 80";

    private static readonly string[] Cores = ["cortex-m0", "cortex-m4", "rv32imac"];

    private static readonly Case[] Cases =
    [
        new("down6", "sample_rate = 48000; output_rate = 8000; passband = 3400; attenuation = 70", [55, 17.5, 35]),
        new("down2", $"sample_rate = 96000; output_rate = 48000; {Audio}", [70, 22, 43]),
        new("down2, any phase", $"sample_rate = 96000; output_rate = 48000; {Audio}; phase = 'any'", [52, 16, 18]),
        new("up3", "sample_rate = 16000; output_rate = 48000; passband = 7000; attenuation = 70", [85, 26, 56]),
        new("microphone", $"sample_rate = 3072000; output_rate = 48000; {Audio}", [null, null, null], "input_bits = 1"),
        new(
            "48 to 44.1 kHz",
            "sample_rate = 48000; output_rate = 44100; passband = 20000; attenuation = 90",
            [null, null, null]
        ),
    ];

    public static void Measure(Bench bench)
    {
        foreach (Case each in Cases)
        {
            string keys = $"family = 'resampler'; ripple = 0.1; {each.Keys}";
            foreach ((string core, double? limit) in Cores.Zip(each.Limits))
            {
                JsonNode built = bench.Verified(core, keys, each.Options);
                string name = $"{each.Name} on {core}";
                bench.Report(
                    $"{name}, {Bench.Accuracy(built)}",
                    "instructions",
                    limit,
                    (double)built["instructions_per_sample"]!
                );
                bench.Report(
                    $"{name}, as estimated",
                    "instructions",
                    null,
                    (double)built["estimated_instructions_per_sample"]!
                );
                bench.Report($"{name}, flash", "bytes", null, (double)built["flash_bytes"]!);
                bench.Report($"{name}, RAM", "bytes", null, (double)built["ram_bytes"]!);

                var clock = Stopwatch.StartNew();
                bench.Command("build", bench["spec.toml"], "-o", bench["built"]);
                bench.Report($"{name}, build", "s", MaxSeconds, clock.Elapsed.TotalSeconds);
            }

            JsonNode small = bench.Verified("cortex-m4", keys, $"optimize = 'size'; {each.Options}");
            string label = $"{each.Name} on cortex-m4, for size";
            bench.Report(label, "instructions", null, (double)small["instructions_per_sample"]!);
            bench.Report($"{label}, flash", "bytes", null, (double)small["flash_bytes"]!);
            bench.Report($"{label}, RAM", "bytes", null, (double)small["ram_bytes"]!);
        }
    }

    /// <param name="Name">For the lines of the report.</param>
    /// <param name="Keys">Those of [filter] that the cases do not share.</param>
    /// <param name="Limits">For each core, the most instructions for a sample at the higher rate.</param>
    /// <param name="Options">Keys of the target.</param>
    private sealed record Case(string Name, string Keys, double?[] Limits, string Options = "");
}
