using FilterGen.BackEnds.Common;
using FilterGen.Design.Chains;
using FilterGen.Design.Multirate;
using FilterGen.Design.Requests;
using FilterGen.IO.Toml;
using FilterGen.Specs.Filters;

namespace FilterGen.Specs;

/// <summary>The tables of a specification's filter, as they have been read.</summary>
/// <param name="Tables">One for each stage.</param>
/// <param name="Stages">What they ask for; empty unless all are sound.</param>
internal sealed record WrittenChain(ImmutableArray<TableReader> Tables, ImmutableArray<WrittenFilter> Stages)
{
    public FilterContext Context => new(Tables, Stages.IsEmpty ? null : ChainOf(stage => stage.Request));

    /// <summary>The paths of the files of coefficients that the stages name.</summary>
    public ImmutableArray<string> ImportedFiles =>
        [.. Stages.Select(stage => ImportReader.FilePath(stage.Table)).OfType<string>()];

    /// <summary>The chain with whatever its stages take from its targets.</summary>
    public FilterChain Complete(ImmutableArray<TargetRequest> targets) => ChainOf(stage => stage.Complete(targets));

    private FilterChain ChainOf(Func<WrittenFilter, FilterRequest> requestOf) =>
        new([
            .. Stages.Select(
                (stage, i) => new ChainStage(i + 1, stage.Name, requestOf(stage)) { Rate = stage.Table.Rate.Own }
            ),
        ]);
}
