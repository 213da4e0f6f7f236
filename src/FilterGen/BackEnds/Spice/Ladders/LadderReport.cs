using System.Text.Json.Nodes;
using FilterGen.BackEnds.Spice.Common;
using FilterGen.Circuits;
using FilterGen.Circuits.Ladders;
using FilterGen.Circuits.Netlists;
using FilterGen.Circuits.Parts;
using FilterGen.Design.Fractional;
using FilterGen.Emit;
using FilterGen.Numerics;
using FilterGen.Reports;
using FilterGen.Reports.Charts;
using FilterGen.Reports.Designs;
using FilterGen.Verification;

namespace FilterGen.BackEnds.Spice.Ladders;

/// <summary>What the reports say of an LC ladder.</summary>
/// <param name="circuit">The ladder.</param>
/// <param name="analysis">What simulation shows of it.</param>
/// <param name="batch">Its yield; null if the parts have no tolerance.</param>
internal sealed class LadderReport(LadderCircuit circuit, LadderAnalysis analysis, Yield? batch) : CircuitReport
{
    private readonly WiredLadder _wired = circuit.Wired;

    public override string Accuracy
    {
        get
        {
            double least = analysis.MinInsertionLossDb;
            double most = analysis.MaxInsertionLossDb;
            return Line(
                FidelityPhrase,
                _wired.Losses == Losses.None ? null : Invariant($"insertion loss {least:0.00} to {most:0.00} dB"),
                analysis.ReturnLossDb is { } returnLoss ? Invariant($"return loss {returnLoss:0.0} dB") : null,
                batch is null ? null : YieldPhrase(batch)
            );
        }
    }

    protected override Ends Ends => new(_wired.SourceOhms, _wired.LoadOhms);

    protected override string Topology => circuit.Options.Topology.ToString().ToLowerInvariant();

    protected override double FidelityDb => analysis.FidelityDb;

    private int Order => circuit.Design.Prototype.Characteristic.Order;

    public override IEnumerable<Overlay> Overlays(string targetName)
    {
        var curve = new Curve(targetName, circuit.Simulator, circuit.OffsetDb)
        {
            LossDb = circuit.Options.HasLosses ? analysis.SharedLossDb : 0,
            MaskShiftDb = analysis.MaskShiftDb,
        };
        yield return new Overlay(circuit.Design, curve)
        {
            PlotGroup = LadderPlotGroup.Of(circuit.Design, analysis.MaskShiftDb),

            // A circuit's time response is slow to compute, and an ideal ladder's is the design's.
            ShowsTimeResponse = !circuit.Options.IsIdeal,
        };
    }

    public override string Cost(ImmutableArray<Measurement> measured) =>
        Line(
            Invariant($"order {Order}"),
            Quantity.Count(_wired.Parts.Length, "part"),
            circuit.Options.Series?.Name,
            Ends.ToString()
        );

    public override PageDetails Details(string filterName, string id)
    {
        var drawing = new { Name = filterName, Schematic = SchematicLayout.Draw(_wired) };
        var view = new
        {
            Schematic = Templates.Render("circuit/schematic.sbn", drawing),
            Remarks = string.Join(' ', LadderText.RealParts(circuit)),
            Share = Quantity.Rounded(batch?.Share ?? 0),
            Yield = batch is null ? null : YieldSentence(batch),
            Parts = _wired.Parts.Zip(analysis.Sensitivities, PartRow).ToArray(),
            Plots = HtmlReport.Figures(InputPlots.Of(circuit, analysis), $"{id}-"),
        };
        return new PageDetails { Circuit = view };
    }

    protected override void AddOrder(JsonObject json) => json["order"] = Order;

    protected override void AddApproximation(JsonObject json) => json["flat_gain_db"] = circuit.OffsetDb;

    protected override void AddPerformance(JsonObject json)
    {
        json["insertion_loss_db"] = analysis.MinInsertionLossDb;
        json["passband_variation_db"] = analysis.MaxInsertionLossDb - analysis.MinInsertionLossDb;
        json["return_loss_db"] = analysis.ReturnLossDb;
        json["design"] = PrototypeJson.Analog(circuit.Filter, circuit.Design);
        if (batch is not null)
        {
            json["yield"] = batch.Share;
            json["trials"] = batch.Trials;
            json["part_tolerance"] = batch.Tolerance;
        }
    }

    protected override IEnumerable<JsonObject> Elements()
    {
        IEnumerable<Placement> placements = _wired.Arms.SelectMany(
            (parts, arm) => parts.Select(_ => _wired.Ladder.PlacementOf(arm))
        );
        foreach (var (part, placement, sensitivity) in _wired.Parts.Zip(placements, analysis.Sensitivities))
        {
            JsonObject json = ElementJson(part, part.Noun, part.Value);
            json.Insert(json.IndexOf("nodes"), "arm", placement.ToString().ToLowerInvariant());
            json["loss_ohm"] = part.SeriesOhms;
            json["passband_db_per_percent"] = sensitivity.PassbandDb;
            json["stopband_db_per_percent"] = sensitivity.StopbandDb;
            yield return json;
        }
    }

    /// <summary>The percentage is rounded down, so that 100% means that every trial passed.</summary>
    private static string YieldPhrase(Yield batch)
    {
        double percent = Math.Floor(1000.0 * batch.Passes / batch.Trials) / 10;
        return Invariant($"yield {percent:0.0}% with {Quantity.Rounded(100 * batch.Tolerance)}% parts");
    }

    private static string[] PartRow(ReactivePart part, Sensitivity sensitivity) =>
        [
            part.Name,
            Quantity.WithUnit(part.Value, part.Unit),
            part.From,
            part.To,
            part.SeriesOhms > 0 ? Quantity.WithUnit(part.SeriesOhms, "ohm", 3) : "none",
            Invariant($"{sensitivity.PassbandDb:0.000}"),
            Invariant($"{sensitivity.StopbandDb:0.000}"),
        ];

    private string YieldSentence(Yield batch)
    {
        string limit = circuit.Filter.Mask is null
            ? $"within {Quantity.Decibels(circuit.ToleranceDb)} of this passband"
            : "the mask";
        return Invariant($"{batch.Passes} of {Quantity.Count(batch.Trials, "circuit")} keep {limit}, ")
            + $"with each part drawn evenly from within {Quantity.Rounded(100 * batch.Tolerance)}% of its value.";
    }
}
