using System.Text.Json.Nodes;
using FilterGen.Circuits;
using FilterGen.Circuits.TwoPorts;
using FilterGen.Reports;
using FilterGen.Verification;

namespace FilterGen.BackEnds.Spice;

/// <summary>What the reports say of the circuit for a line or a fractional section.</summary>
internal sealed class TwoPortReport(TwoPortCircuit circuit) : BackEndReport
{
    public override IEnumerable<Overlay> Overlays(string targetName) =>
        [
            new(circuit.Goal.Exact, new Curve(targetName, circuit.Simulator))
            {
                Fit = (circuit.Goal.Band, circuit.Goal.ToleranceDb),
            },
        ];

    public override string Accuracy =>
        Line($"within {circuit.Error}", $"fidelity {CircuitFidelity.Text(circuit.FidelityDb)}");

    public override string Cost(ImmutableArray<Measurement> measured) => circuit.Summary;

    public override void AddJson(JsonObject json, ImmutableArray<Measurement> measured) => AddCircuit(json, circuit);

    public override PageDetails Details(string filterName, string id) =>
        new() { Parts = [.. circuit.Parts.Select(part => new[] { part.Name, part.Text, part.From, part.To })] };

    private static void AddCircuit(JsonObject json, TwoPortCircuit circuit)
    {
        json["source_ohm"] = IrrationalJson.Finite(circuit.Goal.Port.Ends.SourceOhms);
        json["load_ohm"] = IrrationalJson.Finite(circuit.Goal.Port.Ends.LoadOhms);
        json["topology"] = circuit.Topology;
        json["cells"] = (circuit as LineLadder)?.Cells;
        json["fit"] = IrrationalJson.Error(circuit.Error, circuit.Goal.Band);
        json["fidelity_db"] = circuit.FidelityDb;
        json["elements"] = new JsonArray([
            .. circuit is LossyLine line
                ? [Element("O1", "line", line.Line.Metres, "in", "out")]
                : Array.Empty<JsonObject>(),
            .. circuit.Parts.Select(part => Element(part.Name, part.Kind, part.Value, part.From, part.To)),
        ]);
    }

    private static JsonObject Element(string name, string kind, double value, string from, string to) =>
        new()
        {
            ["name"] = name,
            ["kind"] = kind,
            ["value"] = value,
            ["nodes"] = new JsonArray(from, to),
        };
}
