using FilterGen.Design.Requests;

namespace FilterGen.Design.Chains;

/// <summary>
/// The filters of a specification, in the order that a signal passes them. [filter] is a chain of one.
/// </summary>
internal sealed record FilterChain(ImmutableArray<ChainStage> Stages)
{
    public const int MaxStages = 64;

    /// <summary>
    /// The chain as one filter, which is what gets designed and built. With several stages, it needs a sample rate.
    /// </summary>
    public FilterRequest Whole { get; } = Stages is [var only] ? only.Filter : new ChainFilter(Stages);
}
