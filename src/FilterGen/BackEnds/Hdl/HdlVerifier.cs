using System.Text;
using FilterGen.BackEnds.Hdl.Checks;
using FilterGen.BackEnds.Hdl.Cores;
using FilterGen.Emit;
using FilterGen.Targets;
using FilterGen.Verification;

namespace FilterGen.BackEnds.Hdl;

/// <summary>Runs commands on a core's files, with support files beside them, and brings back one result file.</summary>
internal delegate ToolResult ToolInvoker(
    ToolRun run,
    ToolRunner runner,
    IReadOnlyDictionary<string, byte[]> files,
    string? resultFile,
    (string Path, byte[] Contents)[] support
);

/// <summary>Runs one core in the real tools, a run at a time, and hands files from each run to later ones.</summary>
internal sealed class HdlVerifier(HdlSources sources, CoreEstimate estimate, ToolInvoker runTools)
{
    // Synthesis and routing get the usual time limit for so many LUTs.
    private const double LutsInTimeLimit = 1000;

    // This holds the files that each run has left, if it passed.
    private readonly Dictionary<string, ImmutableArray<(string Path, byte[] Contents)>> _kept = [];

    /// <summary>Carries out one run, and judges it.</summary>
    /// <param name="run">The commands.</param>
    /// <param name="runner">Finds and starts the tools.</param>
    /// <param name="delivered">The files as the user has them.</param>
    /// <param name="recording">The user's own samples, for a fresh bench.</param>
    public Check Verify(
        HdlRun run,
        ToolRunner runner,
        IReadOnlyDictionary<string, byte[]> delivered,
        Stimulus? recording
    )
    {
        if (run.After is { } earlier && !_kept.ContainsKey(earlier))
        {
            return new(run.Name, CheckStatus.NotRun, $"it needs what {earlier} makes, and that did not pass");
        }

        StreamBench? bench = run.Bench == Bench.None ? null : sources.PrepareBench(run.Bench, recording);
        Dictionary<string, byte[]> files = FilesFor(run, bench, delivered);
        (string Path, byte[] Contents)[] support = SupportFor(run);
        double timeLimitFactor = bench?.TimeLimitFactor ?? Math.Ceiling(estimate.Area.Luts / LutsInTimeLimit);
        ToolRunner patientRunner = runner with { TimeLimit = runner.TimeLimit * timeLimitFactor };

        ToolResult result = runTools(run, patientRunner, files, Synthesis.StatisticsFile, support);
        Check check = Judge(run, bench, result);
        if (Pack(run, patientRunner, files, support) is { } cells)
        {
            check = check with { Measurements = check.Measurements.Add(cells) };
        }

        if (check.Status == CheckStatus.Passed)
        {
            _kept[run.Name] = [.. run.Keeps.Select(path => (path, result.Contents(path)))];
        }

        return check;
    }

    /// <summary>The delivered files, with the run's own bench in place of theirs if it has one.</summary>
    private Dictionary<string, byte[]> FilesFor(
        HdlRun run,
        StreamBench? bench,
        IReadOnlyDictionary<string, byte[]> delivered
    )
    {
        Dictionary<string, byte[]> files = new(delivered);
        if (bench is not null && run.Bench != Bench.Delivered)
        {
            foreach (GeneratedFile file in sources.WriteBenches(bench))
            {
                files[file.Name] = Encoding.UTF8.GetBytes(file.Text);
            }
        }

        return files;
    }

    private (string Path, byte[] Contents)[] SupportFor(HdlRun run)
    {
        GeneratedFile pins = sources.WritePins();
        ImmutableArray<(string, byte[])> inherited = run.After is null ? [] : _kept[run.After];
        return [(pins.Name, Encoding.UTF8.GetBytes(pins.Text)), .. inherited];
    }

    private Check Judge(HdlRun run, StreamBench? bench, ToolResult result)
    {
        if (bench is not null)
        {
            return bench.Judge(run, result);
        }

        return run.Routes
            ? Routing.Judge(run, result, estimate.Core.NeededHz)
            : Synthesis.Count(run, result, sources.FileName(run.Language));
    }

    /// <summary>Counts the core's packed cells; null if the run has no commands for that, or lacks a tool.</summary>
    private PackedCells? Pack(
        HdlRun run,
        ToolRunner runner,
        Dictionary<string, byte[]> files,
        (string Path, byte[] Contents)[] support
    )
    {
        // A target file may inherit these commands and route with other tools, so it must not need theirs.
        ToolRun packing = run with { Commands = run.Pack };
        if (run.Pack.IsEmpty || packing.Tools.Any(tool => runner.Find(tool) is null))
        {
            return null;
        }

        return Routing.LogicCells(runTools(packing, runner, files, resultFile: null, support));
    }
}
