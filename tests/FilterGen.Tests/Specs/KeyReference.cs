using System.Text;
using System.Text.RegularExpressions;
using FilterGen.BackEnds;
using FilterGen.Diagnostics;
using FilterGen.IO.Toml;
using FilterGen.Keys;
using FilterGen.Specs;
using FilterGen.Specs.Filters;
using FilterGen.Tests.Support;

namespace FilterGen.Tests.Specs;

/// <summary>Writes docs/keys.md from the declarations of the keys. Each declaration gets one row.</summary>
internal sealed class KeyReference
{
    private const int Columns = 120;

    private readonly StringBuilder _page = new();
    private readonly Dictionary<Key, string> _headingOfRow = [];

    public static string Write() => new KeyReference().WritePage();

    private string WritePage()
    {
        _page.Append("# Keys\n");
        Paragraph($"<!-- Generated from the declarations of the keys. To renew it: {CommittedFile.HowToRenew} -->");
        Paragraph(
            "Every key of a [specification](specification.md), by table and family. A range is in base units, and "
                + "includes its ends. [Quantities and text](specification.md#quantities-and-text) has the ways to "
                + "write a value. A name may mean different things in different places."
        );

        Paragraph("## Above the first table");
        Table("Above the first table", SpecificationKeys.TopLevel);

        Paragraph("## [filter]");
        foreach (KeyGroup group in FilterKinds.Groups)
        {
            Section(group);
        }

        Paragraph("## [[filter]]");
        Paragraph("A stage of a [chain](chains.md) takes the keys of `[filter]`, and one more.");
        Table("[[filter]]", new KeySet(SpecificationKeys.StageName));

        Paragraph("## [target.NAME]");
        Paragraph("[Targets](targets.md) lists the names, and [Guarantees](guarantees.md) explains the limits.");
        foreach (KeyGroup group in BackEndList.All.SelectMany(backEnd => backEnd.TableKeys))
        {
            Section(group);
        }

        return _page.ToString();
    }

    private void Section(KeyGroup group)
    {
        Paragraph($"### {group.Title}");
        string families = group.Families.IsEmpty ? "" : $"For {UserText.List(Code(group.Families), "and")}. ";
        Paragraph($"{families}See [{group.Page.Split('#')[0]}]({group.Page}).");
        Table(group.Title, group.Keys);
        foreach (TablesKey key in group.Keys.OfType<TablesKey>())
        {
            Paragraph($"Each table of `{key}` has:");
            Table(group.Title, key.Inner);
        }
    }

    private void Table(string heading, KeySet keys)
    {
        Key[] shownBefore = [.. keys.Where(_headingOfRow.ContainsKey)];
        foreach (IGrouping<string, Key> shared in shownBefore.GroupBy(key => _headingOfRow[key]))
        {
            string names = UserText.List(Code(shared.Names()), "and");
            Paragraph($"As under [{shared.Key}](#{Anchor(shared.Key)}): {names}.");
        }

        _page.Append("\n| Key | Meaning | Value | Default |\n|---|---|---|---|\n");
        foreach (Key key in keys.Except(shownBefore))
        {
            _page.Append(Invariant($"| `{key}` | {Meaning(key)} | {Value(key)} | {Default(key)} |\n"));
            _headingOfRow[key] = heading;
        }
    }

    private void Paragraph(string text)
    {
        List<string> lines = [];
        foreach (string word in text.Split(' '))
        {
            if (lines.Count > 0 && lines[^1].Length + 1 + word.Length <= Columns)
            {
                lines[^1] += $" {word}";
            }
            else
            {
                lines.Add(word);
            }
        }

        _page.Append('\n').AppendJoin('\n', lines).Append('\n');
    }

    private static string Anchor(string heading) =>
        Regex.Replace(heading.ToLowerInvariant(), @"[^\w -]", "").Replace(' ', '-');

    private static string[] Code(IEnumerable<string> words) => [.. words.Select(word => $"`{word}`")];

    private static string Meaning(Key key)
    {
        string? condition = key.Condition is null ? null : $"Only if {key.Condition}.";
        return string.Join(' ', new[] { key.Help, key.Details, condition }.OfType<string>());
    }

    private static string Default(Key key)
    {
        if (key.IsRequired)
        {
            return key.Condition is null ? "required" : "required there";
        }

        string text = key.DefaultText ?? "";
        return key.Words.Any(word => word.Text == text) ? $"`{text}`" : text;
    }

    private static string Value(Key key) =>
        key switch
        {
            TextKey { MaxLength: { } length } => Invariant($"text of up to {length} characters"),
            TextKey => "text",
            TableKey => "a table",
            TablesKey tables => Invariant($"1 to {tables.MaxCount} tables"),
            TargetNameKey => "a target's name",
            IntegerKey integer => Invariant($"a whole number, {integer.Min:N0} to {integer.Max:N0}"),
            RowsKey rows => Invariant($"rows of {rows.RowLength}, each {Numbers(key.Range)}"),
            RootsKey roots => Invariant($"up to {roots.MaxCount} roots, alone or in pairs, each {Numbers(key.Range)}"),
            QuantitiesKey { MaxCount: { } count } => Invariant($"up to {count} values, each {Numbers(key.Range)}"),
            QuantitiesKey => $"a list, each {Numbers(key.Range)}",
            { Range: null } => Words(key),
            { Words: [] } => Numbers(key.Range),
            _ => $"{Numbers(key.Range)}; or {Words(key)}",
        };

    private static string Numbers(NumberRange range)
    {
        // A key that takes words as well names them in its unit's noun, so the plain unit is looked up.
        Unit[] plain = [Unit.Ohm, Unit.Decibel];
        string noun = (plain.FirstOrDefault(unit => unit.Symbols == range.Unit.Symbols) ?? range.Unit).Noun;
        return $"{noun}, {Number(range.Min)} to {Number(range.Max)}";
    }

    private static string Number(double value)
    {
        bool isShort = Math.Abs(value) is 0 or (>= 1e-3 and < 1e6);
        return isShort ? Invariant($"{value:#,0.######}") : Invariant($"{value:0.######e0}");
    }

    private static string Words(Key key) => UserText.List([.. key.Words.Select(WithAliases)], "or");

    /// <summary>An alias that differs only by a hyphen goes without saying.</summary>
    private static string WithAliases(Word word)
    {
        string[] aliases = Code(word.Aliases.Where(alias => TomlValues.Normalise(alias) != word.Text));
        return aliases.Length == 0 ? $"`{word.Text}`" : $"`{word.Text}` (also {string.Join(", ", aliases)})";
    }
}
