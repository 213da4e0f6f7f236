using System.Text.Json.Nodes;
using FilterGen.BackEnds.Digital;
using FilterGen.BackEnds.Hdl.Checks;
using FilterGen.BackEnds.Hdl.Cores;
using FilterGen.Design.Requests;
using FilterGen.Numerics;
using FilterGen.Verification;

namespace FilterGen.BackEnds.Hdl;

/// <summary>What the reports say of an HDL target.</summary>
/// <param name="request">The filter that was asked for.</param>
/// <param name="figures">Its datapath.</param>
/// <param name="core">The hardware.</param>
/// <param name="folder">Where its files are, inside the output folder.</param>
internal sealed class HdlReport(FilterRequest request, DigitalFigures figures, Core core, string folder)
    : DigitalReport(request, figures)
{
    protected override int StateBits => (core as PipelinedCore)?.StateBits ?? base.StateBits;

    private Resources EstimatedArea => core.Utilisation?.Area ?? core.Area;

    public override string Cost(ImmutableArray<Measurement> measured)
    {
        var tools = HdlMeasurements.From(measured);
        string size = tools.Synthesis is { } synthesis
            ? Size(tools.LogicCells, synthesis.Cells)
            : $"an estimated {Size(core.Utilisation?.PackedCells, EstimatedArea)}";
        return Line(
            core.Key,
            size,
            tools.FastestHz is { } hertz ? Invariant($"{hertz / 1e6:0.0} MHz") : null,
            core.Interval > 1 ? Invariant($"{core.Interval} clocks a sample") : null,
            Invariant($"latency {core.Latency} clocks")
        );
    }

    public override void AddJson(JsonObject json, ImmutableArray<Measurement> measured)
    {
        base.AddJson(json, measured);
        AddEstimates(json);
        AddMeasurements(json, HdlMeasurements.From(measured));
    }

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
        json["architecture"] = core.Key;
        json["latency_clocks"] = core.Latency;
        json["clocks_per_sample"] = core.Interval;
        AddArea(json, "estimated_", EstimatedArea);
        json["estimated_fmax_mhz"] = core.Costs.Device is null ? null : Math.Round(core.FastestHz / 1e6);
        if (core.Utilisation?.PackedCells is { } cells)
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
