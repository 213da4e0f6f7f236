using FilterGen.Diagnostics;

namespace FilterGen.IO.Toml;

/// <summary>A TOML value with the place it was written.</summary>
internal abstract record TomlNode(Origin Origin);

internal sealed record TomlText(Origin Origin, string Value) : TomlNode(Origin);

internal sealed record TomlNumber(Origin Origin, double Value) : TomlNode(Origin);

internal sealed record TomlList(Origin Origin, ImmutableList<TomlNode> Items) : TomlNode(Origin);

/// <summary>A boolean, date or time; no key takes one.</summary>
internal sealed record TomlOther(Origin Origin) : TomlNode(Origin);

/// <summary>Keys in the order written, matched in any letter case.</summary>
internal sealed record TomlTable(Origin Origin) : TomlNode(Origin)
{
    public OrderedDictionary<string, TomlNode> Entries { get; } = new(StringComparer.OrdinalIgnoreCase);

    /// <summary>The table at a path of keys, made where it is missing; null if a value stands in the way.</summary>
    public TomlTable? Descend(IEnumerable<string> path, Origin origin)
    {
        TomlTable? table = this;
        foreach (string key in path)
        {
            table?.Entries.TryAdd(key, new TomlTable(origin));
            table = table?.Entries[key] as TomlTable;
        }

        return table;
    }
}
