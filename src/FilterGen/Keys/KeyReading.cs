using FilterGen.IO.Toml;

namespace FilterGen.Keys;

/// <summary>Reads a table through the declarations of its keys.</summary>
internal static class KeyReading
{
    /// <summary>The value as written; null if it is absent or wrong.</summary>
    public static T? Read<T>(this TableReader table, Key<T> key) => key.ReadFrom(table);

    /// <summary>The value as written; the key's default if it is absent or wrong.</summary>
    public static T ReadOrDefault<T>(this TableReader table, Key<T?> key)
        where T : struct => key.ReadFrom(table) ?? key.Default ?? throw Undeclared(key, nameof(key.Default));

    /// <summary>The value as written; the key's default if it is absent or wrong.</summary>
    public static T ReadOrDefault<T>(this TableReader table, Key<T> key)
        where T : class => key.ReadFrom(table) ?? key.Default ?? throw Undeclared(key, nameof(key.Default));

    public static bool Has(this TableReader table, Key key) => table.Has(key.Name);

    public static void Reject(this TableReader table, Key key, string message) => table.Reject(key.Name, message);

    public static void RejectMissing(this TableReader table, Key key, string hint) =>
        table.Reject(key, $"this key is missing. {hint}");

    /// <summary>Whether a required key is there. If it is not, that is recorded with the key's hint.</summary>
    public static bool Require(this TableReader table, Key key)
    {
        if (!table.Has(key))
        {
            table.RejectMissing(key, key.HintIfMissing ?? throw Undeclared(key, nameof(key.HintIfMissing)));
        }

        return table.Has(key);
    }

    /// <summary>Refuses a key that is there although its declared condition does not hold.</summary>
    public static void RejectUnless(this TableReader table, Key key, bool conditionHolds) =>
        table.RejectUnused(key.Name, conditionHolds, key.Condition ?? throw Undeclared(key, nameof(key.Condition)));

    /// <summary>Each name once, in the order of its first declaration.</summary>
    public static ImmutableArray<string> Names(this IEnumerable<Key> keys) =>
        [.. keys.Select(key => key.Name).Distinct()];

    /// <inheritdoc cref="Names(IEnumerable{Key})"/>
    public static ImmutableArray<string> Names(this IEnumerable<KeyGroup> groups) =>
        groups.SelectMany(group => group.Keys).Names();

    private static InvalidOperationException Undeclared(Key key, string property) =>
        new($"The declaration of {key} has no {property}.");
}
