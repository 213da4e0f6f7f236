using FilterGen.FixedPoint;
using FilterGen.FixedPoint.Costs;
using FilterGen.FixedPoint.Guarantees;
using FilterGen.FixedPoint.Hardware;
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
        DatapathAttempt first = BestAt(_wanted);
        if (_wanted.Db is null || (first.Built is not null && (_wanted.IsHard || first.Strains.Worst.IsSafe)))
        {
            return Finish(first, []);
        }

        var fallback = new FidelityFallback(first, BestAt);
        (DatapathAttempt best, Strain obstacle) = _wanted.IsHard
            ? (fallback.HighestBuilt(), first.Strains.Worst)
            : fallback.HighestSafe();
        return Finish(best, _wanted.IsMetBy(best.Filter.Fidelity) ? [] : [Shortfall(best, obstacle)]);
    }

    /// <summary>The warning for a default that gave way. A limit that the user wrote is refused instead.</summary>
    private string Shortfall(DatapathAttempt best, Strain obstacle)
    {
        string cause = Invariant($"{_wanted.Db} dB is out of reach, since {obstacle.Reason}");
        if (_wanted.IsHard)
        {
            throw new CannotMeetException(
                FidelityLimit.Key,
                cause,
                $"The best is {best.Filter.Fidelity}. Set {best.Limit.Setting}."
            );
        }

        string insist = obstacle.MayWork
            ? Invariant($" To try for {_wanted.Db} dB in the real tools, set {_wanted.Setting}.")
            : "";
        return $"the fidelity is only {best.Filter.Fidelity}. The default of {cause}. "
            + $"To accept that, set {best.Limit.Setting} in [target.{request.Target.Name}].{insist}";
    }

    /// <summary>Where the usual search strains the target, further ones trade area against speed.</summary>
    private DatapathAttempt BestAt(FidelityLimit limit)
    {
        CostModel costs = request.Costs;
        DatapathAttempt usual = Try(limit, costs);
        List<DatapathAttempt> attempts = [usual];
        if (!usual.Strains.Size.IsSafe && costs.Lean != costs)
        {
            attempts.Add(Try(limit, costs.Lean));
        }

        // Without a limit, the user has asked for the smallest core.
        if (!usual.Strains.Speed.IsSafe && costs.Hurried != costs && limit.Db is not null)
        {
            attempts.Add(Try(limit, costs.Hurried));
        }

        return attempts.MinBy(attempt => (attempt.Strains.Oversize, attempt.Strains.Speed.Ratio))!;
    }

    private DatapathAttempt Try(FidelityLimit limit, CostModel costs)
    {
        try
        {
            DigitalRealisation built = Realise(request with { Costs = costs }, prices => SearchDatapath(prices, limit));
            Strains strains = specification
                .Targets.Where(other => other.Leader?.Target == request.Target)
                .Select(follower => StrainsOn(follower, built.RequireDatapath()))
                .Aggregate(built.Strains, Strains.Both);
            return new(limit, built, null, strains);
        }
        catch (CannotMeetException refusal)
        {
            return new(limit, null, refusal, Strains.Refused(refusal));
        }
    }

    private FixedPointFilter SearchDatapath(CostModel costs, FidelityLimit limit)
    {
        FixedPointOptions options = request.Options with { Costs = costs, Fidelity = limit };
        FixedPointFilter found = DatapathFinder.Find(specification.Filter, options);

        // The search is local, so one with a lower limit may still reach what was asked for, and is then held to that.
        return _wanted.IsMetBy(found.Fidelity)
            ? found with
            {
                Options = found.Options with { Fidelity = _wanted },
            }
            : found;
    }

    private Strains StrainsOn(TargetRequest follower, FixedPointFilter shared)
    {
        try
        {
            return Realise((DigitalRequest)follower, _ => shared).Strains.On(follower.Target.Name);
        }
        catch (CannotMeetException refusal)
        {
            return Strains.Refused(refusal).On(follower.Target.Name);
        }
    }

    /// <param name="target">This target, or one that follows it.</param>
    /// <param name="datapathFor">
    /// Gives the datapath for some prices: in hardware, those of each architecture in turn.
    /// </param>
    private DigitalRealisation Realise(DigitalRequest target, Func<CostModel, FixedPointFilter> datapathFor)
    {
        if (target.Target.Kind == TargetKind.C)
        {
            return new CRealisation(specification, target, datapathFor(target.Costs));
        }

        var choice = ArchitectureChoice.Of(
            (HardwareCosts)target.Costs,
            specification.Filter.SampleRate!.Value,
            datapathFor
        );
        return new HdlRealisation(specification, target.Target, choice);
    }

    private Found Finish(DatapathAttempt attempt, ImmutableArray<string> warnings) =>
        new(attempt.Require(), follower => Realise((DigitalRequest)follower, _ => attempt.Filter), warnings);
}
