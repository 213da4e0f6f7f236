using FilterGen.BackEnds.Common;
using FilterGen.BackEnds.Digital.Multirate;
using FilterGen.Design.Multirate;
using FilterGen.FixedPoint.Costs;
using FilterGen.FixedPoint.Guarantees;
using FilterGen.FixedPoint.Multirate;

namespace FilterGen.BackEnds.Digital;

/// <summary>The settings of a target that builds a fixed-point datapath.</summary>
/// <param name="Target">The processor or the FPGA.</param>
/// <param name="Limits">What its datapath must keep. A follower has its leader's.</param>
internal abstract record DigitalRequest(Target Target, FixedPointLimits Limits) : TargetRequest(Target)
{
    public sealed override double? RoundingToleranceDb => Limits.ToleranceDb;

    /// <summary>Builds this target around a datapath.</summary>
    /// <param name="job">The filter.</param>
    /// <param name="datapathFor">
    /// Gives the datapath for a cost model. Hardware calls it once for each architecture that it may use.
    /// </param>
    public abstract DigitalRealisation Realise(BuildJob job, Func<CostModel, FixedPointFilter> datapathFor);

    /// <summary>What a chain with changes of rate costs on this target.</summary>
    public abstract RateCostModel RateCosts { get; }

    /// <summary>
    /// Builds this target around a chain with changes of rate, which may have been found for another.
    /// </summary>
    /// <exception cref="CannotMeetException">This target cannot build it.</exception>
    public abstract MultirateRealisation Realise(BuildJob job, MultirateDatapath datapath);

    /// <summary>This request with size put ahead of speed; null if the target has no such trade.</summary>
    public virtual DigitalRequest? FavouringSize() => null;

    /// <summary>This request with speed put ahead of size; null if the target has no such trade.</summary>
    public virtual DigitalRequest? FavouringSpeed() => null;

    public sealed override SearchResult Search(BuildJob job) =>
        job.Filter.IsMultirate ? SearchMultirate(job) : new FidelitySearch(job, this).Search();

    public sealed override TargetRequest Following(TargetRequest leader) =>
        this with
        {
            Leader = leader,
            Limits = ((DigitalRequest)leader).Limits,
        };

    /// <summary>The datapath is shared, so a structure that only a follower names is its leader's too.</summary>
    public sealed override TargetRequest Leading(IReadOnlyList<TargetRequest> followers)
    {
        if (Limits.Structure is not null)
        {
            return this;
        }

        FixedPointLimits[] asked = [.. followers.Cast<DigitalRequest>().Select(follower => follower.Limits)];
        string? structure = asked.Select(limits => limits.Structure).FirstOrDefault(named => named is not null);

        // A follower that writes the leader's default fidelity makes it a hard limit.
        FidelityLimit hard = Limits.Fidelity with { IsHard = true };
        FidelityLimit fidelity = asked.Any(limits => limits.Fidelity == hard) ? hard : Limits.Fidelity;
        return this with { Limits = Limits with { Structure = structure, Fidelity = fidelity } };
    }

    public sealed override (IEnumerable<string> Keys, string Cause) ConflictsWith(TargetRequest leader) =>
        (
            DigitalKeys.Differences(Limits, ((DigitalRequest)leader).Limits),
            $"the datapath comes from {leader.Target.Name}, where this differs"
        );

    private SearchResult SearchMultirate(BuildJob job)
    {
        MultirateDatapath found = MultirateSearch.Run((MultirateDesign)job.Design, Limits, RateCosts);
        return new(Realise(job, found), follower => ((DigitalRequest)follower).Realise(job, found), Warnings: []);
    }
}
