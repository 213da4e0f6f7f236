using FilterGen.IO.Toml;

namespace FilterGen.Keys;

/// <summary>A key that takes text. Its reader checks the form, since the remedy depends on the key.</summary>
internal sealed record TextKey(string Name) : Key<string>(Name)
{
    /// <summary>A regular expression that the text must match; null for any text.</summary>
    public string? Pattern { get; init; }

    public int? MaxLength { get; init; }

    public override ValueKind Kind => ValueKind.Text;

    public override string? ReadFrom(TableReader table) => table.Text(Name);
}
