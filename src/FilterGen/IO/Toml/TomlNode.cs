using FilterGen.Diagnostics;

namespace FilterGen.IO.Toml;

/// <summary>A TOML value with the place it was written.</summary>
internal abstract record TomlNode(Origin Origin);

/// <summary>A string.</summary>
internal sealed record TomlText(Origin Origin, string Value) : TomlNode(Origin);

/// <summary>An integer or a float.</summary>
internal sealed record TomlNumber(Origin Origin, double Value) : TomlNode(Origin);

/// <summary>An array, of values or of tables.</summary>
internal sealed record TomlList(Origin Origin, ImmutableList<TomlNode> Items) : TomlNode(Origin);

/// <summary>A boolean, date or time, which no key takes, or a stand-in for a value that is not TOML.</summary>
internal sealed record TomlOther(Origin Origin) : TomlNode(Origin);

/// <summary>A table. Its keys keep the order written, and match in any letter case.</summary>
internal sealed record TomlTable(Origin Origin) : TomlNode(Origin)
{
    public OrderedDictionary<string, TomlNode> Entries { get; } = new(StringComparer.OrdinalIgnoreCase);

    /// <summary>For a table of a list at the top of a file: the lines under its header, up to the next such.</summary>
    public HashSet<Origin> Lines { get; } = [];

    /// <summary>The table at a path of keys, made where it is missing; null if a value stands in the way.</summary>
    public TomlTable? Descend(IEnumerable<string> path, Origin origin)
    {
        TomlTable table = this;
        foreach (string key in path)
        {
            table.Entries.TryAdd(key, new TomlTable(origin));
            if (table.Entries[key] is not TomlTable inner)
            {
                return null;
            }

            table = inner;
        }

        return table;
    }
}
