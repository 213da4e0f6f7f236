using System.Text.Json.Nodes;
using FilterGen.Circuits.Netlists;
using FilterGen.Circuits.Parts;
using FilterGen.Design.Fractional;
using FilterGen.Reports;
using FilterGen.Reports.Designs;
using FilterGen.Verification;

namespace FilterGen.BackEnds.Spice.Common;

/// <summary>The frame of every circuit's report: the keys that all have in report.json, and their order.</summary>
internal abstract class CircuitReport : BackEndReport
{
    /// <summary>The source and the load.</summary>
    protected abstract Ends Ends { get; }

    /// <summary>The circuit's form, as report.json spells it.</summary>
    protected abstract string Topology { get; }

    protected abstract double FidelityDb { get; }

    protected string FidelityPhrase => $"fidelity {CircuitFidelity.Text(FidelityDb)}";

    public sealed override void AddJson(JsonObject json, ImmutableArray<Measurement> measured)
    {
        AddOrder(json);
        json["source_ohm"] = IrrationalJson.Finite(Ends.SourceOhms);
        json["load_ohm"] = IrrationalJson.Finite(Ends.LoadOhms);
        json["topology"] = Topology;
        AddApproximation(json);
        json["fidelity_db"] = FidelityDb;
        AddPerformance(json);
        json["elements"] = new JsonArray([.. Elements()]);
    }

    /// <summary>The keys that every element has.</summary>
    protected static JsonObject ElementJson(Component component, string kind, double value) =>
        new()
        {
            ["name"] = component.Name,
            ["kind"] = kind,
            ["value"] = value,
            ["nodes"] = JsonReport.Texts(component.Nodes),
        };

    /// <summary>Adds the filter's order, if it has one.</summary>
    protected virtual void AddOrder(JsonObject json) { }

    /// <summary>Adds the keys that say how the circuit stands for its design.</summary>
    protected abstract void AddApproximation(JsonObject json);

    /// <summary>Adds any further results of its analysis.</summary>
    protected virtual void AddPerformance(JsonObject json) { }

    protected abstract IEnumerable<JsonObject> Elements();
}
