using System.Text.Json.Nodes;
using FilterGen.BackEnds.C.Checks;
using FilterGen.BackEnds.Digital;
using FilterGen.Design.Requests;
using FilterGen.Verification;

namespace FilterGen.BackEnds.C;

/// <summary>What the reports say of a C target.</summary>
/// <param name="request">The filter that was asked for.</param>
/// <param name="figures">Its datapath.</param>
/// <param name="estimate">The cost of a sample that the target's own prices predict.</param>
/// <param name="isCycles">Whether that counts cycles, not instructions.</param>
internal sealed class CReport(FilterRequest request, DigitalFigures figures, double estimate, bool isCycles)
    : DigitalReport(request, figures)
{
    public override string Cost(ImmutableArray<Measurement> measured)
    {
        Footprint? footprint = measured.OfType<Footprint>().FirstOrDefault();
        string speed = footprint is { PerSample: { } count }
            ? Invariant($"{count} {Footprint.Noun(footprint.IsCycles)} a sample")
            : Invariant($"an estimated {estimate:0} {Footprint.Noun(isCycles)} a sample");
        string noun = Figures.Multiplies == 1 ? "multiply" : "multiplies";
        string multiplies = Invariant($"{Figures.Multiplies} {noun}");
        string? memory = footprint is { FlashBytes: { } flash }
            ? Invariant($"{flash} bytes of flash and {footprint.RamBytes} of RAM")
            : null;
        return Line(speed, multiplies, memory);
    }

    public override void AddJson(JsonObject json, ImmutableArray<Measurement> measured)
    {
        base.AddJson(json, measured);
        json[$"estimated_{Footprint.Noun(isCycles)}_per_sample"] = estimate;

        Footprint? footprint = measured.OfType<Footprint>().FirstOrDefault();
        if (footprint is { PerSample: { } count })
        {
            json[$"{Footprint.Noun(footprint.IsCycles)}_per_sample"] = count;
        }

        if (footprint is { FlashBytes: { } flash })
        {
            json["flash_bytes"] = flash;
            json["ram_bytes"] = footprint.RamBytes;
            json["state_bytes"] = footprint.StateBytes;
            json["stack_bytes"] = footprint.StackBytes;
        }
    }
}
