using System.Text.Json.Nodes;
using FilterGen.Design.Requests;
using FilterGen.Reports;
using FilterGen.Verification;

namespace FilterGen.BackEnds.Digital.Multirate;

/// <summary>What the reports say of a chain with changes of rate, whether it is built as C or as HDL.</summary>
internal abstract class MultirateReport(FilterRequest request, MultirateFigures figures) : BackEndReport
{
    public MultirateFigures Figures => figures;

    public override string Accuracy => $"fidelity {figures.Datapath.Fidelity}";

    public override void AddJson(JsonObject json, ImmutableArray<Measurement> measured) =>
        json["structure"] = request.FamilyKey;

    public override PageDetails Details(string filterName, string id) => new();
}
