using System.Text.Json.Nodes;
using FilterGen.BackEnds.Spice.Common;
using FilterGen.Circuits.Netlists;
using FilterGen.Circuits.TwoPorts;
using FilterGen.Design.Fractional;
using FilterGen.Reports;
using FilterGen.Reports.Charts;
using FilterGen.Reports.Designs;
using FilterGen.Verification;

namespace FilterGen.BackEnds.Spice.TwoPorts;

/// <summary>What the reports say of the circuit for a line or a fractional section.</summary>
internal sealed class TwoPortReport(TwoPortCircuit circuit, TwoPortAnalysis analysis) : CircuitReport
{
    public override string Accuracy => Line($"within {analysis.Error}", FidelityPhrase);

    protected override Ends Ends => circuit.Goal.Port.Ends;

    protected override string Topology => circuit.Topology;

    protected override double FidelityDb => analysis.FidelityDb;

    public override IEnumerable<Overlay> Overlays(string targetName)
    {
        TwoPortGoal goal = circuit.Goal;
        var curve = new Curve(targetName, circuit.Response);
        return [new Overlay(goal.Exact, curve) { Fit = (goal.Band, goal.ToleranceDb) }];
    }

    public override string Cost(ImmutableArray<Measurement> measured) => circuit.Summary;

    public override PageDetails Details(string filterName, string id)
    {
        IEnumerable<TwoPortPartView> parts = circuit.Parts.Select(TwoPortPartView.Of);
        return new PageDetails
        {
            Parts = [.. parts.Select(part => new[] { part.Name, part.Text, part.From, part.To })],
        };
    }

    protected override void AddApproximation(JsonObject json)
    {
        json["cells"] = circuit.CellCount;
        json["fit"] = IrrationalJson.Error(analysis.Error, circuit.Goal.Band);
    }

    protected override IEnumerable<JsonObject> Elements()
    {
        if (circuit.Ltra is { } line)
        {
            yield return ElementJson(line, "line", line.Metres);
        }

        foreach (PassivePart part in circuit.Parts)
        {
            yield return ElementJson(part, part.Noun, part.Value);
        }
    }
}
