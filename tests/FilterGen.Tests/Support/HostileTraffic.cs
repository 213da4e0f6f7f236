using System.Globalization;
using System.Text.RegularExpressions;

namespace FilterGen.Tests.Support;

/// <summary>Runs a core in both languages, and as GHDL synthesises it, under its own bench and a hostile one.</summary>
internal static class HostileTraffic
{
    public static void AssertExact(Workspace work, string spec, string target, int bits)
    {
        string folder = work[$"out/{target}"];
        work.Run("build", spec, "--target", target, "-o", work.Out).Succeeded();
        Outside.Run(folder, "ghdl", "-a", "--std=08", "spec.vhd", "spec_tb.vhd");
        Assert.Contains(
            "PASS",
            Outside.Run(folder, "ghdl", "--elab-run", "--std=08", "spec_tb", "--ieee-asserts=disable-at-0")
        );
        work.Write(
            $"out/{target}/synthesised.v",
            Outside.Run(folder, "ghdl", "--synth", "--std=08", "--no-formal", "--out=verilog", "spec.vhd", "-e", "spec")
        );

        (Filter filter, int pace) = (Filter.Load(spec), (int)work.Report["targets"][target]["clocks_per_sample"]);
        Assert.All(["spec.v", "synthesised.v"], file =>
        {
            Outside.Run(folder, "iverilog", "-g2005", "-o", "bench", file, "spec_tb.v");
            Assert.Contains("PASS", Outside.Run(folder, "vvp", "-n", "bench"));

            Outside.Run(
                folder,
                "iverilog",
                "-g2005",
                "-o",
                "hostile",
                $"-Phostile_bench.BITS={bits}",
                $"-Phostile_bench.PACE={pace}",
                $"-Phostile_bench.CLOCKS={600 * pace}",
                file,
                Path.Combine(Repository.Root, "tests/FilterGen.Tests/Toolchains/hostile_bench.v")
            );
            string log = Outside.Run(folder, "vvp", "-n", "hostile");
            Assert.DoesNotMatch("broken|x", log);
            Assert.InRange(Regex.Count(log, "reset"), 5, 100);
            Assert.InRange(Regex.Count(log, "out"), 80, 600);
            foreach (string run in log.Split("reset"))
            {
                int[] Beats(string port) =>
                    [
                        .. Regex
                            .Matches(run, $@"{port} (-?\d+)")
                            .Select(beat => int.Parse(beat.Groups[1].Value, CultureInfo.InvariantCulture)),
                    ];
                Assert.Equal(filter.Simulate(target, Beats("in")).Take(Beats("out").Length), Beats("out"));
            }
        });
    }
}
