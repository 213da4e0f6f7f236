using FilterGen.BackEnds.Hdl.Cores;
using FilterGen.Numerics;
using FilterGen.Verification;

namespace FilterGen.BackEnds.Hdl.Checks;

/// <summary>What is said of a core's clock while no tool has checked it.</summary>
internal static class ClockTiming
{
    public const string Name = "timing";

    // No error of an estimate comes near this ratio.
    private const double AmpleMargin = 20;

    /// <summary>Whether there is a clock to check: one that is given, or one that a high sample rate implies.</summary>
    public static bool Matters(CoreEstimate estimate) =>
        estimate.Core.Goal.ClockHz is not null || AmpleMargin * estimate.Core.NeededHz > estimate.FastestHz;

    /// <summary>The check of a target with no run that routes. No tool is missing, so it holds up nothing.</summary>
    public static Check NotRun(CoreEstimate estimate)
    {
        string guess = estimate.HasDevice ? $", and the estimate is {FastestClock(estimate)}" : "";
        string detail =
            $"no tool of this target checks the clock: it needs {Quantity.Hertz(estimate.Core.NeededHz)}{guess}. "
            + "Check it in your own place-and-route tool.";
        return new(Name, CheckStatus.NotRun, detail)
        {
            CanRun = false,
            Caveat = "timing was not run: no tool checked the clock",
        };
    }

    /// <summary>Warns that the estimate is under the clock; null if it reaches the clock.</summary>
    public static string? Warning(CoreEstimate estimate)
    {
        if (estimate.ReachesClock)
        {
            return null;
        }

        StreamCore core = estimate.Core;
        string source = core.Goal.ClockHz is null ? " that the sample rate needs" : "";
        return $"it may not reach the clock of {Quantity.Hertz(core.NeededHz)}{source}: "
            + $"the estimate is {FastestClock(estimate)}. {Remedy(estimate)}";
    }

    private static string Remedy(CoreEstimate estimate)
    {
        if (estimate.Core.MinClockHz <= estimate.FastestHz)
        {
            return "Lower the clock, or use a faster device.";
        }

        return estimate.Core.CanBeFaster
            ? "Lower the sample rate, or use another architecture or a faster device."
            : "Lower the sample rate, or use a faster device.";
    }

    /// <summary>It is rounded down, so that an estimate under the clock never reads as equal to it.</summary>
    private static string FastestClock(CoreEstimate estimate) =>
        Invariant($"{Math.Floor(estimate.FastestHz / 1e5) / 10} MHz");
}
