using FilterGen.Design.Families;
using FilterGen.Diagnostics;
using FilterGen.IO.Toml;
using FilterGen.Keys;

namespace FilterGen.Specs.Families;

/// <summary>
/// Reads the keys of [filter] that belong to one IIR family. Ranges that depend on the order are left to the design.
/// </summary>
internal static class FamilyReader
{
    /// <summary>The families that have aliases or keys. Any other needs only its line in Family.All.</summary>
    private static readonly ImmutableArray<FamilyEntry> Entries =
    [
        new("butterworth", "butter"),
        new("chebyshev1", "cheby1", "chebyshev-i"),
        new("chebyshev2", "cheby2", "chebyshev-ii", "inverse-chebyshev"),
        new("elliptic", "ellip", "cauer"),
        ConvexReader.Entry,
        new("papoulis", "legendre", "optimum-l"),
        UltrasphericalReader.Entry,
        FlatBeyondOriginReader.Entry,
        TransitionalReader.Entry,
        CustomReader.Entry,
    ];

    public static ImmutableArray<string> Names { get; } = [.. Family.All.Select(family => family.Key), Custom.Name];

    public static IEnumerable<Word> Words => Names.Select(name => new Word(name, EntryOf(name).Aliases));

    /// <summary>The keys of each family that has any.</summary>
    public static ImmutableArray<KeyGroup> Groups { get; } =
    [
        .. Entries
            .Where(entry => entry.Keys.Any())
            .Select(entry => new KeyGroup($"Family {entry.Name}", entry.Page, entry.Keys) { Families = [entry.Name] }),
    ];

    /// <summary>The message for a key that only other families take.</summary>
    public static string OnlyFor(string families) =>
        $"this key has no effect unless the family is {families}. Remove it, or change the family.";

    /// <summary>Gives null where a problem was recorded.</summary>
    public static Family? Read(string name, TableReader table, Problems problems)
    {
        int problemsBefore = problems.Count;
        FamilyEntry entry = EntryOf(name);
        RejectKeysOfOtherFamilies(entry, table);
        Family? family = entry.Read is { } read ? read(table, problems) : Family.All.Single(known => known.Key == name);
        if (family is null)
        {
            return null;
        }

        Family withZeros = ZerosReader.AddZeros(family, table);
        return problems.Count == problemsBefore ? withZeros : null;
    }

    private static FamilyEntry EntryOf(string name) => Entries.FirstOrDefault(entry => entry.Name == name) ?? new(name);

    private static void RejectKeysOfOtherFamilies(FamilyEntry own, TableReader table)
    {
        foreach (string key in Groups.Names().Except(own.Keys.Names).Where(table.Has))
        {
            string[] owners = [.. Entries.Where(entry => entry.Keys.Names.Contains(key)).Select(entry => entry.Name)];
            table.Reject(key, OnlyFor(UserText.List(owners, "or")));
        }
    }
}
