using FilterGen.BackEnds.Common;
using FilterGen.BackEnds.Digital;
using FilterGen.BackEnds.Hdl.Cores;
using FilterGen.BackEnds.Hdl.Devices;
using FilterGen.BackEnds.Hdl.Kernels;
using FilterGen.Design.Digital;
using FilterGen.FixedPoint.Guarantees;
using FilterGen.Numerics;

namespace FilterGen.BackEnds.Hdl;

/// <summary>
/// Says what would make a core fit its device. A clock or an architecture is named only once a core has been built
/// with it, and is estimated to fit and to reach its clock.
/// </summary>
/// <param name="job">The filter.</param>
/// <param name="request">The target's keys.</param>
/// <param name="tooLarge">The core that does not fit.</param>
internal sealed class FitRemedy(BuildJob job, HdlRequest request, ArchitectureChoice tooLarge)
{
    // This share of the device leaves room for the error of the estimate.
    public const double MaxUse = 0.95;

    public string Find()
    {
        HdlRealisation? smaller = Alternatives().OfType<HdlRealisation>().FirstOrDefault(Helps);
        if (smaller is not null)
        {
            return SuggestKeysOf(smaller);
        }

        return SuggestDefaultFidelity() ?? SuggestSmallerFilter();
    }

    public static double RoundUpToTwoDigits(double hertz)
    {
        double unit = Math.Pow(10, Math.Floor(Math.Log10(hertz)) - 1);
        return Math.Ceiling(hertz / unit) * unit;
    }

    /// <summary>Each takes a search, so they are built one at a time, the likeliest first. A refusal is null.</summary>
    private IEnumerable<HdlRealisation?> Alternatives()
    {
        CoreGoal goal = tooLarge.Core.Goal;
        if (!goal.IsSerial && request is { Architecture: not null, ClockHz: not null })
        {
            yield return TryBuild(Architecture.Serial, request.ClockHz);
        }

        // Without a clock the multiplier is pipelined in full, so this many clocks a sample are enough at a lower one.
        Core? serial = goal.IsSerial ? tooLarge.Core : TryBuild(Architecture.Serial, clockHz: null)?.Core;
        if (serial is not null)
        {
            double serialHz = RoundUpToTwoDigits(serial.MinClockHz);
            if (serialHz != request.ClockHz)
            {
                yield return TryBuild(Architecture.Serial, serialHz);
            }
        }

        if (goal.Architecture != Architecture.Parallel && request.Architecture is not null)
        {
            yield return TryBuild(Architecture.Parallel, request.ClockHz);
        }

        // A slower clock needs fewer registers in the pipeline.
        double slowestHz = RoundUpToTwoDigits(goal.SampleRate);
        if (slowestHz < (request.ClockHz ?? goal.Fpga.Timing.PipelineHz))
        {
            yield return TryBuild(Architecture.Parallel, slowestHz);
        }
    }

    private bool Helps(HdlRealisation other) =>
        other.Estimate is { DeviceUse: <= MaxUse, ReachesClock: true }
        && other.Estimate.DeviceUse < tooLarge.Estimate.DeviceUse;

    private HdlRealisation? TryBuild(Architecture architecture, double? clockHz) =>
        TryBuild(request with { Architecture = architecture, ClockHz = clockHz });

    /// <summary>Builds what the user would get by writing these keys; null if that is refused.</summary>
    private HdlRealisation? TryBuild(HdlRequest keys)
    {
        HdlRequest fresh = keys with { Priority = Priority.Balanced };
        try
        {
            Realisation built = fresh.Leader is { } leader ? leader.Search(job).Share(fresh) : fresh.Search(job).Own;
            return (HdlRealisation)built;
        }
        catch (CannotMeetException)
        {
            return null;
        }
    }

    private string SuggestKeysOf(HdlRealisation smaller)
    {
        Core core = smaller.Core;
        List<string> keys = [];
        if (core.Goal.ClockHz is { } hertz && hertz != request.ClockHz)
        {
            keys.Add($"clock = \"{Quantity.Hertz(hertz)}\"");
        }

        // A clock alone picks the architecture, unless one is named.
        if (request.Architecture is { } named && named != core.Goal.Architecture)
        {
            keys.Add($"architecture = \"{core.Key}\"");
        }

        string size = Quantity.Count(smaller.Estimate.LogicCells, "logic cell");
        Fidelity reached = smaller.RequireDatapath().Fidelity;
        string loss = request.Limits.Fidelity.IsMetBy(reached) ? "" : $", at a fidelity of only {reached}";
        return $"Set {string.Join(" and ", keys)}, which allows a {core.Key} core of about {size}{loss}.";
    }

    /// <summary>The default gives way to the device's size, which a fidelity that the user wrote does not.</summary>
    private string? SuggestDefaultFidelity()
    {
        if (request.Limits.Fidelity is not { IsHard: true, Db: not null })
        {
            return null;
        }

        var owner = (DigitalRequest)(request.Leader ?? request);
        DigitalRequest relaxed = owner with { Limits = owner.Limits with { Fidelity = FidelityLimit.Default } };
        var keys = (HdlRequest)(request.Leader is null ? relaxed : request.Following(relaxed));
        if (TryBuild(keys) is not { Estimate.Fits: true } built)
        {
            return null;
        }

        FixedPointFilter filter = built.RequireDatapath();
        bool isShared = job.FollowersOf(owner.Target).Any();
        string followers = isShared ? " and in no target that follows it" : "";
        return $"Set {filter.Options.Fidelity.Setting} in [target.{owner.Target.Name}]{followers}, "
            + $"which gives {filter.Fidelity} in about {Quantity.Count(built.Estimate.LogicCells, "logic cell")}.";
    }

    private string SuggestSmallerFilter()
    {
        string changes = string.Concat(ListSmallerFilters().Distinct().Select(change => $"{change}, "));
        string table = request.Leader is { } leader ? $" in [target.{leader.Target.Name}]" : "";
        return $"No other clock or architecture was found to fit. Use {changes}"
            + $"fewer {request.Limits.Widths.OutputKey}{table}, or a larger device.";
    }

    /// <summary>A long delay takes RAM and no more logic, so only what saves the scarce resource is named.</summary>
    private IEnumerable<string> ListSmallerFilters()
    {
        HdlChain chain = tooLarge.Core.Chain;
        IEnumerable<Demand> scarce = tooLarge.Estimate.Utilisation?.Demands.Where(demand => demand.Share > MaxUse)
            ?? [];
        return scarce.Select(demand => demand.Resource == Resource.RamBlock).Distinct().ToArray() switch
        {
            [true] when chain.MemoryAdvice.Any() => chain.MemoryAdvice,
            [false] => chain.LogicAdvice,
            _ => chain.MemoryAdvice.Concat(chain.LogicAdvice),
        };
    }
}
