using System.Diagnostics;
using System.Text.Json.Nodes;

namespace FilterGen.Benchmarks;

/// <summary>What a program printed, and the most memory that it held.</summary>
internal sealed record Finished(string Output, string Error, double PeakMegabytes);

/// <summary>A temporary folder to run programs in, and the tally of figures against their limits.</summary>
internal sealed class Bench : IDisposable
{
    private const int Runs = 5;

    private readonly DirectoryInfo _folder = Directory.CreateTempSubdirectory("filtergen-benchmark");

    public bool AllWithinLimits { get; private set; } = true;

    public string this[string name] => Path.Combine(_folder.FullName, name);

    public static double Median(Func<double> measure) =>
        Enumerable.Range(0, Runs).Select(_ => measure()).Order().ElementAt(Runs / 2);

    /// <summary>What stands beside a cost, from a target's part of report.json.</summary>
    public static string Accuracy(JsonNode built) =>
        Invariant($"fidelity {(double)built["fidelity_db"]!:0.0} dB, SNR {(double)built["snr_db"]!:0.0} dB");

    /// <summary>Writes spec.toml from keys that semicolons separate.</summary>
    public string Spec(string keys)
    {
        File.WriteAllText(this["spec.toml"], "[filter]\n" + keys.Replace("; ", "\n"));
        return this["spec.toml"];
    }

    public Finished Command(params string[] arguments) =>
        Run("dotnet", [Path.Combine(AppContext.BaseDirectory, "FilterGen.Cli.dll"), .. arguments]);

    /// <summary>
    /// A failed check ends the benchmark, so every figure is of code that keeps the guarantees and matches its
    /// simulator.
    /// </summary>
    public JsonNode Verified(string target, string keys, string options = "")
    {
        Command("verify", Spec($"{keys}; [target.{target}]; {options}"), "-o", this["out"]);
        return JsonNode.Parse(File.ReadAllText(this["out/report.json"]))!["targets"]![target]!;
    }

    public Finished Run(string program, params string[] arguments)
    {
        using Process process = Process.Start(
            new ProcessStartInfo(program, arguments)
            {
                WorkingDirectory = _folder.FullName,
                RedirectStandardOutput = true,
                RedirectStandardError = true,
            }
        )!;
        (Task<string> output, Task<string> error, long peak) = (
            process.StandardOutput.ReadToEndAsync(),
            process.StandardError.ReadToEndAsync(),
            0
        );
        while (!process.WaitForExit(TimeSpan.FromMilliseconds(20)))
        {
            try
            {
                process.Refresh();
                peak = Math.Max(peak, process.PeakWorkingSet64);
            }
            catch (InvalidOperationException)
            {
                // It has just ended.
            }
        }

        return process.ExitCode == 0
            ? new(output.Result, error.Result, peak / 1e6)
            : throw new InvalidOperationException($"{program} failed: {error.Result}");
    }

    public void Report(string name, string unit, double? limit, double value)
    {
        AllWithinLimits &= !(value > limit);
        Console.WriteLine(
            Invariant($"{name, -68}{value, 7:0.00} ")
                + Invariant(
                    $"{unit}{(limit is null ? "" : Invariant($"  {(value > limit ? "OVER" : "within")} {limit:0.##}"))}"
                )
        );
    }

    public void ReportAtLeast(string name, string unit, double least, double value)
    {
        AllWithinLimits &= value >= least;
        Console.WriteLine(
            Invariant($"{name, -68}{value, 7:0.00} {unit}  {(value >= least ? "at least" : "UNDER")} {least:0.##}")
        );
    }

    public void Dispose() => _folder.Delete(recursive: true);
}
