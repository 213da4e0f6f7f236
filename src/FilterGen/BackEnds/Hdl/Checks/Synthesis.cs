using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using FilterGen.BackEnds.Hdl.Cores;
using FilterGen.Verification;

namespace FilterGen.BackEnds.Hdl.Checks;

/// <summary>What a synthesiser made of a file.</summary>
internal sealed partial record Synthesis(string File, Resources Cells) : Measurement
{
    /// <summary>Where a run leaves the output of Yosys's <c>stat -json</c>.</summary>
    public const string StatisticsFile = "cells.json";

    public static Check Count(HdlRun run, ToolResult result, string file)
    {
        // Yosys 0.23 does not always write valid JSON here. The last table is the whole design's.
        string table = Encoding.UTF8.GetString(result.Data).Split("num_cells_by_type") is [_, .., var last] ? last : "";
        Resources cells = default;
        foreach (Match cell in Cell().Matches(table))
        {
            Resources each = run
                .Cells.FirstOrDefault(kind =>
                    cell.Groups["type"].Value.StartsWith(kind.Prefix, StringComparison.Ordinal)
                )
                .Counts;
            int count = int.Parse(cell.Groups["count"].Value, CultureInfo.InvariantCulture);
            cells += new Resources(
                each.Luts * count,
                each.FlipFlops * count,
                each.DspBlocks * count,
                each.RamBlocks * count
            );
        }

        return result.Failure is not null || cells.FlipFlops == 0
            ? Check.That(run.Name, false, result.Failure ?? $"{run.Description} left nothing of {file}")
            : Check.That(run.Name, true, $"{file} takes {cells} in {run.Description}") with
            {
                Measurements = [new Synthesis(file, cells)],
            };
    }

    [GeneratedRegex("\"(?<type>[^\"]+)\": *(?<count>[0-9]{1,9})")]
    private static partial Regex Cell();
}
