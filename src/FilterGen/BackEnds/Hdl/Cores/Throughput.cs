using FilterGen.Numerics;

namespace FilterGen.BackEnds.Hdl.Cores;

/// <summary>Refuses a core that cannot sustain its sample rate.</summary>
internal static class Throughput
{
    // No estimate of a clock has been out by this ratio, so beyond it a refusal is safe.
    private const double ClockEstimateMargin = 1.5;

    // A clock that is exactly enough must not be refused for a rounding error.
    private const double RoundingTolerance = 1e-12;

    /// <summary>Throws <see cref="CannotMeetException"/> if the given clock or the device is too slow.</summary>
    public static void Require(CoreEstimate estimate)
    {
        StreamCore core = estimate.Core;
        if (core.Goal.ClockHz is { } clockHz && core.MinClockHz > clockHz * (1 + RoundingTolerance))
        {
            string sustains = $"{Quantity.Hertz(clockHz)} sustains only {Quantity.Hertz(clockHz / core.Interval)}";
            throw new CannotMeetException(
                "clock",
                $"{DescribeNeed(core)}, and {sustains}",
                $"Raise the clock{OtherRemedies(core)}."
            );
        }

        if (estimate.HasDevice && core.MinClockHz > ClockEstimateMargin * estimate.FastestGradeHz)
        {
            // Without a clock, a serial core is planned before its clocks a sample are known.
            string untried = core is { CanBeFaster: true, Goal.ClockHz: null }
                ? " Setting clock may give a faster core, since the search then pays area for it."
                : "";
            string reaches = Invariant($"{Math.Floor(estimate.FastestHz / 1e6)} MHz");
            throw new CannotMeetException(
                "architecture",
                $"{DescribeNeed(core)}, and it reaches about {reaches} on this device",
                $"Use a faster device{OtherRemedies(core)}.{untried}"
            );
        }
    }

    private static string DescribeNeed(StreamCore core) =>
        $"the {core.Key} core takes {Quantity.Count(core.Interval, "clock")} a sample, "
        + $"so {Quantity.Hertz(core.Goal.SampleRate)} needs a clock of {Quantity.Hertz(core.MinClockHz)}";

    private static string OtherRemedies(StreamCore core) =>
        core.CanBeFaster
            ? ", lower the sample rate, or use the multiplierless or parallel architecture"
            : " or lower the sample rate";
}
