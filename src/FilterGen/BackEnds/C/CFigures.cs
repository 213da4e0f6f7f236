using System.Text.Json.Nodes;
using FilterGen.BackEnds.C.Checks;
using FilterGen.Numerics;
using FilterGen.Verification;

namespace FilterGen.BackEnds.C;

/// <summary>What the reports say of the speed and the size of C, as measured or else as estimated.</summary>
/// <param name="estimate">The cost of a sample that the target's own prices predict.</param>
/// <param name="isCycles">Whether that counts cycles, not instructions.</param>
/// <param name="channels">The channels of NAME_process_frames; null for no such function.</param>
internal sealed class CFigures(double estimate, bool isCycles, int? channels)
{
    public int? Channels => channels;

    public string SpeedPhrase(ImmutableArray<Measurement> measured) =>
        measured.OfType<Footprint>().FirstOrDefault() is { PerSample: { } count } footprint
            ? Invariant($"{count} {Footprint.Noun(footprint.IsCycles)} a sample")
            : Invariant($"an estimated {estimate:0} {Footprint.Noun(isCycles)} a sample");

    public string? MemoryPhrase(ImmutableArray<Measurement> measured) =>
        measured.OfType<Footprint>().FirstOrDefault() is { FlashBytes: { } flash } footprint
            ? Invariant($"{flash} bytes of flash and {footprint.RamBytes(channels ?? 1)} of RAM")
            : null;

    public void AddJson(JsonObject json, ImmutableArray<Measurement> measured)
    {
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

    public string? FramesPhrase(ImmutableArray<Measurement> measured)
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
