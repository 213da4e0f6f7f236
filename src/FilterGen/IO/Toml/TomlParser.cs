using FilterGen.Diagnostics;
using Tomlyn;
using Tomlyn.Parsing;
using Tomlyn.Syntax;

namespace FilterGen.IO.Toml;

/// <summary>
/// Reads TOML a statement at a time, from Tomlyn's syntax tree, which unlike its deserializer keeps every key and its
/// line.
/// </summary>
internal sealed class TomlParser(Problems problems, Origin whole)
{
    // A file with more is something else than TOML, and its keys are not worth checking.
    private const int MaxSyntaxErrors = 100;

    private static readonly TomlSerializerOptions Options = new() { MaxDepth = 2 * TomlStatements.MaxNesting };

    private readonly TomlTable _root = new(whole);
    private readonly HashSet<string> _headers = [];
    private Origin[] _lines = [];
    private int _slips;

    public static TomlTable Parse(string text, string source)
    {
        var problems = new Problems();
        TomlTable document = Parse(text, source, problems);
        problems.ThrowIfAny();
        return document;
    }

    /// <summary>
    /// Records each statement that is not TOML and reads on, so that the others can be checked in the same pass.
    /// </summary>
    public static TomlTable Parse(string text, string source, Problems problems) =>
        text.Contains('\0')
            ? throw new Origin(source).Error(
                "this is a binary file, not TOML. Check that it is the right one, and save it as plain text."
            )
            : new TomlParser(problems, new Origin(source)).Read(text, (number, line) =>
                new Origin(source, number, line)
            );

    /// <summary>A value as it would stand after an equals sign; anything that is not TOML is taken as text.</summary>
    public static TomlNode ParseValue(string text, Origin origin)
    {
        var problems = new Problems();
        TomlTable table = new TomlParser(problems, origin).Read($"value = {text}", (_, _) => origin);

        // A shell strips the quotes from ["1 kHz", "2 kHz"].
        return problems.Count > 0 && text is ['[', .. var items, ']'] ? TomlSyntaxError.ListOf(items, origin)
            : problems.Count == 0
            && table.Entries is { Count: 1 }
            && table.Entries["value"] is not TomlOther and var value
                ? value
            : new TomlText(origin, text);
    }

    private static string[] KeyPath(KeySyntax key) =>
        [
            .. key
                .DotKeys.Select(item => item.Key)
                .Prepend(key.Key)
                .Select(part => (part as BareKeySyntax)?.Key?.Text ?? (part as StringValueSyntax)?.Value ?? ""),
        ];

    private static string Shown(string[] path) => UserText.Shorten(string.Join('.', path));

    /// <returns>The tree; or null, with what is wrong.</returns>
    private static (DocumentSyntax? Syntax, string Complaint) ParseSyntax(string statement)
    {
        try
        {
            DocumentSyntax syntax = SyntaxParser.Parse(statement + "\n", Options, "", validate: true);
            return syntax.HasErrors
                ? (null, syntax.Diagnostics.First(message => message.Kind == DiagnosticMessageKind.Error).Message)
                : (syntax, "");
        }
        catch (TomlException)
        {
            return (null, "its brackets do not pair");
        }
    }

    private TomlTable Read(string text, Func<int, string, Origin> originOf)
    {
        TomlTable current = _root;
        foreach ((string statement, Origin[] lines) in TomlStatements.Split(text, originOf))
        {
            _lines = lines;
            (DocumentSyntax? syntax, string complaint) = ParseSyntax(statement);
            if (syntax is null)
            {
                current = Recover(current, statement, TomlSyntaxError.Of(statement, lines[0], complaint));
                continue;
            }

            Fill(current, syntax.KeyValues);
            foreach (TableSyntaxBase table in syntax.Tables)
            {
                current = Fill(Open(KeyPath(table.Name!), isList: table is not TableSyntax), table.Items);
            }
        }

        return _root;
    }

    /// <summary>Puts in what was meant, or a stand-in, so that the key is not also reported as missing.</summary>
    /// <returns>The table that the next keys belong to.</returns>
    private TomlTable Recover(TomlTable current, string statement, TomlSyntaxError error)
    {
        (Origin origin, bool isHeader) = (_lines[0], statement[0] == '[');
        string[] path = error.Key.Split('.', TomlStatements.MaxNesting, StringSplitOptions.TrimEntries);
        if (error.Meant is null)
        {
            problems.AddUnreadable(origin, isHeader || !statement.Contains('=') ? "" : Shown(path), error.Message);
        }
        else
        {
            problems.Add(origin, Shown(path), error.Message);
        }

        if (++_slips > MaxSyntaxErrors)
        {
            problems.ThrowIfAny();
        }

        if (isHeader)
        {
            return _root.Descend(path, origin) ?? new(origin);
        }

        current.Descend(path[..^1], origin)?.Entries.TryAdd(path[^1], error.Meant ?? new TomlOther(origin));
        return current;
    }

    /// <summary>
    /// The table that a header starts. After a wrong header, the keys go to a table that nothing reads.
    /// </summary>
    private TomlTable Open(string[] path, bool isList)
    {
        Origin origin = _lines[0];
        TomlTable? table = isList ? Appended(path, origin) : _root.Descend(path, origin);
        if (table is null)
        {
            problems.Add(origin, Shown(path), "this cannot be a table. Write each table once, in single brackets.");
        }
        else if (!isList && !_headers.Add(string.Join('\n', path)))
        {
            problems.Add(origin, Shown(path), "this table is given twice. Put its keys under one header.");
        }

        return table ?? new(origin);
    }

    /// <summary>A new last table in the list that [[a.b]] names. No file has such a list at its top.</summary>
    private TomlTable? Appended(string[] path, Origin origin)
    {
        if (
            path.Length < 2
            || _root.Descend(path[..^1], origin) is not { } parent
            || parent.Entries.GetValueOrDefault(path[^1], new TomlList(origin, [])) is not TomlList list
        )
        {
            return null;
        }

        var table = new TomlTable(origin);
        parent.Entries[path[^1]] = list with { Items = list.Items.Add(table) };
        return table;
    }

    private TomlTable Fill(TomlTable table, IEnumerable<KeyValueSyntax> pairs)
    {
        foreach (KeyValueSyntax pair in pairs)
        {
            string[] path = KeyPath(pair.Key!);
            Origin origin = _lines[Math.Min(pair.Key!.Span.Start.Line, _lines.Length - 1)];
            if (table.Descend(path[..^1], origin)?.Entries.TryAdd(path[^1], Convert(pair.Value!, origin)) != true)
            {
                problems.Add(origin, Shown(path), "this key is given twice. Remove one.");
            }
        }

        return table;
    }

    private TomlNode Convert(ValueSyntax value, Origin origin) =>
        value switch
        {
            StringValueSyntax text => new TomlText(origin, text.Value ?? ""),
            IntegerValueSyntax integer => new TomlNumber(origin, integer.Value),
            FloatValueSyntax real => new TomlNumber(origin, real.Value),
            ArraySyntax array => new TomlList(origin, [.. array.Items.Select(item => Convert(item.Value!, origin))]),
            InlineTableSyntax table => Fill(new TomlTable(origin), table.Items.Select(item => item.KeyValue!)),
            _ => new TomlOther(origin),
        };
}
