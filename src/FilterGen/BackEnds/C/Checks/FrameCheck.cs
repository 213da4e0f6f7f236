using FilterGen.Numerics;
using FilterGen.Verification;

namespace FilterGen.BackEnds.C.Checks;

/// <summary>What NAME_process_frames was measured to take on a processor.</summary>
/// <param name="PerSample">The instructions or cycles for one sample of one channel.</param>
/// <param name="Frames">How many frames each of the timed calls had.</param>
internal sealed record FrameCost(double PerSample, int Frames) : Measurement;

/// <summary>Joins the run of NAME_process_frames to that of one channel, as one check.</summary>
internal static class FrameCheck
{
    /// <param name="single">The check of one channel, which has passed.</param>
    /// <param name="frames">The check of the frames.</param>
    /// <param name="script">Its script.</param>
    public static Check Join(Check single, Check frames, HarnessScript script)
    {
        if (frames.Status != CheckStatus.Passed)
        {
            return frames with { Detail = $"in frames, {frames.Detail}" };
        }

        IEnumerable<Measurement> costs = frames
            .Measurements.OfType<Footprint>()
            .Select(footprint => footprint.PerSample)
            .OfType<double>()
            .Select(perSample => new FrameCost(perSample, script.TimedLength / script.Channels));
        string count = Quantity.Count(script.SampleCount / script.Channels, "frame");
        return single with
        {
            Detail = $"{single.Detail}, and so do {count} of {Quantity.Count(script.Channels, "channel")}",
            Measurements = [.. single.Measurements, .. costs],
        };
    }

    /// <summary>The check where the states of all channels do not fit beside the harness.</summary>
    public static Check WithoutRoom(Check single, CRun run, long neededBytes) =>
        single with
        {
            Status = CheckStatus.NotRun,
            Detail =
                $"{single.Detail}, but the frames were not run: with the states of all channels the harness needs "
                + Invariant($"{neededBytes} bytes, and has {run.MemoryBytes}. Verify it with fewer channels."),
        };
}
