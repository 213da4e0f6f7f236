using System.Text.Json.Nodes;
using FilterGen.BackEnds.Digital.Multirate;
using FilterGen.Design.Requests;
using FilterGen.Reports;
using FilterGen.Verification;

namespace FilterGen.BackEnds.C;

/// <summary>What the reports say of a C target where the sample rate changes.</summary>
/// <param name="request">The filter that was asked for.</param>
/// <param name="figures">Its kernels.</param>
/// <param name="code">Its speed, for each sample at the higher rate, and its size.</param>
internal sealed class CRateReport(FilterRequest request, MultirateFigures figures, CFigures code)
    : MultirateReport(request, figures)
{
    public override string Cost(ImmutableArray<Measurement> measured) =>
        Line(
            $"{code.SpeedPhrase(measured)} at the higher rate",
            code.FramesPhrase(measured),
            code.MemoryPhrase(measured)
        );

    public override void AddJson(JsonObject json, ImmutableArray<Measurement> measured)
    {
        base.AddJson(json, measured);
        code.AddJson(json, measured);
    }

    public override PageDetails Details(string filterName, string id) =>
        base.Details(filterName, id) with
        {
            Channels = code.Channels,
        };
}
