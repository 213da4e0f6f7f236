using FilterGen.Diagnostics;
using FilterGen.IO.Toml;

namespace FilterGen.Keys;

/// <summary>A key that takes a share, such as "5%", 5 or 0.05. Its value is the fraction.</summary>
internal sealed record PercentageKey(string Name, double MaxPercent) : Key<double?>(Name)
{
    public override ValueKind Kind => ValueKind.Quantity;

    public override NumberRange Range => new(Unit.Percent, TableReader.MinShare, MaxPercent);

    public override double? ReadFrom(TableReader table) => table.Share(Name, MaxPercent);
}
