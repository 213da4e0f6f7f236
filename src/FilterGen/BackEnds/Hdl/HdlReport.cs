using System.Text.Json.Nodes;
using FilterGen.BackEnds.Digital;
using FilterGen.BackEnds.Hdl.Cores;
using FilterGen.Design.Requests;
using FilterGen.Verification;

namespace FilterGen.BackEnds.Hdl;

/// <summary>What the reports say of an HDL target.</summary>
/// <param name="request">The filter that was asked for.</param>
/// <param name="figures">Its datapath.</param>
/// <param name="estimate">The core, with its predicted size and speed.</param>
/// <param name="folder">Where its files are, inside the output folder.</param>
internal sealed class HdlReport(FilterRequest request, DigitalFigures figures, CoreEstimate estimate, string folder)
    : DigitalReport(request, figures)
{
    private readonly CoreSummary _summary = new(estimate, folder, "a sample");

    protected override int StateBits => estimate.Core is PipelinedCore pipelined ? pipelined.StateBits : base.StateBits;

    public override string Cost(ImmutableArray<Measurement> measured) => _summary.Cost(measured);

    public override void AddJson(JsonObject json, ImmutableArray<Measurement> measured)
    {
        base.AddJson(json, measured);
        _summary.AddJson(json, measured);
    }
}
