using FilterGen.BackEnds.Common;
using FilterGen.BackEnds.Digital;
using FilterGen.BackEnds.Hdl.Cores;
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
/// <param name="core">What does not fit.</param>
internal sealed class FitRemedy(BuildJob job, HdlRequest request, Core core)
{
    // Room for the error of the estimate.
    private const double MaxUse = 0.95;

    private readonly HardwareCosts _asked = request.Costs;

    public string Find()
    {
        if (Alternatives().FirstOrDefault(other => other is not null && Helps(other.Core)) is { } smaller)
        {
            return Describe(smaller);
        }

        return WithDefaultFidelity() ?? ShrinkTheFilter();
    }

    /// <summary>To two digits.</summary>
    private static double RoundedUp(double hertz)
    {
        double unit = Math.Pow(10, Math.Floor(Math.Log10(hertz)) - 1);
        return Math.Ceiling(hertz / unit) * unit;
    }

    /// <summary>Each takes a search, so they are built one at a time, the likeliest first.</summary>
    private IEnumerable<HdlRealisation?> Alternatives()
    {
        Architecture own = core.Costs.Architecture ?? Architecture.Parallel;
        if (own != Architecture.Serial && _asked is { Architecture: not null, ClockHz: not null })
        {
            yield return Try(Architecture.Serial, _asked.ClockHz);
        }

        // Without a clock the multiplier is pipelined in full, so this many clocks a sample are enough at a lower one.
        Core? serial = own == Architecture.Serial ? core : Try(Architecture.Serial, clockHz: null)?.Core;
        if (serial is not null && RoundedUp(serial.MinClockHz) is var serialHz && serialHz != _asked.ClockHz)
        {
            yield return Try(Architecture.Serial, serialHz);
        }

        if (own != Architecture.Parallel && _asked.Architecture is not null)
        {
            yield return Try(Architecture.Parallel, _asked.ClockHz);
        }

        // A slower clock needs fewer registers in the pipeline.
        double slowestHz = RoundedUp(core.Costs.SampleRate);
        if (slowestHz < (_asked.ClockHz ?? core.Costs.Timing.PipelineHz))
        {
            yield return Try(Architecture.Parallel, slowestHz);
        }
    }

    private bool Helps(Core other) =>
        other is { DeviceUse: <= MaxUse, ReachesClock: true } && other.DeviceUse < core.DeviceUse;

    private HdlRealisation? Try(Architecture architecture, double? clockHz) =>
        Try(request with { Costs = _asked with { Architecture = architecture, ClockHz = clockHz } });

    private HdlRealisation? Try(TargetRequest changed)
    {
        try
        {
            SearchResult found = (changed.Leader ?? changed).Search(job);
            return (HdlRealisation)(changed.Leader is null ? found.Own : found.Share(changed));
        }
        catch (CannotMeetException)
        {
            return null;
        }
    }

    /// <summary>The default gives way to the device's size, which a fidelity that the user wrote does not.</summary>
    private string? WithDefaultFidelity()
    {
        if (request.Limits.Fidelity is not { IsHard: true, Db: not null })
        {
            return null;
        }

        var owner = (DigitalRequest)(request.Leader ?? request);
        DigitalRequest relaxed = owner with { Limits = owner.Limits with { Fidelity = FidelityLimit.Default } };
        HdlRealisation? built = Try(request.Leader is null ? relaxed : request.Following(relaxed));
        if (built is not { Core.Fits: true })
        {
            return null;
        }

        FixedPointFilter filter = built.RequireDatapath();
        bool isShared = job.FollowersOf(owner.Target).Any();
        string followers = isShared ? " and in no target that follows it" : "";
        return $"Set {filter.Options.Fidelity.Setting} in [target.{owner.Target.Name}]{followers}, "
            + $"which gives {filter.Fidelity} in about {Quantity.Count(built.Core.LogicCells, "logic cell")}.";
    }

    private string Describe(HdlRealisation built)
    {
        Core smaller = built.Core;
        List<string> keys = [];
        if (smaller.Costs.ClockHz is { } hertz && hertz != _asked.ClockHz)
        {
            keys.Add($"clock = \"{Quantity.Hertz(hertz)}\"");
        }

        // A clock alone picks the architecture, unless one is named.
        if (_asked.Architecture is not null && _asked.Architecture != smaller.Costs.Architecture)
        {
            keys.Add($"architecture = \"{smaller.Key}\"");
        }

        string size = Quantity.Count(smaller.LogicCells, "logic cell");
        Fidelity reached = built.RequireDatapath().Fidelity;
        string loss = request.Limits.Fidelity.IsMetBy(reached) ? "" : $", at a fidelity of only {reached}";
        return $"Set {string.Join(" and ", keys)}, which allows a {smaller.Key} core of about {size}{loss}.";
    }

    private string ShrinkTheFilter()
    {
        string shorter = core.Datapath.Input.IsSample ? "a lower order" : "fewer taps";
        string delay = core.Chain.Delay > 0 ? "a shorter delay, " : "";
        string leader = request.Leader is null ? "" : $" in [target.{request.Leader.Target.Name}]";
        return $"No other clock or architecture was found to fit. Use {delay}{shorter}, "
            + $"fewer sample_bits{leader}, or a larger device.";
    }
}
