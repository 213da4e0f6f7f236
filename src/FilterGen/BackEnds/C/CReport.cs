using System.Text.Json.Nodes;
using FilterGen.BackEnds.Digital;
using FilterGen.Design.Requests;
using FilterGen.Reports;
using FilterGen.Verification;

namespace FilterGen.BackEnds.C;

/// <summary>What the reports say of a C target.</summary>
/// <param name="request">The filter that was asked for.</param>
/// <param name="figures">Its datapath.</param>
/// <param name="code">Its speed and size.</param>
internal sealed class CReport(FilterRequest request, DigitalFigures figures, CFigures code)
    : DigitalReport(request, figures)
{
    public override string Cost(ImmutableArray<Measurement> measured)
    {
        string noun = Figures.Multiplies == 1 ? "multiply" : "multiplies";
        string multiplies = Invariant($"{Figures.Multiplies} {noun}");
        return Line(code.SpeedPhrase(measured), code.FramesPhrase(measured), multiplies, code.MemoryPhrase(measured));
    }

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
