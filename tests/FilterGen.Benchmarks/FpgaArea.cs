using System.Text.Json.Nodes;

namespace FilterGen.Benchmarks;

/// <summary>What the benchmark filters take of an iCE40, after synthesis and routing. docs/measurements.md has the method.</summary>
internal static class FpgaArea
{
    private const string Hx8k = "ice40-hx8k";

    private static readonly Case[] Cases =
    [
        new("voice", Hx8k, "multiplierless", MostLuts: 1160, LeastMegahertz: 52),
        new("sensor", Hx8k, "multiplierless", MostLuts: 620, LeastMegahertz: 57),
        new("fir", Hx8k, "multiplierless", MostLuts: 2100, LeastMegahertz: 90),
        new("fir", Hx8k, "serial", MostLuts: 900, LeastMegahertz: 55),
        new("fir", "ice40-up5k", "serial", MostLuts: 225),
        new("voice", Hx8k, "serial"),
        new("sensor", Hx8k, "serial"),
        new("rumble", Hx8k, "multiplierless"),
        new("slow", Hx8k, "multiplierless"),
        new("mains", Hx8k, "multiplierless"),
    ];

    public static void Measure(Bench bench)
    {
        foreach (Case each in Cases)
        {
            foreach (double move in each.MostLuts is null ? [1] : Edges.Moves)
            {
                JsonNode built = bench.Verified(each.Target, Edges.Moved(each.Filter, move), $"architecture = '{each.Architecture}'");
                string label = $"{each.Target} {each.Filter} {each.Architecture}{Edges.Label(move)}";
                bench.Report(label, "LUTs", each.MostLuts, (double)built["luts"]!);
                bench.Report(Invariant($"    {built["flip_flops"]} flip-flops, {built["ram_blocks"]} RAM, {built["clocks_per_sample"]} clocks, SNR {(double)built["snr_db"]!:0} dB"), "DSP", 1, (double)built["dsp_blocks"]!);
                bench.ReportAtLeast(Invariant($"    estimated {built["estimated_luts"]} LUTs and {built["estimated_fmax_mhz"]} MHz"), "MHz", each.LeastMegahertz, (double)built["fmax_mhz"]!);
            }
        }
    }

    private sealed record Case(string Filter, string Target, string Architecture, int? MostLuts = null, int LeastMegahertz = 0);
}
