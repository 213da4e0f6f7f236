using System.Text.Json.Nodes;
using FilterGen.Tests.Support;

namespace FilterGen.Benchmarks;

/// <summary>
/// What the six benchmark filters take on each emulated core, beside CMSIS-DSP. docs/measurements.md says how its
/// figures were taken.
/// </summary>
internal static class FirmwareCost
{
    private const int BaselineTaps = 52;
    private const double MaxAvrCycles = 450;

    private static readonly string[] Filters = ["voice", "sensor", "rumble", "slow", "mains", "fir"];

    private static readonly Core[] Cores =
    [
        new(
            "cortex-m0",
            [213.1, 106.6, 271.5, 535.6, 159.9, 396.4],
            [1428, 1388, 1368, 1388, 1408],
            MinMean: 3.7,
            MinSingle: 2
        ),
        new("cortex-m4", [40.5, 20.3, 19.4, 33.1, 30.4, 76.4], [828, 788, 768, 788, 808], MinMean: 1.55, MinSingle: 1),
        new(
            "rv32imac",
            [124.9, 62.5, 40.5, 72.7, 93.7, 296.7],
            [1172, 1132, 1112, 1132, 1152],
            MinMean: 2.8,
            MinSingle: 1.5
        ),
    ];

    public static void Measure(Bench bench)
    {
        foreach (Core core in Cores)
        {
            foreach (double move in Edges.Moves)
            {
                double[] speedUps =
                [
                    .. Filters.Zip(core.Baselines, (name, baseline) => SpeedUp(bench, core.Name, name, move, baseline)),
                ];
                string label = core.Name + Edges.Label(move);
                bench.ReportAtLeast(
                    $"{label}: geometric mean speed-up",
                    "times",
                    core.MinMean,
                    Math.Exp(speedUps.Average(Math.Log))
                );
                bench.ReportAtLeast($"{label}: worst speed-up", "times", core.MinSingle, speedUps.Min());
            }

            foreach ((string name, int limit) in Filters.Zip(core.Df1Q31Bytes))
            {
                JsonNode small = bench.Verified(core.Name, BenchmarkFilters.All[name], "optimize = 'size'");
                bench.Report(
                    Invariant(
                        $"{core.Name} {name} for size, at {small["instructions_per_sample"]} instructions: flash"
                    ),
                    "bytes",
                    limit,
                    (double)small["flash_bytes"]!
                );
            }
        }

        foreach (
            (string name, double move) in Filters
                .Select(name => (name, 1.0))
                .Concat(Edges.Moves[1..].Select(move => ("sensor", move)))
        )
        {
            JsonNode built = bench.Verified("avr", Edges.Moved(name, move));
            bench.Report(
                Invariant($"avr {name}{Edges.Label(move)}: {Figures(built)}"),
                "cycles",
                name == "sensor" ? MaxAvrCycles : null,
                (double)built["cycles_per_sample"]!
            );
        }
    }

    private static double SpeedUp(Bench bench, string core, string name, double move, double baseline)
    {
        JsonNode built = bench.Verified(core, Edges.Moved(name, move));
        double count = (double)built["instructions_per_sample"]!;

        // The peer would gain from a shorter FIR filter too. For a longer one it keeps its figure.
        baseline *= Math.Min((built["taps"]?.AsArray().Count ?? BaselineTaps) / (double)BaselineTaps, 1);
        if (move == 1)
        {
            bench.Report(
                Invariant($"{core} {name}: {baseline / count:0.0} times, {Figures(built)}"),
                "instructions",
                null,
                count
            );
        }

        return baseline / count;
    }

    private static string Figures(JsonNode built) =>
        Invariant($"{Bench.Accuracy(built)}, {built["flash_bytes"]} B, {built["structure"]}");

    /// <summary>
    /// CMSIS-DSP's instructions a sample for each filter, and the flash of its df1_q31 for each recursive one.
    /// </summary>
    private sealed record Core(string Name, double[] Baselines, int[] Df1Q31Bytes, double MinMean, double MinSingle);
}
