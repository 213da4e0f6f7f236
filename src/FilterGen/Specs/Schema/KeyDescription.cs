using FilterGen.Diagnostics;
using FilterGen.Keys;

namespace FilterGen.Specs.Schema;

/// <summary>Words a key's help as editors show it, with where it applies and its default.</summary>
internal static class KeyDescription
{
    // A key that more families take than this is a general one, and its help does not list them.
    private const int MaxFamiliesNamed = 3;

    public static string Of(Key key)
    {
        string condition = key.Condition is null ? "" : $" It has no effect unless {key.Condition}.";
        string byDefault = key.DefaultText is null ? "" : $" Default: {key.DefaultText}.";
        return key.Help + condition + byDefault;
    }

    /// <summary>The description after the families that take the key, if those are few.</summary>
    /// <param name="key">The key.</param>
    /// <param name="table">All the groups of its table.</param>
    public static string Of(Key key, IEnumerable<KeyGroup> table)
    {
        string text = Of(key);
        KeyGroup[] owners = [.. table.Where(group => group.Keys.Contains(key))];
        string[] families = [.. owners.SelectMany(group => group.Families)];
        bool isGeneral = families.Length > MaxFamiliesNamed || owners.Any(group => group.Families.IsEmpty);
        return isGeneral ? text : $"For {UserText.List(families, "and")}: {char.ToLowerInvariant(text[0])}{text[1..]}";
    }
}
