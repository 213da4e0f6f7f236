using FilterGen.Design.Requests;
using FilterGen.Design.Responses;

namespace FilterGen.BackEnds.Common;

/// <summary>What a back end is given to build.</summary>
/// <param name="Name">An identifier, for files and generated names.</param>
/// <param name="Filter">What the specification asks for.</param>
/// <param name="Design">The digital design for a digital target, and the analog design for any other.</param>
/// <param name="Targets">All the specification's targets, among which are those that follow this one.</param>
internal sealed record BuildJob(
    string Name,
    FilterRequest Filter,
    IDesign Design,
    ImmutableArray<TargetRequest> Targets
)
{
    /// <summary>The requests that take a target's datapath or circuit by same_as.</summary>
    public IEnumerable<TargetRequest> FollowersOf(Target leader) =>
        Targets.Where(request => request.Leader?.Target == leader);
}
