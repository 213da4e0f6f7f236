using System.Text.Json.Nodes;
using FilterGen.BackEnds.Spice.Views;
using FilterGen.Circuits;
using FilterGen.Design.Iir;
using FilterGen.Emit;
using FilterGen.Numerics;
using FilterGen.Reports;
using FilterGen.Verification;

namespace FilterGen.BackEnds.Spice;

/// <summary>What the reports say of an LC ladder.</summary>
internal sealed class LadderReport(PrototypeFilter request, Circuit circuit) : BackEndReport
{
    private readonly Netlist _netlist = circuit.Netlist;

    // A circuit's time response is slow to compute, and an ideal ladder's is the design's.
    public override IEnumerable<Overlay> Overlays(string targetName) =>
        [
            new(circuit.Design, CircuitPlots.CurveOf(targetName, circuit))
            {
                PlotGroup = CircuitPlots.Backdrop(circuit),
                ShowsTimeResponse = !circuit.Options.IsIdeal,
            },
        ];

    public override string Accuracy
    {
        get
        {
            (double least, double most) = circuit.InsertionLossDb;
            return Line(
                $"fidelity {CircuitFidelity.Text(circuit.FidelityDb)}",
                _netlist.Losses == default ? null : Invariant($"insertion loss {least:0.00} to {most:0.00} dB"),
                circuit.ReturnLossDb is { } returnLoss ? Invariant($"return loss {returnLoss:0.0} dB") : null,
                circuit.Yield is { } yield ? YieldPhrase(yield) : null
            );
        }
    }

    private int Order => circuit.Design.Prototype.Characteristic.Order;

    public override string Cost(ImmutableArray<Measurement> measured) =>
        Line(
            Invariant($"order {Order}"),
            Quantity.Count(_netlist.Elements.Length, "part"),
            circuit.Options.Series?.Name,
            _netlist.Ends
        );

    public override void AddJson(JsonObject json, ImmutableArray<Measurement> measured)
    {
        json["order"] = Order;
        json["source_ohm"] = _netlist.SourceOhms;
        json["load_ohm"] = double.IsFinite(_netlist.LoadOhms) ? _netlist.LoadOhms : null;
        json["topology"] = circuit.Options.Topology.ToString().ToLowerInvariant();
        json["flat_gain_db"] = circuit.OffsetDb;
        json["fidelity_db"] = circuit.FidelityDb;
        json["insertion_loss_db"] = circuit.InsertionLossDb.Least;
        json["passband_variation_db"] = circuit.InsertionLossDb.Most - circuit.InsertionLossDb.Least;
        json["return_loss_db"] = circuit.ReturnLossDb;
        json["design"] = DesignJson.Analog(request, circuit.Design);
        if (circuit.Yield is { } yield)
        {
            json["yield"] = yield.Share;
            json["trials"] = yield.Trials;
            json["part_tolerance"] = yield.Tolerance;
        }

        json["elements"] = new JsonArray([.. _netlist.Elements.Zip(circuit.Sensitivities, ElementJson)]);
    }

    public override PageDetails Details(string filterName, string id)
    {
        var drawing = new { Name = filterName, Schematic = new Schematic(_netlist) };
        var view = new
        {
            Schematic = Templates.Render("circuit/schematic.sbn", drawing),
            Remarks = string.Join(' ', CircuitHeader.Parts(circuit)),
            Share = Quantity.Rounded(circuit.Yield?.Share ?? 0),
            Yield = circuit.Yield is { } yield ? YieldSentence(yield) : null,
            Parts = _netlist.Elements.Zip(circuit.Sensitivities, ElementRow).ToArray(),
            Plots = HtmlReport.Figures(CircuitPlots.Of(circuit, request.Mask), $"{id}-"),
        };
        return new() { Circuit = view };
    }

    /// <summary>Rounded down, so that 100% means that every trial passed.</summary>
    private static string YieldPhrase(Yield yield)
    {
        double percent = Math.Floor(1000.0 * yield.Passes / yield.Trials) / 10;
        return Invariant($"yield {percent:0.0}% with {Quantity.Rounded(100 * yield.Tolerance)}% parts");
    }

    private static string[] ElementRow(Element element, Sensitivity sensitivity) =>
        [
            element.Name,
            Quantity.WithUnit(element.Value, element.Unit),
            element.From,
            element.To,
            element.Ohms > 0 ? Quantity.WithUnit(element.Ohms, "ohm", 3) : "none",
            Invariant($"{sensitivity.PassbandDb:0.000}"),
            Invariant($"{sensitivity.StopbandDb:0.000}"),
        ];

    private JsonObject ElementJson(Element element, Sensitivity sensitivity) =>
        new()
        {
            ["name"] = element.Name,
            ["kind"] = element.Kind.ToString().ToLowerInvariant(),
            ["value"] = element.Value,
            ["arm"] = _netlist.Ladder.PlacementOf(element.Arm).ToString().ToLowerInvariant(),
            ["nodes"] = JsonReport.Texts([element.From, element.To]),
            ["loss_ohm"] = element.Ohms,
            ["passband_db_per_percent"] = sensitivity.PassbandDb,
            ["stopband_db_per_percent"] = sensitivity.StopbandDb,
        };

    private string YieldSentence(Yield yield)
    {
        string limit = request.Mask is null
            ? $"within {Quantity.Decibels(circuit.ToleranceDb)} of this passband"
            : "the mask";
        return Invariant($"{yield.Passes} of {Quantity.Count(yield.Trials, "circuit")} keep {limit}, ")
            + $"with each part drawn evenly from within {Quantity.Rounded(100 * yield.Tolerance)}% of its value.";
    }
}
