using System.Text.Json.Nodes;
using FilterGen.Verification;

namespace FilterGen.Reports;

/// <summary>The report of a target that was refused.</summary>
internal sealed class RefusedReport : BackEndReport
{
    public override string Accuracy => "";

    public override string Cost(ImmutableArray<Measurement> measured) => "not built";

    public override void AddJson(JsonObject json, ImmutableArray<Measurement> measured) { }

    public override PageDetails Details(string filterName, string id) => new();
}
