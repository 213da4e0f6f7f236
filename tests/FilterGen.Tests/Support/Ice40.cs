using System.Globalization;
using System.Text.RegularExpressions;

namespace FilterGen.Tests.Support;

internal static class Ice40
{
    /// <summary>The logic cells that nextpnr packs a built core into, with nothing around it.</summary>
    public static int PackedCells(Workspace work, string target)
    {
        bool isUltraPlus = target == "ice40-up5k";
        string script = $"read_verilog out/{target}/spec.v; synth_ice40 {(isUltraPlus ? "-dsp" : "")} -json core.json";
        string[] device = isUltraPlus ? ["--up5k", "--package", "sg48"] : ["--hx8k", "--package", "ct256"];
        Outside.Run(work[""], "yosys", "-q", "-p", script);
        Outside.Run(work[""], "nextpnr-ice40", [.. device, "--json", "core.json", "--pack-only", "--log", "pack.log"]);

        Match cells = Regex.Match(File.ReadAllText(work["pack.log"]), @"ICESTORM_LC: *(\d+)");
        return int.Parse(cells.Groups[1].Value, CultureInfo.InvariantCulture);
    }
}
