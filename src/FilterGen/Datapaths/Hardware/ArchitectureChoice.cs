using FilterGen.Datapaths.Costs;
using FilterGen.Numerics;

namespace FilterGen.Datapaths.Hardware;

/// <summary>A core for a target's keys, with the datapath that it is built from.</summary>
/// <param name="Filter">The datapath.</param>
/// <param name="Core">The hardware.</param>
/// <param name="Notes">Why this architecture, and what the estimates warn of.</param>
internal sealed record ArchitectureChoice(FixedPointFilter Filter, Core Core, ImmutableArray<string> Notes)
{
    // No estimate of a clock has been out by this ratio, so beyond it a refusal is safe.
    private const double Doubt = 1.5;

    /// <summary>The architecture that is named; else, with a clock, the smallest that sustains the sample rate; else the parallel one.</summary>
    /// <param name="costs">The target's.</param>
    /// <param name="sampleRate">In hertz.</param>
    /// <param name="realise">Gives the datapath for an architecture.</param>
    public static ArchitectureChoice Of(HardwareCosts costs, double sampleRate, Func<HardwareCosts, FixedPointFilter> realise)
    {
        Architecture[] allowed = costs.Architecture is { } named ? [named]
            : costs.ClockHz is null ? [Architecture.Parallel]
            : costs.Device?.DspBlocks == 0 ? [Architecture.Multiplierless, Architecture.Serial]
            : [Architecture.Multiplierless, Architecture.Parallel, Architecture.Serial];
        List<ArchitectureChoice> built = [];
        List<CannotMeetException> refusals = [];
        List<string> verdicts = [];
        foreach (Architecture architecture in allowed)
        {
            try
            {
                HardwareCosts own = costs with { Architecture = architecture, SampleRate = sampleRate };
                FixedPointFilter filter = realise(own);
                Core core = Core.Of(filter.Datapath, filter.Proof.Ranges, own);
                RequireRate(core, sampleRate);
                built.Add(new(filter, core, [.. Warnings(core, sampleRate)]));
                verdicts.Add(Invariant($"{core.Key} about {own.Price(core.Area):0} logic cells{(IsTooSlow(core) ? ", but too slow for the clock" : "")}"));
            }
            catch (CannotMeetException refusal)
            {
                refusals.Add(refusal);
                verdicts.Add($"{Core.KeyOf(architecture)} cannot be used, since {refusal.Cause}");
            }
        }

        ArchitectureChoice best = built.MinBy(choice => (choice.Notes.Length, IsTooSlow(choice.Core) ? -choice.Core.FastestHz : 0, costs.Price(choice.Core.Area))) ?? throw refusals[0];
        return allowed.Length == 1 ? best : best with { Notes = [$"For a clock of {Quantity.Hertz(costs.ClockHz!.Value)}, {best.Core.Key} is chosen: {string.Join("; ", verdicts)}.", .. best.Notes] };
    }

    private static bool IsTooSlow(Core core) => core.Costs.Device is not null && core.Costs.ClockHz > core.FastestHz;

    /// <summary>Without a clock, a serial core is planned before its clocks a sample are known.</summary>
    private static string Untried(Core core) => core is { Interval: > 1, Costs.ClockHz: null } ? " Setting clock may give a faster core, since the search then pays area for it." : "";

    private static string Megahertz(double hertz) => Invariant($"{hertz / 1e6:0} MHz");

    private static void RequireRate(Core core, double sampleRate)
    {
        double needed = core.Interval * sampleRate;
        string takes = $"the {core.Key} core takes {Quantity.Count(core.Interval, "clock")} a sample, so {Quantity.Hertz(sampleRate)} needs a clock of {Quantity.Hertz(needed)}";
        string others = core.Interval > 1 ? ", lower the sample rate, or use the multiplierless or parallel architecture" : " or lower the sample rate";
        if (core.Costs.ClockHz is { } clock && needed > clock * (1 + 1e-12))
        {
            throw new CannotMeetException("clock", $"{takes}, and {Quantity.Hertz(clock)} sustains only {Quantity.Hertz(clock / core.Interval)}. Raise the clock{others}.");
        }

        if (core.Costs.Device is not null && needed > Doubt * core.FastestHz)
        {
            throw new CannotMeetException("architecture", $"{takes}, and it reaches about {Megahertz(core.FastestHz)} on this device. Use a faster device{others}.{Untried(core)}");
        }
    }

    private static IEnumerable<string> Warnings(Core core, double sampleRate)
    {
        if (core.Costs is { Device: not null, ClockHz: null } && core.Interval * sampleRate is var needed && needed > core.FastestHz)
        {
            yield return $"It may not reach the clock of {Quantity.Hertz(needed)} that the sample rate needs: the estimate is {Megahertz(core.FastestHz)}.{Untried(core)}";
        }

        if (IsTooSlow(core))
        {
            yield return $"It may not reach the clock of {Quantity.Hertz(core.Costs.ClockHz!.Value)}: the estimate is {Megahertz(core.FastestHz)}.";
        }

        if (core.Costs.Device is { } device && core.Area is var area && (Math.Max(area.Luts, area.FlipFlops) > device.Luts || area.RamBlocks > device.RamBlocks))
        {
            yield return Invariant($"It may not fit: the device has {device.Luts} LUTs and {device.RamBlocks} RAM blocks, and the estimate is {area}.");
        }
    }
}
