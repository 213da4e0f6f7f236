using FilterGen.BackEnds.Common;
using FilterGen.Design.Requests;
using FilterGen.Specs.Filters;

namespace FilterGen.Specs;

/// <summary>A stage's table that has been read and found sound.</summary>
internal sealed record WrittenFilter(FilterKind Kind, FilterTable Table, FilterRequest Request)
{
    /// <inheritdoc cref="Design.Chains.ChainStage.Name"/>
    public string? Name { get; init; }

    /// <summary>The request with whatever it takes from its targets.</summary>
    public FilterRequest Complete(ImmutableArray<TargetRequest> targets) => Kind.Complete(Request, Table, targets);
}
