using FilterGen.BackEnds.Common;
using FilterGen.Design.Digital;
using FilterGen.Design.Requests;
using FilterGen.FixedPoint;
using FilterGen.FixedPoint.Costs;
using FilterGen.FixedPoint.Guarantees;

namespace FilterGen.BackEnds.Digital;

/// <summary>
/// Finds the datapath of a C or HDL target at the fidelity that it asks for. Where the default is out of reach, for the
/// target or for one that follows it, the best that can be reached takes its place, with a warning. A fidelity that the
/// user wrote is never lowered: the refusal names the best instead.
/// </summary>
internal sealed class FidelitySearch(BuildJob job, DigitalRequest request)
{
    private readonly FidelityLimit _wanted = request.Limits.Fidelity;
    private readonly DesignedFilter _filter = new(job.Filter, (DigitalDesign)job.Design);

    public SearchResult Search()
    {
        DatapathAttempt first = BestAt(_wanted);
        bool isAcceptable = first.Built is not null && (_wanted.IsHard || first.Strains.Worst.IsSafe);
        if (_wanted.Db is null || isAcceptable)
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

    /// <summary>Where the first search strains the target, further ones trade area against speed.</summary>
    private DatapathAttempt BestAt(FidelityLimit limit)
    {
        DatapathAttempt first = Try(request, limit);
        List<DatapathAttempt> attempts = [first];
        if (!first.Strains.Size.IsSafe && request.FavouringSize() is { } smaller)
        {
            attempts.Add(Try(smaller, limit));
        }

        // Without a limit, the user has asked for the smallest core.
        if (!first.Strains.Speed.IsSafe && limit.Db is not null && request.FavouringSpeed() is { } faster)
        {
            attempts.Add(Try(faster, limit));
        }

        return attempts.MinBy(attempt => (attempt.Strains.Oversize, attempt.Strains.Speed.Ratio))!;
    }

    private DatapathAttempt Try(DigitalRequest variant, FidelityLimit limit)
    {
        try
        {
            DigitalRealisation built = variant.Realise(job, costs => SearchDatapath(costs, limit));
            Strains strains = job.FollowersOf(request.Target)
                .Select(follower => StrainsOn(follower, built.RequireDatapath()))
                .Aggregate(built.Strains, Strains.Both);
            return new(limit, built, Refusal: null, strains);
        }
        catch (CannotMeetException refusal)
        {
            return new(limit, Built: null, refusal, Strains.Refused(refusal));
        }
    }

    private FixedPointFilter SearchDatapath(CostModel costs, FidelityLimit limit)
    {
        var options = new FixedPointOptions(request.Limits with { Fidelity = limit }, costs);
        FixedPointFilter found = DatapathFinder.Find(_filter, options);

        // The search is local, so one with a lower limit may still reach what was asked for, and is then held to that.
        if (_wanted.IsMetBy(found.Fidelity))
        {
            return found with { Options = found.Options with { Fidelity = _wanted } };
        }

        return found;
    }

    private Strains StrainsOn(TargetRequest follower, FixedPointFilter shared)
    {
        try
        {
            return Follow(follower, shared).Strains.On(follower.Target.Name);
        }
        catch (CannotMeetException refusal)
        {
            return Strains.Refused(refusal).On(follower.Target.Name);
        }
    }

    private DigitalRealisation Follow(TargetRequest follower, FixedPointFilter shared) =>
        ((DigitalRequest)follower).Realise(job, _ => shared);

    private SearchResult Finish(DatapathAttempt attempt, ImmutableArray<string> warnings) =>
        new(attempt.Require(), follower => Follow(follower, attempt.Filter), warnings);
}
