using System.Text.Json.Nodes;
using FilterGen.BackEnds.Digital.Multirate;
using FilterGen.BackEnds.Hdl.Cores;
using FilterGen.Design.Requests;
using FilterGen.Verification;

namespace FilterGen.BackEnds.Hdl;

/// <summary>What the reports say of an HDL target with changes of rate.</summary>
/// <param name="request">The filter that was asked for.</param>
/// <param name="figures">Its chain.</param>
/// <param name="estimate">The core, with its predicted size and speed.</param>
/// <param name="folder">Where its files are, inside the output folder.</param>
internal sealed class RateReport(FilterRequest request, MultirateFigures figures, CoreEstimate estimate, string folder)
    : MultirateReport(request, figures)
{
    private readonly CoreSummary _summary = new(estimate, folder, "an input");

    public override string Cost(ImmutableArray<Measurement> measured) => _summary.Cost(measured);

    public override void AddJson(JsonObject json, ImmutableArray<Measurement> measured)
    {
        base.AddJson(json, measured);
        _summary.AddJson(json, measured);
    }
}
