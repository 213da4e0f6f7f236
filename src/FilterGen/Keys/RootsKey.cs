using FilterGen.Diagnostics;
using FilterGen.IO.Toml;

namespace FilterGen.Keys;

/// <summary>
/// A key that takes a list whose items are frequencies, or pairs of them. A lone frequency counts as a list of one.
/// </summary>
/// <param name="Name">The key's name.</param>
/// <param name="MaxHz">The greatest magnitude of a number, which may have either sign.</param>
/// <param name="MaxCount">The most numbers in all. The reader checks it, and the length of a pair.</param>
internal sealed record RootsKey(string Name, double MaxHz, int MaxCount)
    : Key<ImmutableArray<ImmutableArray<double>>?>(Name)
{
    public override ValueKind Kind => ValueKind.Roots;

    public override NumberRange Range => new(Unit.Hertz, -MaxHz, MaxHz);

    public override ImmutableArray<ImmutableArray<double>>? ReadFrom(TableReader table) =>
        table.Groups(Name, Unit.Hertz, -MaxHz, MaxHz);
}
