using System.Diagnostics;
using System.Globalization;
using System.Runtime.InteropServices;
using FilterGen.Tests.Support;

namespace FilterGen.Benchmarks;

/// <summary>The library's simulator against the emitted C at -O2, on the same block of noise, over and over.</summary>
internal static class SimulatorSpeed
{
    private const int BlockLength = 16384;
    private const int Blocks = 2000;

    private static readonly string Driver = Invariant(
        $$"""
        #include <stdio.h>
        #include <time.h>
        #include "spec.h"
        static int16_t in[{{BlockLength}}], out[{{BlockLength}}];
        int main(void)
        {
            spec_state state;
            if (!fread(in, sizeof in, 1, fopen("noise.bin", "rb"))) return 1;
            clock_t start = clock();
            for (int block = 0; block < {{Blocks}}; block++) {
                spec_init(&state);
                spec_process(&state, in, out, {{BlockLength}});
            }
            printf("%f", (double)(clock() - start) / CLOCKS_PER_SEC);
        }
        """
    );

    public static void Measure(Bench bench)
    {
        var random = new Random(1);
        int[] noise = [.. Enumerable.Range(0, BlockLength).Select(_ => random.Next(-8192, 8192))];
        File.WriteAllBytes(
            bench["noise.bin"],
            MemoryMarshal.AsBytes<short>([.. noise.Select(sample => (short)sample)])
        );
        File.WriteAllText(bench["main.c"], Driver);
        foreach ((string name, string keys) in BenchmarkFilters.All)
        {
            var filter = Filter.Load(bench.Spec(keys));
            foreach ((string file, string text) in filter.Generate("host"))
            {
                File.WriteAllText(bench[file], text);
            }

            bench.Run("gcc", "-O2", "main.c", "spec.c", "-o", "main");
            double compiled = Bench.Median(() =>
                double.Parse(bench.Run(bench["main"]).Output, CultureInfo.InvariantCulture)
            );
            double simulated = Bench.Median(() =>
            {
                var clock = Stopwatch.StartNew();
                for (int block = 0; block < Blocks; block++)
                {
                    filter.Simulate("host", noise);
                }

                return clock.Elapsed.TotalSeconds;
            });
            bench.Report(
                Invariant($"simulator on {name}: {simulated * 1e9 / Blocks / BlockLength:0.0} ns a sample"),
                "times the C",
                2,
                simulated / compiled
            );
        }
    }
}
