using System.Globalization;
using System.Text.RegularExpressions;
using FilterGen.Numerics;
using FilterGen.Targets;
using FilterGen.Verification;

namespace FilterGen.BackEnds.Hdl.Checks;

/// <summary>Reads what nextpnr prints: whether a core reaches its clock, and the cells that it packs into.</summary>
internal static partial class Routing
{
    private const string LogicCell = "ICESTORM_LC";

    /// <summary>Reads nextpnr's last figure, which is the one after routing.</summary>
    /// <param name="run">The run.</param>
    /// <param name="result">What it printed.</param>
    /// <param name="neededHz">The specification's clock; without one, the least that sustains the sample rate.</param>
    public static Check Judge(ToolRun run, ToolResult result, double neededHz)
    {
        if (result.Failure is not null || FrequencyLine().Matches(result.Output) is not [.., var last])
        {
            string cause = DescribeOverflow(run, result) ?? result.Failure ?? $"{run.Description} gave no frequency";
            return Check.That(run.Name, false, cause);
        }

        double hertz = 1e6 * double.Parse(last.Groups["megahertz"].Value, CultureInfo.InvariantCulture);
        bool isFastEnough = hertz >= neededHz;
        string remedy = isFastEnough ? "" : ". Lower the clock, or use another architecture or a faster device.";
        string detail =
            $"it runs at up to {Quantity.Hertz(hertz)} in {run.Description}, "
            + $"and needs {Quantity.Hertz(neededHz)}{remedy}";
        return Check.That(run.Name, isFastEnough, detail) with { Measurements = [new RoutedClock(hertz)] };
    }

    /// <summary>Reads the packer's count of logic cells; null if it printed none.</summary>
    public static PackedCells? LogicCells(ToolResult packing)
    {
        Match? line = UsageLine().Matches(packing.Output).LastOrDefault(use => use.Groups["kind"].Value == LogicCell);
        return line is null ? null : new(Number(line, "used"));
    }

    /// <summary>Names the first resource that the device has too few of; null if there is none.</summary>
    private static string? DescribeOverflow(ToolRun run, ToolResult result)
    {
        Match? line = UsageLine()
            .Matches(result.Output)
            .FirstOrDefault(use => Number(use, "used") > Number(use, "all"));
        return line is null
            ? null
            : $"it does not fit the device: it takes {line.Groups["used"]} of the {line.Groups["all"]} "
                + $"{line.Groups["kind"]} in {run.Description}";
    }

    private static int Number(Match use, string group) =>
        int.Parse(use.Groups[group].Value, CultureInfo.InvariantCulture);

    [GeneratedRegex(@"Max frequency for clock.*?: (?<megahertz>[0-9]+\.[0-9]+) MHz")]
    private static partial Regex FrequencyLine();

    [GeneratedRegex(@"(?<kind>\w+): *(?<used>[0-9]{1,9})/ *(?<all>[0-9]{1,9}) +[0-9]+%")]
    private static partial Regex UsageLine();
}
