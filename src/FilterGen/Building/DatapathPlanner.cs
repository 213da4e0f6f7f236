using FilterGen.Datapaths;
using FilterGen.Datapaths.Costs;
using FilterGen.Datapaths.Hardware;
using FilterGen.Specs;
using FilterGen.Targets;

namespace FilterGen.Building;

/// <summary>
/// Finds the datapath of a C or HDL target at the fidelity that it asks for. Where the default is out of reach, for the
/// target or for one that follows it, the best that can be reached takes its place, with a warning. A fidelity that the
/// user wrote is never lowered: the refusal names the best instead.
/// </summary>
internal sealed class DatapathPlanner(Specification specification, DigitalRequest request)
{
    private readonly FidelityLimit _wanted = request.Options.Fidelity;

    public Found Search()
    {
        if (_wanted.Db is not { } wantedDb)
        {
            return Finish(Try(_wanted, request.Costs), []);
        }

        Attempt first = TryHard(_wanted);
        if (first.Refusal is null && (_wanted.IsHard || first.Strain.IsSafe))
        {
            return Finish(first, []);
        }

        // Fidelity is given up only for a filter that may then work.
        Attempt cheapest = Try(FidelityLimit.None, request.Costs);
        if (first.Refusal is null && !cheapest.Strain.Relieves(first.Strain))
        {
            return Finish(first, []);
        }

        Attempt best = Bisect(cheapest, wantedDb);
        return Finish(best, _wanted.IsMetBy(best.Filter.Fidelity) ? [] : [Shortfall(first, best)]);
    }

    /// <summary>The warning for a default that gave way. A limit that the user wrote is refused instead.</summary>
    private string Shortfall(Attempt wanted, Attempt best)
    {
        string value = best.Limit.Db is >= FidelityLimit.LeastDb and var db
            ? Invariant($"{db}")
            : $"\"{FidelityLimit.MaskWord}\"";
        string cause = Invariant($"{_wanted.Db} dB is out of reach, since {wanted.Strain.Reason}.");
        if (_wanted.IsHard)
        {
            throw new CannotMeetException(
                FidelityLimit.Key, $"{cause} The best is {best.Filter.Fidelity}. Set fidelity = {value}.");
        }

        string insist = wanted.Strain.MayWork
            ? Invariant($" To try for {_wanted.Db} dB in the real tools, set fidelity = {_wanted.Db}.")
            : "";
        return $"the fidelity is only {best.Filter.Fidelity}. The default of {cause} "
            + $"To accept that, set fidelity = {value}.{insist}";
    }

    /// <summary>The highest limit, in whole decibels, that is safe; or else the cheapest filter.</summary>
    private Attempt Bisect(Attempt cheapest, double wantedDb)
    {
        Attempt best = cheapest;
        double reached = Math.Floor(cheapest.Filter.Fidelity.Db);
        double missed = Math.Ceiling(wantedDb);
        while (missed - reached > 1)
        {
            double middle = Math.Floor((reached + missed) / 2);
            Attempt attempt = TryHard(_wanted with { Db = middle });
            if (attempt.Refusal is null && (_wanted.IsHard || attempt.Strain.IsSafe))
            {
                best = attempt;
                reached = middle;
            }
            else
            {
                missed = middle;
            }
        }

        return best;
    }

    /// <summary>Where the usual search strains the target, a second one pays more area for speed.</summary>
    private Attempt TryHard(FidelityLimit limit)
    {
        Attempt usual = Try(limit, request.Costs);
        if (usual.Strain.IsSafe || request.Costs.Hurried == request.Costs)
        {
            return usual;
        }

        Attempt hurried = Try(limit, request.Costs.Hurried);
        return hurried.Strain.Ratio < usual.Strain.Ratio ? hurried : usual;
    }

    private Attempt Try(FidelityLimit limit, CostModel costs)
    {
        try
        {
            DigitalRealisation built = Realise(request with { Costs = costs }, prices => SearchDatapath(prices, limit));
            IEnumerable<Strain> followers = specification.Targets
                .Where(other => other.Leader?.Target == request.Target)
                .Select(follower => StrainOn(follower, built.RequireDatapath()));
            return new(limit, built, null, Strain.Worst([built.Strain, .. followers]));
        }
        catch (CannotMeetException refusal)
        {
            return new(limit, null, refusal, Strain.Refused(refusal));
        }
    }

    private FixedPointFilter SearchDatapath(CostModel costs, FidelityLimit limit)
    {
        FixedPointOptions options = request.Options with { Costs = costs, Fidelity = limit };
        FixedPointFilter found = FixedPointFilter.Realise(specification.Filter, options);

        // The search is local, so one with a lower limit may still reach what was asked for, and is then held to that.
        return _wanted.IsMetBy(found.Fidelity) ? found with { Options = found.Options with { Fidelity = _wanted } } : found;
    }

    private Strain StrainOn(TargetRequest follower, FixedPointFilter shared)
    {
        try
        {
            return Realise((DigitalRequest)follower, _ => shared).Strain.On(follower.Target.Name);
        }
        catch (CannotMeetException refusal)
        {
            return Strain.Refused(refusal).On(follower.Target.Name);
        }
    }

    /// <param name="target">This target, or one that follows it.</param>
    /// <param name="datapathFor">Gives the datapath for some prices: in hardware, those of each architecture in turn.</param>
    private DigitalRealisation Realise(DigitalRequest target, Func<CostModel, FixedPointFilter> datapathFor)
    {
        if (target.Target.Kind == TargetKind.C)
        {
            return new CRealisation(specification, target, datapathFor(target.Costs));
        }

        var choice = ArchitectureChoice.Of((HardwareCosts)target.Costs, specification.Filter.SampleRate!.Value, datapathFor);
        return new HdlRealisation(specification, target.Target, choice);
    }

    private Found Finish(Attempt attempt, ImmutableArray<string> warnings) =>
        new(attempt.Require(), follower => Realise((DigitalRequest)follower, _ => attempt.Filter), warnings);

    /// <summary>One search, which gave either a realisation or a refusal.</summary>
    private sealed record Attempt(FidelityLimit Limit, DigitalRealisation? Built, CannotMeetException? Refusal, Strain Strain)
    {
        /// <inheritdoc cref="Require"/>
        public FixedPointFilter Filter => Require().RequireDatapath();

        /// <summary>Throws the refusal, if there is one.</summary>
        public DigitalRealisation Require() => Built ?? throw Refusal!;
    }
}
