using FilterGen.Design.Chains;
using FilterGen.Design.Requests;

namespace FilterGen.Design.Multirate;

/// <summary>
/// The filters of a specification, in the order that a signal passes them. [filter] is a chain of one.
/// </summary>
internal sealed record FilterChain(ImmutableArray<ChainStage> Stages)
{
    public const int MaxStages = 64;

    /// <summary>
    /// The chain as one filter, which is what gets designed and built. With several stages, it needs a sample rate.
    /// </summary>
    public FilterRequest Whole { get; } =
        Stages switch
        {
            _ when Stages.Any(stage => stage.Rate.Changes) => new MultirateFilter(Stages),
            [var only] => only.Filter,
            _ => new ChainFilter(Stages),
        };
}
