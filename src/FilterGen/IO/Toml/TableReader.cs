using FilterGen.Diagnostics;

namespace FilterGen.IO.Toml;

/// <summary>
/// Typed access to one TOML table. A getter returns null for a key that is absent or wrong, and records what is wrong.
/// </summary>
internal sealed class TableReader(TomlTable table, string path, Problems problems)
{
    /// <summary>The least number that <see cref="Share"/> takes.</summary>
    public const double MinShare = 1e-6;

    public IEnumerable<string> Keys => table.Entries.Keys;

    /// <summary>A reader of the same table that records no faults, for a look ahead.</summary>
    public TableReader Quiet() => new(table, path, new Problems());

    public bool Has(string key) => table.Entries.ContainsKey(key);

    /// <summary>Whether a key holds one number without a unit, quoted or not.</summary>
    public bool HasBareNumber(string key) =>
        table.Entries.TryGetValue(key, out TomlNode? node) && TomlValues.BareNumber(node) is not null;

    public bool HasList(string key) => table.Entries.GetValueOrDefault(key) is TomlList;

    public bool HasWord(string key, string word) =>
        table.Entries.GetValueOrDefault(key) is TomlText text
        && text.Value.Trim().Equals(word, StringComparison.OrdinalIgnoreCase);

    /// <summary>Where a key was written; for a missing key, where its table was.</summary>
    public Origin OriginOf(string key) => table.Entries.GetValueOrDefault(key)?.Origin ?? table.Origin;

    public string PathOf(string key) => path.Length == 0 ? UserText.Shorten(key) : $"{path}.{UserText.Shorten(key)}";

    public void Reject(string key, string message) => problems.Add(OriginOf(key), PathOf(key), message);

    /// <summary>
    /// For a fault in a file that a key names. Its message follows the key, and its own line is shown.
    /// </summary>
    public void Reject(string key, InvalidInputException fault)
    {
        string[] lines = fault.Message.Split('\n', 2);
        string? excerpt = lines.Length > 1 ? "\n" + lines[1] : null;

        // A fault in the key's own value already starts with the key's place.
        string place = $"{OriginOf(key)}: ";
        string message = lines[0].StartsWith(place, StringComparison.Ordinal) ? lines[0][place.Length..] : lines[0];
        problems.Add(OriginOf(key), PathOf(key), message, excerpt);
    }

    public void RejectUnused(string key, bool isUsed, string condition)
    {
        if (Has(key) && !isUsed)
        {
            Reject(key, $"this key has no effect unless {condition}. Remove it.");
        }
    }

    /// <summary>Refuses every key that the table does not take.</summary>
    /// <param name="known">The keys that this table takes.</param>
    /// <param name="misplaced">For a key that belongs elsewhere, the remedy.</param>
    /// <param name="offered">The keys to suggest, if only some of the known ones apply.</param>
    public void RejectUnknown(
        IReadOnlyList<string> known,
        Func<string, string?>? misplaced = null,
        IReadOnlyList<string>? offered = null
    )
    {
        foreach (string key in Keys.Except(known, StringComparer.OrdinalIgnoreCase))
        {
            string advice = known.Count == 0 ? "This table takes no keys." : UserText.Suggest(key, offered ?? known);
            string remedy = misplaced?.Invoke(key.ToLowerInvariant()) ?? advice;
            Reject(key, $"unknown key. {remedy}");
        }
    }

    public TableReader? Table(string key) => Convert(key, node => AsTable(key, node));

    /// <summary>
    /// A required table, whose absence the caller has reported. In its place comes an empty one that reports nothing.
    /// </summary>
    public TableReader TableOrEmpty(string key) => Table(key) ?? new(new TomlTable(table.Origin), PathOf(key), new());

    /// <summary>A list of tables; a lone one counts as a list of one.</summary>
    public ImmutableArray<TableReader>? Tables(string key, string example) =>
        Convert<ImmutableArray<TableReader>?>(key, node => AsTables(key, node, example));

