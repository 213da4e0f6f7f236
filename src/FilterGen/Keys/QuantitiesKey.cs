using FilterGen.Diagnostics;
using FilterGen.IO.Toml;
using FilterGen.Numerics;

namespace FilterGen.Keys;

/// <summary>A key that takes a list of quantities. A lone one counts as a list of one.</summary>
internal sealed record QuantitiesKey(string Name, Unit Unit, double Min, double Max)
    : Key<ImmutableArray<double>?>(Name)
{
    /// <summary>The longest list, if there is one. The reader checks it, since the remedy depends on the key.</summary>
    public int? MaxCount { get; init; }

    public override ValueKind Kind => ValueKind.Quantities;

    public override NumberRange Range => new(Unit, Min, Max);

    public override ImmutableArray<double>? ReadFrom(TableReader table) => table.Measures(Name, Unit, Min, Max);

    protected override string Describe(ImmutableArray<double>? value) =>
        $"[{string.Join(", ", (value ?? []).Select(number => Quantity.Rounded(number)))}]";
}
