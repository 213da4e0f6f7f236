using FilterGen.FixedPoint.Guarantees;
using FilterGen.Numerics;

namespace FilterGen.BackEnds.Hdl.Cores;

/// <summary>A core for a target's keys, with the datapath that it is built from.</summary>
/// <param name="Filter">The datapath.</param>
/// <param name="Core">The hardware.</param>
/// <param name="Notes">Why this architecture.</param>
internal sealed record ArchitectureChoice(FixedPointFilter Filter, Core Core, ImmutableArray<string> Notes)
{
    // No estimate of a clock has been out by this ratio, so beyond it a refusal is safe.
    private const double ClockEstimateMargin = 1.5;

    /// <summary>
    /// The architecture that is named; else, with a clock, the smallest that sustains the sample rate; else the
    /// parallel one.
    /// </summary>
    /// <param name="costs">The target's.</param>
    /// <param name="sampleRate">In hertz.</param>
    /// <param name="realise">Gives the datapath for an architecture.</param>
    public static ArchitectureChoice Of(
        HardwareCosts costs,
        double sampleRate,
        Func<HardwareCosts, FixedPointFilter> realise
    )
    {
        Architecture[] allowed =
            costs.Architecture is { } named ? [named]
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
                Core core = Core.Of(filter.Chain, own);
                RequireRate(core);
                built.Add(new(filter, core, []));
                verdicts.Add(Verdict(core));
            }
            catch (CannotMeetException refusal)
            {
                refusals.Add(refusal);
                verdicts.Add($"{Core.KeyOf(architecture)} cannot be used, since {refusal.Cause}");
            }
        }

        ArchitectureChoice best = built.MinBy(choice => Rank(choice.Core)) ?? throw refusals[0];
        return allowed.Length == 1
            ? best
            : best with
            {
                Notes =
                [
                    $"For a clock of {Quantity.Hertz(costs.ClockHz!.Value)}, {best.Core.Key} is chosen: "
                        + $"{string.Join("; ", verdicts)}.",
                ],
            };
    }

    /// <summary>
    /// First by how far a core is over the device, then by how far under the clock, and then by its size.
    /// </summary>
    private static (double Excess, double Lateness, double Price) Rank(Core core)
    {
        double lateness = core.Costs.Device is null ? 0 : core.NeededHz / core.SafeHz;
        return (Math.Max(core.DeviceUse, 1), Math.Max(lateness, 1), core.Costs.Price(core.Area));
    }

    private static string Verdict(Core core)
    {
        string blocks = core.Area.DspBlocks == 0 ? "" : $" and {Quantity.Count(core.Area.DspBlocks, "DSP block")}";
        string fault =
            !core.Fits ? ", but too large for the device"
            : !core.ReachesClock ? ", but too slow for the clock"
            : Rank(core).Lateness > 1 ? ", but with little speed to spare"
            : "";
        return $"{core.Key} about {Quantity.Count(core.LogicCells, "logic cell")}{blocks}{fault}";
    }

    private static string Megahertz(double hertz) => Invariant($"{Math.Floor(hertz / 1e6)} MHz");

    private static void RequireRate(Core core)
    {
        double needed = core.MinClockHz;
        string takes =
            $"the {core.Key} core takes {Quantity.Count(core.Interval, "clock")} a sample, "
            + $"so {Quantity.Hertz(core.Costs.SampleRate)} needs a clock of {Quantity.Hertz(needed)}";
        string others =
            core.Interval > 1
                ? ", lower the sample rate, or use the multiplierless or parallel architecture"
                : " or lower the sample rate";
        if (core.Costs.ClockHz is { } clock && needed > clock * (1 + 1e-12))
        {
            string sustains = $"{Quantity.Hertz(clock)} sustains only {Quantity.Hertz(clock / core.Interval)}";
            throw new CannotMeetException("clock", $"{takes}, and {sustains}", $"Raise the clock{others}.");
        }

        if (core.Costs.Device is not null && needed > ClockEstimateMargin * core.FastestGradeHz)
        {
            // Without a clock, a serial core is planned before its clocks a sample are known.
            string untried = core is { Interval: > 1, Costs.ClockHz: null }
                ? " Setting clock may give a faster core, since the search then pays area for it."
                : "";
            throw new CannotMeetException(
                "architecture",
                $"{takes}, and it reaches about {Megahertz(core.FastestHz)} on this device",
                $"Use a faster device{others}.{untried}"
            );
        }
    }
}
