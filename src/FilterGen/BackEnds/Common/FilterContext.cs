using FilterGen.Design.Requests;
using FilterGen.IO.Toml;

namespace FilterGen.BackEnds.Common;

/// <summary>What the reader of a target's table knows of the filter, which may have faults of its own.</summary>
/// <param name="Table">The [filter] table; null if there is none.</param>
/// <param name="Request">The filter that it asks for; null unless it is sound.</param>
internal sealed record FilterContext(TableReader? Table, FilterRequest? Request);
