using FilterGen.Diagnostics;
using FilterGen.IO.Toml;

namespace FilterGen.Keys;

/// <summary>A key that takes rows of numbers. A flat list is one row. The reader checks their length.</summary>
internal sealed record RowsKey(string Name, int RowLength, double Min, double Max)
    : Key<ImmutableArray<ImmutableArray<double>>?>(Name)
{
    public override ValueKind Kind => ValueKind.Rows;

    public override NumberRange Range => new(Unit.Plain, Min, Max);

    public override ImmutableArray<ImmutableArray<double>>? ReadFrom(TableReader table) =>
        table.Rows(Name, Unit.Plain, Min, Max);
}
