using FilterGen.IO.Toml;

namespace FilterGen.Keys;

/// <summary>A key that holds a list of one or more tables. A lone one counts as a list of one.</summary>
/// <param name="Name">The key's name.</param>
/// <param name="Inner">The keys of each table.</param>
/// <param name="MaxCount">The longest list.</param>
/// <param name="Example">A well-formed value, for messages.</param>
internal sealed record TablesKey(string Name, KeySet Inner, int MaxCount, string Example)
    : Key<ImmutableArray<TableReader>?>(Name)
{
    public override ValueKind Kind => ValueKind.Tables;

    public override ImmutableArray<TableReader>? ReadFrom(TableReader table) => table.Tables(Name, Example);
}
