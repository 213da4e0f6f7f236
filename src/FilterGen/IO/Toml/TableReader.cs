using System.Globalization;
using FilterGen.Diagnostics;
using FilterGen.Numerics;

namespace FilterGen.IO.Toml;

/// <summary>
/// Typed access to one TOML table. A getter returns null for a key that is absent or wrong, and records what is wrong.
/// </summary>
internal sealed class TableReader(TomlTable table, string path, Problems problems)
{
    public IEnumerable<string> Keys => table.Entries.Keys;

    public bool Has(string key) => table.Entries.ContainsKey(key);

    /// <summary>Whether a key holds one number without a unit, quoted or not.</summary>
    public bool HasBareNumber(string key) =>
        table.Entries.GetValueOrDefault(key) is TomlNumber
        || (
            table.Entries.GetValueOrDefault(key) is TomlText text
            && int.TryParse(text.Value, CultureInfo.InvariantCulture, out _)
        );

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
        string place = $"{OriginOf(key)}: ";
        problems.Add(
            OriginOf(key),
            PathOf(key),
            lines[0].StartsWith(place, StringComparison.Ordinal) ? lines[0][place.Length..] : lines[0],
            lines is [_, var excerpt] ? "\n" + excerpt : null
        );
    }

    public void RejectUnused(string key, bool isUsed, string condition)
    {
        if (Has(key) && !isUsed)
        {
            Reject(key, $"this key has no effect unless {condition}. Remove it.");
        }
    }

    /// <param name="known">The keys that this table takes.</param>
    /// <param name="misplaced">For a key that belongs elsewhere, the remedy.</param>
    public void RejectUnknown(IReadOnlyList<string> known, Func<string, string?>? misplaced = null)
    {
        foreach (string key in Keys.Except(known, StringComparer.OrdinalIgnoreCase))
        {
            Reject(key, $"unknown key. {misplaced?.Invoke(key.ToLowerInvariant()) ?? UserText.Suggest(key, known)}");
        }
    }

    public TableReader? Table(string key) =>
        Read(key, node =>
            node is TomlTable inner
                ? new TableReader(inner, PathOf(key), problems)
                : throw new FormatException($"this must be a table. Write [{PathOf(key)}] on a line of its own.")
        );

    /// <summary>
    /// A required table, whose absence the caller has reported. In its place comes an empty one that reports nothing.
    /// </summary>
    public TableReader TableOrEmpty(string key) => Table(key) ?? new(new TomlTable(table.Origin), PathOf(key), new());

    /// <summary>A list of tables; a lone one counts as a list of one.</summary>
    public ImmutableArray<TableReader>? Tables(string key, string example) =>
        Read<ImmutableArray<TableReader>?>(key, node =>
            Items(node).All(item => item is TomlTable)
                ?
                [
                    .. Items(node)
                        .Select(
                            (item, i) =>
                                new TableReader((TomlTable)item, Invariant($"{PathOf(key)}[{i + 1}]"), problems)
                        ),
                ]
                : throw new FormatException($"this must be a list of tables. Write it like {example}.")
        );

    public string? Text(string key) => Read(key, AsText);

    public ImmutableArray<string> Texts(string key) =>
        Read<ImmutableArray<string>?>(key, node => [.. Items(node).Select(AsText)]) ?? [];

    /// <summary>One of a set of words. Letter case, spaces, hyphens and underscores do not count.</summary>
    public string? Choice(
        string key,
        IReadOnlyList<string> choices,
        IReadOnlyDictionary<string, string>? aliases = null
    ) => Read(key, node =>
        {
            static string Bare(string word) =>
                string.Concat(word.Where(c => c is not ('-' or '_') && !char.IsWhiteSpace(c))).ToLowerInvariant();
            string text = node is TomlText word
                ? word.Value
                : throw new FormatException($"this must be a word in quotes. {UserText.Suggest("", choices)}");
            return choices.FirstOrDefault(choice => Bare(choice) == Bare(text))
                ?? aliases?.FirstOrDefault(alias => Bare(alias.Key) == Bare(text)).Value
                ?? throw new FormatException(
                    $"{UserText.Quote(text)} is not available. {UserText.Suggest(text, choices)}"
                );
        });

    /// <summary>An enumeration's member, written in lower case.</summary>
    public T? Choice<T>(string key, IReadOnlyDictionary<string, string>? aliases = null)
        where T : struct, Enum =>
        Choice(key, [.. Enum.GetNames<T>().Select(name => name.ToLowerInvariant())], aliases) is { } name
            ? Enum.Parse<T>(name, ignoreCase: true)
            : null;

    public int? Integer(string key, int least, int most, string remedy = "") => Read<int?>(key, node =>
        {
            double value =
                node is TomlNumber number ? number.Value
                : node is TomlText text && int.TryParse(text.Value, CultureInfo.InvariantCulture, out int parsed)
                    ? parsed
                : double.NaN;
            return double.IsInteger(value) && value >= least && value <= most
                ? (int)value
                : throw new FormatException(Invariant($"this must be a whole number from {least} to {most}.{remedy}"));
        });

    public double? Measure(string key, Unit unit, double least, double most) =>
        Read<double?>(key, node => AsMeasure(node, unit, least, most));

    /// <summary>A fraction, from "5%" or 0.05. A bare number from 1 up can only be a percentage.</summary>
    public double? Share(string key, double maxPercent) => Read<double?>(key, node =>
        {
            double value = AsMeasure(node, Unit.Percent, 1e-6, maxPercent);
            bool isPercent = value >= 1 || (node is TomlText text && text.Value.Contains('%'));
            return isPercent ? value / 100
                : value <= maxPercent / 100 ? value
                : throw new FormatException(
                    Invariant($"{value} could be a fraction or a percentage. ")
                        + Invariant($"Write \"{value}%\" if that is meant; the most is {maxPercent}%.")
                );
        });

    /// <summary>A list of quantities; a lone one counts as a list of one.</summary>
    public ImmutableArray<double>? Measures(string key, Unit unit, double least, double most) =>
        Read<ImmutableArray<double>?>(key, node => [.. Items(node).Select(item => AsMeasure(item, unit, least, most))]);

    /// <summary>A list of such lists; a flat one counts as one row.</summary>
    public ImmutableArray<ImmutableArray<double>>? Rows(string key, Unit unit, double least, double most) =>
        Read<ImmutableArray<ImmutableArray<double>>?>(key, node =>
            [
                .. (Items(node).All(item => item is TomlList) ? Items(node) : [node]).Select(row =>
                    Items(row).Select(item => AsMeasure(item, unit, least, most)).ToImmutableArray()
                ),
            ]
        );

    private static ImmutableList<TomlNode> Items(TomlNode node) => node is TomlList list ? list.Items : [node];

    private static string AsText(TomlNode node) =>
        node is TomlText text ? text.Value : throw new FormatException("this must be text. Put it in quotes.");

    private static double AsMeasure(TomlNode node, Unit unit, double least, double most)
    {
        double value = node switch
        {
            TomlNumber number => number.Value,
            TomlText text => unit.Parse(text.Value),
            _ => throw new FormatException($"this must be {unit.Noun}. Write it like \"{unit.Example}\"."),
        };
        string sign = value < 0 && least > 0 ? " Write it without the minus sign." : "";
        return value >= least && value <= most
            ? value
            : throw new FormatException(
                $"{Quantity.Rounded(value, 9)} is out of range: "
                    + $"it must be {unit.Noun} from {Quantity.Rounded(least, 9)} to "
                    + $"{Quantity.Rounded(most, 9)}.{sign}"
            );
    }

    private T? Read<T>(string key, Func<TomlNode, T> convert)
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
