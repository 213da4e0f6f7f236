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
        Attempt first = Try(_wanted);
        if (_wanted.Db is not { } wantedDb || (first.Built is not null && (_wanted.IsHard || first.Strain.IsWithinLimits)))
        {
            return Finish(first.Require(), []);
        }

        // What stops even the cheapest filter has nothing to do with the fidelity.
        Attempt cheapest = Try(FidelityLimit.None);
        if (first.Built is not null && !cheapest.Strain.Relieves(first.Strain))
        {
            return Finish(first.Built, []);
        }

        Attempt best = Bisect(cheapest, wantedDb);
        FixedPointFilter filter = best.Require().RequireDatapath();
        if (_wanted.IsMetBy(filter.Fidelity))
        {
            return Finish(best.Require(), []);
        }

        string reason = first.Refusal?.Cause ?? first.Strain.Reason;
        string setting = best.Limit.Db is >= FidelityLimit.LeastDb and var db ? Invariant($"{db}") : $"\"{FidelityLimit.MaskWord}\"";
        string shortfall = Invariant($"{wantedDb} dB is out of reach, since {reason}.");
        return _wanted.IsHard
            ? throw new CannotMeetException(FidelityLimit.Key, $"{shortfall} The best is {filter.Fidelity}. Set fidelity = {setting}.")
            : Finish(best.Require(), [$"the fidelity is only {filter.Fidelity}: the default of {shortfall} To accept that, set fidelity = {setting}."]);
    }

    /// <summary>The highest limit, in whole decibels, that strains no device more than it may, or than the cheapest filter does.</summary>
    private Attempt Bisect(Attempt cheapest, double wantedDb)
    {
        Attempt best = cheapest;
        double reached = Math.Floor(cheapest.Require().RequireDatapath().Fidelity.Db);
        double missed = Math.Ceiling(wantedDb);
        while (missed - reached > 1)
        {
            double middle = Math.Floor((reached + missed) / 2);
            Attempt attempt = Try(_wanted with { Db = middle });
            if (attempt.Built is not null && (_wanted.IsHard || attempt.Strain.IsNoWorseThan(cheapest.Strain)))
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

    private Attempt Try(FidelityLimit limit)
    {
        try
        {
            DigitalRealisation built = Realise(request, costs => SearchDatapath(costs, limit));
            IEnumerable<Strain> followers = specification.Targets
                .Where(other => other.Leader?.Target == request.Target)
                .Select(follower => StrainOn(follower, built.RequireDatapath()));
            return new(limit, built, null, followers.Append(built.Strain).MaxBy(strain => strain.Ratio));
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
    private DigitalRealisation Realise(DigitalRequest target, Func<CostModel, FixedPointFilter> datapathFor) =>
        target.Target.Kind == TargetKind.C
            ? new CRealisation(specification, target, datapathFor(target.Costs))
            : new HdlRealisation(
                specification,
                target.Target,
                ArchitectureChoice.Of((HardwareCosts)target.Costs, specification.Filter.SampleRate!.Value, datapathFor));

    private Found Finish(DigitalRealisation own, ImmutableArray<string> warnings) =>
        new(own, follower => Realise((DigitalRequest)follower, _ => own.RequireDatapath()), warnings);

    /// <summary>One search, which gave either a realisation or a refusal.</summary>
    private sealed record Attempt(FidelityLimit Limit, DigitalRealisation? Built, CannotMeetException? Refusal, Strain Strain)
    {
        public DigitalRealisation Require() => Built ?? throw Refusal!;
    }
}
