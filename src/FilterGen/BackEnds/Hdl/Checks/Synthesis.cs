using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using FilterGen.BackEnds.Hdl.Devices;
using FilterGen.Verification;

namespace FilterGen.BackEnds.Hdl.Checks;

/// <summary>What a synthesiser made of a file.</summary>
internal sealed partial record Synthesis(string File, Resources Cells) : Measurement
{
    /// <summary>Where a run leaves the output of Yosys's <c>stat -json</c>.</summary>
    public const string StatisticsFile = "cells.json";

    /// <summary>Counts the cells of a run's statistics. It fails if no flip-flop is left.</summary>
    public static Check Count(HdlRun run, ToolResult result, string file)
    {
        Resources cells = ReadCells(run, Encoding.UTF8.GetString(result.Data));
        if (result.Failure is not null || cells.FlipFlops == 0)
        {
            return Check.That(run.Name, false, result.Failure ?? $"{run.Description} left nothing of {file}");
        }

        Check check = Check.That(run.Name, true, $"{file} takes {cells} in {run.Description}");
        return check with { Measurements = [new Synthesis(file, cells)] };
    }

    private static Resources ReadCells(HdlRun run, string statistics)
    {
        // Yosys 0.23 does not always write valid JSON here. The last table is the whole design's.
        string table = statistics.Split("num_cells_by_type") is [_, .., var last] ? last : "";
        Resources total = default;
        foreach (Match entry in CellCount().Matches(table))
        {
            string type = entry.Groups["type"].Value;
            int count = int.Parse(entry.Groups["count"].Value, CultureInfo.InvariantCulture);
            Resources each = run
                .Cells.FirstOrDefault(kind => type.StartsWith(kind.Prefix, StringComparison.Ordinal))
                .Counts;
            total += each * count;
        }

        return total;
    }

    [GeneratedRegex("\"(?<type>[^\"]+)\": *(?<count>[0-9]{1,9})")]
    private static partial Regex CellCount();
}
