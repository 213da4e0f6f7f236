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
    // A file with more is something other than TOML, and its keys are not worth checking.
    private const int MaxSyntaxErrors = 100;

    private static readonly TomlSerializerOptions Options = new() { MaxDepth = 2 * TomlStatements.MaxNesting };

    private readonly TomlTable _root = new(whole);
    private readonly HashSet<string> _headers = [];
    private int _syntaxErrors;

    // These are the lines of the statement that is being read.
    private Origin[] _lines = [];

    /// <summary>Reads a document, and throws with all its faults if it has any.</summary>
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
    public static TomlTable Parse(string text, string source, Problems problems)
    {
        var file = new Origin(source);
        if (text.Contains('\0'))
        {
            throw file.Error(
                "this is a binary file, not TOML. Check that it is the right one, and save it as plain text."
            );
        }

        return new TomlParser(problems, file).Read(text, (number, line) => new Origin(source, number, line));
    }

    /// <summary>A value as it would stand after an equals sign; anything that is not TOML is taken as text.</summary>
    public static TomlNode ParseValue(string text, Origin origin)
    {
        var problems = new Problems();
        TomlTable table = new TomlParser(problems, origin).Read($"value = {text}", (_, _) => origin);
        if (problems.Count > 0)
        {
            // A shell strips the quotes from ["1 kHz", "2 kHz"].
            return text is ['[', .. var items, ']']
                ? TomlSyntaxError.ListOf(items, origin)
                : new TomlText(origin, text);
        }

        bool isOneValue = table.Entries.Count == 1 && table.Entries["value"] is not TomlOther;
        return isOneValue ? table.Entries["value"] : new TomlText(origin, text);
    }

    private static string[] KeyPath(KeySyntax key) =>
        [KeyName(key.Key), .. key.DotKeys.Select(item => KeyName(item.Key))];

    private static string KeyName(BareKeyOrStringValueSyntax? part) =>
        part switch
        {
            BareKeySyntax { Key.Text: { } bare } => bare,
            StringValueSyntax { Value: { } quoted } => quoted,
            _ => "",
        };

    private static string Shown(string[] path) => UserText.Shorten(string.Join('.', path));

    /// <summary>Parses one statement. A tree is returned only without errors, so its keys and values exist.</summary>
    /// <returns>The tree; or null, with what is wrong.</returns>
    private static (DocumentSyntax? Syntax, string Complaint) ParseSyntax(string statement)
    {
        try
        {
            DocumentSyntax syntax = SyntaxParser.Parse(statement + "\n", Options, "", validate: true);
            if (syntax.HasErrors)
            {
                return (null, syntax.Diagnostics.First(message => message.Kind == DiagnosticMessageKind.Error).Message);
            }

            return (syntax, "");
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
                current = Open(KeyPath(table.Name!), isList: table is not TableSyntax);
                Fill(current, table.Items);
            }
        }

        return _root;
    }

    /// <summary>Puts in what was meant, or a stand-in, so that the key is not also reported as missing.</summary>
    /// <returns>The table that the next keys belong to.</returns>
    private TomlTable Recover(TomlTable current, string statement, TomlSyntaxError error)
    {
        Origin origin = _lines[0];
        bool isHeader = statement[0] == '[';
        string[] path = error.Key.Split('.', TomlStatements.MaxNesting, StringSplitOptions.TrimEntries);
        if (error.Meant is null)
        {
            bool namesKey = !isHeader && statement.Contains('=');
            problems.AddUnreadable(origin, namesKey ? Shown(path) : "", error.Message);
        }
        else
        {
            problems.Add(origin, Shown(path), error.Message);
        }

        _syntaxErrors++;
        if (_syntaxErrors > MaxSyntaxErrors)
        {
            problems.ThrowIfAny();
        }

        if (isHeader)
        {
            return _root.Descend(path, origin) ?? new(origin);
        }

        TomlTable? parent = current.Descend(path[..^1], origin);
        parent?.Entries.TryAdd(path[^1], error.Meant ?? new TomlOther(origin));
        return current;
    }

    /// <summary>
    /// The table that a header starts. After a wrong header, the keys go to a table that nothing reads.
    /// </summary>
    private TomlTable Open(string[] path, bool isList)
    {
        Origin origin = _lines[0];
        TomlTable? table = isList ? AppendTable(path, origin) : _root.Descend(path, origin);
        if (table is null)
        {
            problems.Add(origin, Shown(path), "this cannot be a table. Write each table once, in single brackets.");
            return new TomlTable(origin);
        }

        if (!isList)
        {
            bool isFirstHeader = _headers.Add(string.Join('\n', path));
            if (!isFirstHeader)
            {
                problems.Add(origin, Shown(path), "this table is given twice. Put its keys under one header.");
            }
        }

        return table;
    }

    /// <summary>Adds a table to the list that [[a.b]] names. The result is null if no list can stand there.</summary>
    private TomlTable? AppendTable(string[] path, Origin origin)
    {
        // No file has a list of tables at its top.
        if (path.Length < 2 || _root.Descend(path[..^1], origin) is not { } parent)
        {
            return null;
        }

        if (parent.Entries.GetValueOrDefault(path[^1], new TomlList(origin, [])) is not TomlList list)
        {
            return null;
        }

        var table = new TomlTable(origin);
        parent.Entries[path[^1]] = list with { Items = list.Items.Add(table) };
        return table;
    }

    private void Fill(TomlTable table, IEnumerable<KeyValueSyntax> pairs)
    {
        foreach (KeyValueSyntax pair in pairs)
        {
            KeySyntax key = pair.Key!;
            string[] path = KeyPath(key);
            Origin origin = _lines[Math.Min(key.Span.Start.Line, _lines.Length - 1)];
            TomlTable? parent = table.Descend(path[..^1], origin);
            bool wasAdded = parent is not null && parent.Entries.TryAdd(path[^1], Convert(pair.Value!, origin));
            if (!wasAdded)
            {
                problems.Add(origin, Shown(path), "this key is given twice. Remove one.");
            }
        }
    }

    private TomlNode Convert(ValueSyntax value, Origin origin) =>
        value switch
        {
            StringValueSyntax text => new TomlText(origin, text.Value ?? ""),
            IntegerValueSyntax integer => new TomlNumber(origin, integer.Value),
            FloatValueSyntax real => new TomlNumber(origin, real.Value),
            ArraySyntax array => new TomlList(origin, [.. array.Items.Select(item => Convert(item.Value!, origin))]),
            InlineTableSyntax table => ConvertInlineTable(table, origin),
            _ => new TomlOther(origin),
        };

    private TomlTable ConvertInlineTable(InlineTableSyntax syntax, Origin origin)
    {
        var table = new TomlTable(origin);
        Fill(table, syntax.Items.Select(item => item.KeyValue!));
        return table;
    }
}
