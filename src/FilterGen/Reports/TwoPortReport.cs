using System.Text.Json.Nodes;
using FilterGen.Circuits;
using FilterGen.Circuits.TwoPorts;
using FilterGen.Verification;

namespace FilterGen.Reports;

/// <summary>What the reports say of the circuit for a line or a fractional section.</summary>
internal sealed class TwoPortReport(TwoPortCircuit circuit) : BackEndReport
{
    public TwoPortCircuit Circuit => circuit;

    public override string Accuracy =>
        Line($"within {circuit.Error}", $"fidelity {CircuitFidelity.Text(circuit.FidelityDb)}");

    public override string Cost(ImmutableArray<Measurement> measured) => circuit.Summary;

    public override void AddJson(JsonObject json, ImmutableArray<Measurement> measured) =>
        IrrationalJson.AddCircuit(json, circuit);

    public override PageDetails Details(string filterName, string id) =>
        new() { Parts = [.. circuit.Parts.Select(part => new[] { part.Name, part.Text, part.From, part.To })] };
}
