using FilterGen.BackEnds.Common;
using FilterGen.Design.Responses;
using FilterGen.Specs;

namespace FilterGen.Building;

/// <summary>
/// Realises a specification for its targets. A target with same_as searches for nothing: it takes what its leader
/// found.
/// </summary>
internal sealed class Realiser(Specification specification, Designer designer)
{
    // Lazy keeps a refusal too, so that a follower does not repeat the search that failed.
    private readonly Dictionary<Target, Lazy<SearchResult>> _searches = [];

    /// <param name="request">One that the specification gave.</param>
    public RealisedTarget Of(TargetRequest request)
    {
        TargetRequest leader = request.Leader ?? request;
        _searches.TryAdd(leader.Target, new(() => Search(leader)));
        SearchResult found = _searches[leader.Target].Value;
        Realisation realisation = request.Leader is null
            ? found.Own
            : specification.WithSourceLocation(() => found.Share(request), request);
        return new(request, realisation, found);
    }

    private SearchResult Search(TargetRequest request)
    {
        IDesign design = designer.For(request.Target);
        designer.RequireMask(design);
        var job = new BuildJob(specification.Name, specification.Filter, design, specification.Targets);
        return specification.WithSourceLocation(() => request.Search(job), request);
    }
}
