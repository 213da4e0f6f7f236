using System.Text.Json.Nodes;
using FilterGen.BackEnds.C.Checks;
using FilterGen.BackEnds.Digital;
using FilterGen.Design.Requests;
using FilterGen.Numerics;
using FilterGen.Reports;
using FilterGen.Verification;

namespace FilterGen.BackEnds.C;

/// <summary>What the reports say of a C target.</summary>
/// <param name="request">The filter that was asked for.</param>
/// <param name="figures">Its datapath.</param>
/// <param name="estimate">The cost of a sample that the target's own prices predict.</param>
/// <param name="isCycles">Whether that counts cycles, not instructions.</param>
/// <param name="channels">The channels of NAME_process_frames; null for no such function.</param>
internal sealed class CReport(
    FilterRequest request,
    DigitalFigures figures,
    double estimate,
    bool isCycles,
    int? channels
) : DigitalReport(request, figures)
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
            ? Invariant($"{flash} bytes of flash and {footprint.RamBytes(channels ?? 1)} of RAM")
            : null;
        return Line(speed, FramesPhrase(measured), multiplies, memory);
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

        if (channels is not null)
        {
            json["channels"] = channels;
        }

        if (footprint is not null && measured.OfType<FrameCost>().FirstOrDefault() is { } frames)
        {
            json[$"{Footprint.Noun(footprint.IsCycles)}_per_sample_in_frames"] = frames.PerSample;
            json["timed_frames"] = frames.Frames;
        }

        if (footprint is { FlashBytes: { } flash })
        {
            json["flash_bytes"] = flash;
            json["ram_bytes"] = footprint.RamBytes(channels ?? 1);
            json["state_bytes"] = footprint.StateBytes;
            json["stack_bytes"] = footprint.StackBytes;
        }
    }

    public override PageDetails Details(string filterName, string id) =>
        base.Details(filterName, id) with
        {
            Channels = channels,
        };

    private string? FramesPhrase(ImmutableArray<Measurement> measured)
    {
        if (channels is not { } count)
        {
            return null;
        }

        string phrase = Quantity.Count(count, "channel");
        return measured.OfType<FrameCost>().FirstOrDefault() is { } frames
            ? Invariant($"{frames.PerSample} in frames of {phrase}")
            : phrase;
    }
}