    public string? Text(string key) => Convert(key, TomlValues.AsText);

    /// <summary>A list of texts; a lone one counts as a list of one. It is empty if absent or wrong.</summary>
    public ImmutableArray<string> Texts(string key) =>
        Convert<ImmutableArray<string>?>(key, node => [.. TomlValues.Items(node).Select(TomlValues.AsText)]) ?? [];

    /// <summary>One of a set of words. Letter case, spaces, hyphens and underscores do not count.</summary>
    public string? Choice(
        string key,
        IReadOnlyList<string> choices,
        IReadOnlyDictionary<string, string>? aliases = null
    ) => Convert(key, node => TomlValues.AsChoice(node, choices, aliases));

    /// <summary>An enumeration's member, written in lower case.</summary>
    public T? Choice<T>(string key, IReadOnlyDictionary<string, string>? aliases = null)
        where T : struct, Enum
    {
        string? name = Choice(key, [.. Enum.GetNames<T>().Select(member => member.ToLowerInvariant())], aliases);
        return name is null ? null : Enum.Parse<T>(name, ignoreCase: true);
    }

    public int? Integer(string key, int least, int most, string remedy = "") =>
        Convert<int?>(key, node => TomlValues.AsInteger(node, least, most, remedy));

    public double? Measure(string key, Unit unit, double least, double most) =>
        Convert<double?>(key, node => TomlValues.AsMeasure(node, unit, least, most));

    /// <summary>A fraction, from "5%" or 0.05. A bare number from 1 up can only be a percentage.</summary>
    public double? Share(string key, double maxPercent) =>
        Convert<double?>(key, node => TomlValues.AsShare(node, MinShare, maxPercent));

    /// <summary>A list of quantities; a lone one counts as a list of one.</summary>
    public ImmutableArray<double>? Measures(string key, Unit unit, double least, double most) =>
        Convert<ImmutableArray<double>?>(key, node => TomlValues.AsMeasures(node, unit, least, most));

    /// <summary>A list of lists of quantities; a flat one counts as one row.</summary>
    public ImmutableArray<ImmutableArray<double>>? Rows(string key, Unit unit, double least, double most) =>
        Convert<ImmutableArray<ImmutableArray<double>>?>(key, node => TomlValues.AsRows(node, unit, least, most));

    /// <summary>A list whose items are each a list of quantities, or a lone one.</summary>
    public ImmutableArray<ImmutableArray<double>>? Groups(string key, Unit unit, double least, double most) =>
        Convert<ImmutableArray<ImmutableArray<double>>?>(key, node =>
            [.. TomlValues.Items(node).Select(item => TomlValues.AsMeasures(item, unit, least, most))]
        );

    private TableReader AsTable(string key, TomlNode node)
    {
        if (node is not TomlTable inner)
        {
            throw new FormatException($"this must be a table. Write [{PathOf(key)}] on a line of its own.");
        }

        return new TableReader(inner, PathOf(key), problems);
    }

    private ImmutableArray<TableReader> AsTables(string key, TomlNode node, string example)
    {
        ImmutableList<TomlNode> items = TomlValues.Items(node);
        if (!items.All(item => item is TomlTable))
        {
            throw new FormatException($"this must be a list of tables. Write it like {example}.");
        }

        string PathOfItem(int index) => Invariant($"{PathOf(key)}[{index + 1}]");
        return [.. items.Cast<TomlTable>().Select((item, i) => new TableReader(item, PathOfItem(i), problems))];
    }

    /// <summary>Converts a key's value. A <see cref="FormatException"/> is recorded as a fault.</summary>
    private T? Convert<T>(string key, Func<TomlNode, T> convert)
    {
        try
        {
            return table.Entries.TryGetValue(key, out TomlNode? node) ? convert(node) : default;
        }
        catch (FormatException error)
        {
            Reject(key, error.Message);
            return default;
        }
    }
}
