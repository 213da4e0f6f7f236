using System.Text.RegularExpressions;
using Tomlyn;
using Tomlyn.Parsing;
using Tomlyn.Syntax;

namespace FilterGen.Formats;

/// <summary>Reads TOML from Tomlyn's syntax tree, which unlike its deserializer keeps every key and its line.</summary>
internal sealed partial class TomlParser
{
    private const int MostNesting = 16;

    private readonly Problems _problems = new();
    private readonly Func<int, Origin> _originOf;

    private TomlParser(Func<int, Origin> originOf) => _originOf = originOf;

    public static TomlTable Parse(string text, string source) => new TomlParser(line => new Origin(source, line + 1)).Read(text, new Origin(source));

    /// <summary>A value as it would stand after an equals sign; anything that is not TOML is taken as text.</summary>
    public static TomlNode ParseValue(string text, Origin origin)
    {
        try
        {
            TomlTable table = new TomlParser(_ => origin).Read($"value = {text}", origin);
            return table.Entries is { Count: 1 } && table.Entries["value"] is not TomlOther and var value ? value : new TomlText(origin, text);
        }
        catch (InvalidInputException)
        {
            // A shell strips the quotes from ["1 kHz", "2 kHz"].
            return text is ['[', .. var items, ']']
                ? new TomlList(origin, [.. items.Split(',').Select(item => new TomlText(origin, item.Trim()))])
                : new TomlText(origin, text);
        }
    }

    [GeneratedRegex("""^\s*(?<key>[\w.-]+)\s*=\s*(?<value>[^\s"'\[{#][^"'#]*?)\s*(#.*)?$""", RegexOptions.CultureInvariant | RegexOptions.NonBacktracking)]
    private static partial Regex UnquotedValue();

    private static string[] KeyPath(KeySyntax key) =>
        [.. key.DotKeys.Select(item => item.Key).Prepend(key.Key).Select(part => (part as BareKeySyntax)?.Key?.Text ?? (part as StringValueSyntax)?.Value ?? "")];

    /// <summary>A new last table in the list that [[a.b]] names. No file has such a list at its top.</summary>
    private static TomlTable? Appended(TomlTable root, string[] path, Origin origin)
    {
        if (path.Length < 2 || root.Descend(path[..^1], origin) is not { } parent || parent.Entries.GetValueOrDefault(path[^1], new TomlList(origin, [])) is not TomlList list)
        {
            return null;
        }

        var table = new TomlTable(origin);
        parent.Entries[path[^1]] = list with { Items = [.. list.Items, table] };
        return table;
    }

    private TomlTable Read(string text, Origin whole)
    {
        text = text.ReplaceLineEndings("\n");
        DocumentSyntax document = ParseSyntax(text, whole);
        if (document.HasErrors)
        {
            // Later errors mostly follow from the first.
            DiagnosticMessage first = document.Diagnostics.First(message => message.Kind == DiagnosticMessageKind.Error);
            string line = text.Split('\n').ElementAtOrDefault(first.Span.Start.Line) ?? "";
            Match unquoted = UnquotedValue().Match(line);
            bool needsQuotes = unquoted.Success && ParseSyntax(line, whole).HasErrors;
            throw new InvalidInputException(_originOf(first.Span.Start.Line).Describe(
                needsQuotes ? UserText.Shorten(unquoted.Groups["key"].Value) : "",
                needsQuotes
                    ? $"words, and numbers with a unit, need quotes. Write {UserText.Quote(unquoted.Groups["value"].Value)}."
                    : $"{UserText.Quote(line.Trim())} is not valid TOML ({UserText.Shorten(first.Message.TrimEnd('.'))}). A line is a [table] or key = \"value\", and each appears once."));
        }

        var root = new TomlTable(whole);
        Fill(root, document.KeyValues);
        foreach (TableSyntaxBase table in document.Tables)
        {
            string[] path = KeyPath(table.Name!);
            Origin origin = _originOf(table.Name!.Span.Start.Line);
            if ((table is TableSyntax ? root.Descend(path, origin) : Appended(root, path, origin)) is { } target)
            {
                Fill(target, table.Items);
            }
            else
            {
                _problems.Add(origin, string.Join('.', path), "this cannot be a table. Write each table once, in single brackets.");
            }
        }

        _problems.ThrowIfAny();
        return root;
    }

    private DocumentSyntax ParseSyntax(string text, Origin whole)
    {
        try
        {
            return SyntaxParser.Parse(text, new TomlSerializerOptions { MaxDepth = MostNesting }, whole.Source, validate: true);
        }
        catch (TomlException)
        {
            // The exception has no position, so point at the line that opens the most.
            int line = text.Split('\n').Index().MaxBy(row => row.Item.Count(c => c is '[' or '{')).Index;
            throw _originOf(line).Error(Invariant($"values nest more than {MostNesting} deep. Check the brackets."));
        }
    }

    private TomlTable Fill(TomlTable table, IEnumerable<KeyValueSyntax> pairs)
    {
        foreach (KeyValueSyntax pair in pairs)
        {
            string[] path = KeyPath(pair.Key!);
            Origin origin = _originOf(pair.Key!.Span.Start.Line);
            if (table.Descend(path[..^1], origin)?.Entries.TryAdd(path[^1], Convert(pair.Value!, origin)) != true)
            {
                _problems.Add(origin, string.Join('.', path), "this key is given twice. Remove one.");
            }
        }

        return table;
    }

    private TomlNode Convert(ValueSyntax value, Origin origin) => value switch
    {
        StringValueSyntax text => new TomlText(origin, text.Value ?? ""),
        IntegerValueSyntax integer => new TomlNumber(origin, integer.Value),
        FloatValueSyntax real => new TomlNumber(origin, real.Value),
        ArraySyntax array => new TomlList(origin, [.. array.Items.Select(item => Convert(item.Value!, origin))]),
        InlineTableSyntax table => Fill(new TomlTable(origin), table.Items.Select(item => item.KeyValue!)),
        _ => new TomlOther(origin),
    };
}
