using FilterGen.Design.Multirate;
using FilterGen.Design.Requests;
using FilterGen.IO.Toml;

namespace FilterGen.BackEnds.Common;

/// <summary>What the reader of a target's table knows of the filter, which may have faults of its own.</summary>
/// <param name="Tables">The [filter] table, or each [[filter]]; empty if there is none.</param>
/// <param name="Chain">The stages that they ask for; null unless all are sound.</param>
internal sealed record FilterContext(ImmutableArray<TableReader> Tables, FilterChain? Chain)
{
    /// <summary>The table of a filter that has one stage; null for any other.</summary>
    public TableReader? Table => Tables is [var only] ? only : null;

    /// <summary>The whole filter; null unless it is sound.</summary>
    public FilterRequest? Request => Chain?.Whole;
}
