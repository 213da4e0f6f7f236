using System.Text.Json.Nodes;
using FilterGen.BackEnds.Hdl.Checks;
using FilterGen.BackEnds.Hdl.Cores;
using FilterGen.BackEnds.Hdl.Devices;
using FilterGen.Numerics;
using FilterGen.Verification;

namespace FilterGen.BackEnds.Hdl;

/// <summary>What the reports say of any core's size and speed.</summary>
/// <param name="estimate">The core, with its predicted size and speed.</param>
/// <param name="folder">Where its files are, inside the output folder.</param>
/// <param name="beat">What its clocks are counted for, such as "a sample".</param>
internal sealed class CoreSummary(CoreEstimate estimate, string folder, string beat)
{
    private readonly StreamCore _core = estimate.Core;

    private Resources EstimatedArea => estimate.Utilisation?.Area ?? estimate.Area;

    public string Cost(ImmutableArray<Measurement> measured)
    {
        var tools = HdlMeasurements.From(measured);
        string size = tools.Synthesis is { } synthesis
            ? Size(tools.LogicCells, synthesis.Cells)
            : $"an estimated {Size(estimate.Utilisation?.PackedCells, EstimatedArea)}";
        return Line(
            _core.Key,
            size,
            tools.FastestHz is { } hertz ? Invariant($"{hertz / 1e6:0.0} MHz") : null,
            _core.Interval > 1 ? Invariant($"{_core.Interval} clocks {beat}") : null,
            Invariant($"latency {_core.Latency} clocks")
        );
    }

    public void AddJson(JsonObject json, ImmutableArray<Measurement> measured)
    {
        AddEstimates(json);
        AddMeasurements(json, HdlMeasurements.From(measured));
    }

    private static string Line(params string?[] phrases) => string.Join(", ", phrases.OfType<string>());

    private static string Size(int? logicCells, Resources area) =>
        Line(logicCells is { } count ? Quantity.Count(count, "logic cell") : null, area.ToString());

    private static void AddArea(JsonObject json, string prefix, Resources area)
    {
        json[$"{prefix}luts"] = (long)area.Luts;
        json[$"{prefix}flip_flops"] = (long)area.FlipFlops;
        json[$"{prefix}dsp_blocks"] = area.DspBlocks;
        json[$"{prefix}ram_blocks"] = area.RamBlocks;
    }

    private void AddEstimates(JsonObject json)
    {
        json["architecture"] = _core.Key;
        json["latency_clocks"] = _core.Latency;
        json["clocks_per_sample"] = _core.Interval;
        AddArea(json, "estimated_", EstimatedArea);
        json["estimated_fmax_mhz"] = estimate.HasDevice ? Math.Round(estimate.FastestHz / 1e6) : null;
        if (estimate.Utilisation?.PackedCells is { } cells)
        {
            json["estimated_logic_cells"] = cells;
        }
    }

    private void AddMeasurements(JsonObject json, HdlMeasurements tools)
    {
        if (tools.LogicCells is { } cells)
        {
            json["logic_cells"] = cells;
        }

        if (tools.Synthesis is { } synthesis)
        {
            json["synthesised_file"] = $"{folder}/{synthesis.File}";
            AddArea(json, "", synthesis.Cells);
        }

        if (tools.FastestHz is { } hertz)
        {
            json["fmax_mhz"] = Math.Round(hertz / 1e6, 2);
        }
    }
}
