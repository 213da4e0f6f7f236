using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using FilterGen.Datapaths.Hardware;
using FilterGen.Numerics;
using FilterGen.Targets;

namespace FilterGen.Verification;

/// <summary>What a synthesiser made of a file.</summary>
internal sealed partial record Synthesis(string File, Resources Cells)
{
    /// <summary>Where a run leaves the output of Yosys's <c>stat -json</c>.</summary>
    public const string StatisticsFile = "cells.json";

    public static Check Count(ToolRun run, ToolResult result, string file)
    {
        // Yosys 0.23 does not always write valid JSON here. The last table is the whole design's.
        string table = Encoding.UTF8.GetString(result.Data).Split("num_cells_by_type") is [_, .., var last] ? last : "";
        Resources cells = default;
        foreach (Match cell in Cell().Matches(table))
        {
            Resources each = run.Cells.FirstOrDefault(kind => cell.Groups["type"].Value.StartsWith(kind.Prefix, StringComparison.Ordinal)).Counts;
            int count = int.Parse(cell.Groups["count"].Value, CultureInfo.InvariantCulture);
            cells += new Resources(each.Luts * count, each.FlipFlops * count, each.DspBlocks * count, each.RamBlocks * count);
        }

        return result.Failure is not null || cells.FlipFlops == 0
            ? Check.That(run.Name, false, result.Failure ?? $"{run.Description} left nothing of {file}")
            : Check.That(run.Name, true, $"{file} takes {cells} in {run.Description}") with { Synthesis = new(file, cells) };
    }

    /// <summary>Reads nextpnr's last figure, which is the one after routing.</summary>
    /// <param name="run">The run.</param>
    /// <param name="result">What it printed.</param>
    /// <param name="neededHz">The specification's clock; without one, the least that sustains the sample rate.</param>
    public static Check Route(ToolRun run, ToolResult result, double neededHz)
    {
        if (result.Failure is not null || Fastest().Matches(result.Output) is not [.., var last])
        {
            string? full = Use().Matches(result.Output).Where(use => int.Parse(use.Groups["share"].Value, CultureInfo.InvariantCulture) > 100)
                .Select(use => $"it does not fit the device: it takes {use.Groups["used"]} of the {use.Groups["all"]} {use.Groups["kind"]}. Try architecture = \"serial\", or a larger device.").FirstOrDefault();
            return Check.That(run.Name, false, full ?? result.Failure ?? $"{run.Description} gave no frequency");
        }

        double hertz = 1e6 * double.Parse(last.Groups["megahertz"].Value, CultureInfo.InvariantCulture);
        string remedy = hertz >= neededHz ? "" : ". Lower the clock, or use another architecture or a faster device.";
        return Check.That(run.Name, hertz >= neededHz, $"it runs at up to {Quantity.Hertz(hertz)} in {run.Description}, and needs {Quantity.Hertz(neededHz)}{remedy}") with { FastestHz = hertz };
    }

    [GeneratedRegex("\"(?<type>[^\"]+)\": *(?<count>[0-9]{1,9})")]
    private static partial Regex Cell();

    [GeneratedRegex(@"Max frequency for clock.*?: (?<megahertz>[0-9]+\.[0-9]+) MHz")]
    private static partial Regex Fastest();

    [GeneratedRegex(@"(?<kind>\w+): *(?<used>[0-9]+)/ *(?<all>[0-9]+) +(?<share>[0-9]{1,9})%")]
    private static partial Regex Use();
}
