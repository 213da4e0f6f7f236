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
        if (result.Failure is not null || Fastest().Matches(result.Output) is not [.., var last])
        {
            string? full = Use()
                .Matches(result.Output)
                .Where(use => Number(use, "used") > Number(use, "all"))
                .Select(use =>
                    $"it does not fit the device: it takes {use.Groups["used"]} of the {use.Groups["all"]} "
                    + $"{use.Groups["kind"]} in {run.Description}"
                )
                .FirstOrDefault();
            return Check.That(run.Name, false, full ?? result.Failure ?? $"{run.Description} gave no frequency");
        }

        double hertz = 1e6 * double.Parse(last.Groups["megahertz"].Value, CultureInfo.InvariantCulture);
        string remedy = hertz >= neededHz ? "" : ". Lower the clock, or use another architecture or a faster device.";
        return Check.That(
            run.Name,
            hertz >= neededHz,
            $"it runs at up to {Quantity.Hertz(hertz)} in {run.Description}, "
                + $"and needs {Quantity.Hertz(neededHz)}{remedy}"
        ) with
        {
            Measurements = [new RoutedClock(hertz)],
        };
    }

    /// <summary>Null if the packer printed no count.</summary>
    public static PackedCells? LogicCells(ToolResult packing) =>
        Use().Matches(packing.Output).LastOrDefault(use => use.Groups["kind"].Value == LogicCell) is { } cells
            ? new(Number(cells, "used"))
            : null;

    private static int Number(Match use, string group) =>
        int.Parse(use.Groups[group].Value, CultureInfo.InvariantCulture);

    [GeneratedRegex(@"Max frequency for clock.*?: (?<megahertz>[0-9]+\.[0-9]+) MHz")]
    private static partial Regex Fastest();

    [GeneratedRegex(@"(?<kind>\w+): *(?<used>[0-9]{1,9})/ *(?<all>[0-9]{1,9}) +[0-9]+%")]
    private static partial Regex Use();
}
