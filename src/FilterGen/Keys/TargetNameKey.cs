using FilterGen.IO.Toml;

namespace FilterGen.Keys;

/// <summary>A key that names another target. Users may add targets, so the reader supplies the names.</summary>
internal sealed record TargetNameKey(string Name) : Key<string>(Name)
{
    public ImmutableArray<string> Targets { get; init; } = [];

    public override ValueKind Kind => ValueKind.TargetName;

    public override string? ReadFrom(TableReader table) => table.Choice(Name, Targets);
}
