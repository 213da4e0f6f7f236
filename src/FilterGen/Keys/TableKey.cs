using FilterGen.IO.Toml;

namespace FilterGen.Keys;

/// <summary>A key that holds a table.</summary>
internal sealed record TableKey(string Name) : Key<TableReader>(Name)
{
    public override ValueKind Kind => ValueKind.Table;

    public override TableReader? ReadFrom(TableReader table) => table.Table(Name);
}
