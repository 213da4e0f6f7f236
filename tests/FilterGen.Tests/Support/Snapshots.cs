using System.Runtime.CompilerServices;
using FilterGen.Reports.Charts;

namespace FilterGen.Tests.Support;

internal static class Snapshots
{
    /// <summary>A changed snapshot fails its test, and opens no window.</summary>
    [ModuleInitializer]
    public static void Configure() => DiffEngine.DiffRunner.Disabled = true;

    /// <summary>Charts in two columns, as one picture for the manual.</summary>
    public static string Sheet(Chart[] charts)
    {
        IEnumerable<string> panels = charts.Select(
            (chart, i) =>
                Invariant($"<g transform=\"translate({560 * (i % 2)} ")
                + Invariant($"{380 * (i / 2)})\">{chart.ToSvg(Invariant($"plot{i}"))}</g>")
        );
        int height = 380 * charts.Length / 2;
        return Invariant($"<svg xmlns=\"http://www.w3.org/2000/svg\" viewBox=\"0 0 1120 {height}\"><rect ")
            + Invariant($"width=\"1120\" height=\"{height}\" fill=\"white\"/>\n{string.Join('\n', panels)}\n</svg>");
    }
}
