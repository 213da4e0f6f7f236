using FilterGen.Design.Requests;

namespace FilterGen.Design.Chains;

/// <summary>One filter of a chain.</summary>
/// <param name="Path">Its table in the specification, for messages.</param>
/// <param name="Filter">What the table asks for.</param>
internal sealed record ChainStage(string Path, FilterRequest Filter);

/// <summary>
/// The filters of a specification, in the order that a signal passes them. [filter] is a chain of one.
/// </summary>
internal sealed record FilterChain(ImmutableArray<ChainStage> Stages)
{
    /// <summary>
    /// The chain as one filter, which is what gets designed and built. The chain must have one stage.
    /// </summary>
    public FilterRequest Whole => Stages.Single().Filter;
}
