using System.Text.Json.Nodes;

namespace FilterGen.Benchmarks;

/// <summary>
/// What the benchmark filters take of an iCE40, after synthesis and routing. docs/measurements.md has the method.
/// </summary>
internal static class FpgaArea
{
    private const string Hx8k = "ice40-hx8k";
    private const string Multiplierless = "architecture = 'multiplierless'";
    private const string Serial = "architecture = 'serial'";
    private const string MaskOnly = $"{Multiplierless}; fidelity = 'mask'";

    private static readonly Case[] Cases =
    [
        new("voice", Hx8k, Multiplierless, MaxLuts: 1400, MinMegahertz: 50),
        new("sensor", Hx8k, Multiplierless, MaxLuts: 560, MinMegahertz: 50),
        new("mains", Hx8k, Multiplierless, MaxLuts: 1550, MinMegahertz: 50),
        new("fir", Hx8k, Multiplierless, MaxLuts: 2100, MinMegahertz: 90),
        new("voice", Hx8k, MaskOnly, MaxLuts: 799, MinMegahertz: 50),
        new("fir", Hx8k, Serial, MaxLuts: 900, MinMegahertz: 55),
        new("fir", "ice40-up5k", Serial, MaxLuts: 225),
        new("voice", Hx8k, Serial),
        new("sensor", Hx8k, Serial),
        new("rumble", Hx8k, Multiplierless),
        new("slow", Hx8k, Multiplierless),
    ];

    public static void Measure(Bench bench)
    {
        MeasureMicrophone(bench);
        foreach (Case each in Cases)
        {
            foreach (double move in each.MaxLuts is null ? [1] : Edges.Moves)
            {
                JsonNode built = bench.Verified(each.Target, Edges.Moved(each.Filter, move), each.Keys);
                string label = $"{each.Target} {each.Filter}{Edges.Label(move)}, {each.Keys}";
                string storage = $"{built["flip_flops"]} flip-flops, {built["ram_blocks"]} RAM";
                string estimate = $"estimated {built["estimated_luts"]} LUTs and {built["estimated_fmax_mhz"]} MHz";

                bench.Report(label, "LUTs", each.MaxLuts, (double)built["luts"]!);
                bench.Report($"    {Bench.Accuracy(built)}", "cells", null, (double)built["logic_cells"]!);
                bench.Report(
                    $"    {storage}, {built["clocks_per_sample"]} clocks",
                    "DSP",
                    1,
                    (double)built["dsp_blocks"]!
                );
                bench.ReportAtLeast($"    {estimate}", "MHz", each.MinMegahertz, (double)built["fmax_mhz"]!);
            }
        }
    }

    /// <summary>A PDM microphone, with four clocks for each bit.</summary>
    private static void MeasureMicrophone(Bench bench)
    {
        const string Filter =
            "family = 'resampler'; sample_rate = '3.072 MHz'; output_rate = '48 kHz'; "
            + "passband = '20 kHz'; ripple = 0.1; attenuation = 80";
        JsonNode built = bench.Verified("ice40-up5k", Filter, "input_bits = 1; clock = '12.288 MHz'");
        bench.Report("ice40-up5k microphone", "cells", 780, (double)built["logic_cells"]!);
        bench.Report($"    {Bench.Accuracy(built)}", "LUTs", null, (double)built["luts"]!);
        bench.Report(
            $"    {built["ram_blocks"]} RAM, {built["clocks_per_sample"]} clocks",
            "DSP",
            1,
            (double)built["dsp_blocks"]!
        );
        bench.ReportAtLeast(
            $"    estimated {built["estimated_logic_cells"]} cells",
            "MHz",
            12.288,
            (double)built["fmax_mhz"]!
        );
    }

    private sealed record Case(string Filter, string Target, string Keys, int? MaxLuts = null, int MinMegahertz = 0);
}
