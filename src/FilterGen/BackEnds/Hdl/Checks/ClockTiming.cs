using FilterGen.BackEnds.Hdl.Cores;
using FilterGen.Numerics;
using FilterGen.Verification;

namespace FilterGen.BackEnds.Hdl.Checks;

/// <summary>What is said of a core's clock while no tool has checked it.</summary>
internal static class ClockTiming
{
    public const string Name = "timing";

    // No error of an estimate comes near this.
    private const double AmpleMargin = 20;

    /// <summary>Whether there is a clock to check: one that is given, or one that a high sample rate implies.</summary>
    public static bool Matters(Core core) =>
        core.Costs.ClockHz is not null || AmpleMargin * core.NeededHz > core.FastestHz;

    /// <summary>For a target with no run that places and routes. No tool is missing, so it holds up nothing.</summary>
    public static Check NotRun(Core core)
    {
        string estimate = core.Costs.Device is null ? "" : $", and the estimate is {Estimate(core)}";
        string detail =
            $"no tool of this target checks the clock: it needs {Quantity.Hertz(core.NeededHz)}{estimate}. "
            + "Check it in your own place-and-route tool.";
        return new(Name, CheckStatus.NotRun, detail)
        {
            CanRun = false,
            Caveat = "timing was not run: no tool checked the clock",
        };
    }

    /// <summary>Null if the estimate reaches the clock.</summary>
    public static string? Warning(Core core)
    {
        if (core.ReachesClock)
        {
            return null;
        }

        string source = core.Costs.ClockHz is null ? " that the sample rate needs" : "";
        string remedy =
            core.MinClockHz <= core.FastestHz ? "Lower the clock, or use a faster device."
            : core.Interval > 1 ? "Lower the sample rate, or use another architecture or a faster device."
            : "Lower the sample rate, or use a faster device.";
        return $"it may not reach the clock of {Quantity.Hertz(core.NeededHz)}{source}: "
            + $"the estimate is {Estimate(core)}. {remedy}";
    }

    /// <summary>Rounded down, so that an estimate under the clock never reads as equal to it.</summary>
    private static string Estimate(Core core) => Invariant($"{Math.Floor(core.FastestHz / 1e5) / 10} MHz");
}
