using FilterGen.Diagnostics;
using Tomlyn;
using Tomlyn.Parsing;
using Tomlyn.Syntax;

namespace FilterGen.IO.Toml;

/// <summary>
/// Reads TOML a statement at a time, from Tomlyn's syntax tree, which unlike its deserializer keeps every key and its
/// line.
/// </summary>
/// <param name="problems">Where it records faults.</param>
/// <param name="whole">The file or the argument.</param>
/// <param name="listAtTop">The one key at the top that may be a list of tables; null for none.</param>
internal sealed class TomlParser(Problems problems, Origin whole, string? listAtTop = null)
{
    // A file with more is something other than TOML, and its keys are not worth checking.
    private const int MaxSyntaxErrors = 100;

    private static readonly TomlSerializerOptions Options = new() { MaxDepth = 2 * TomlStatements.MaxNesting };

    private readonly TomlTable _root = new(whole);
    private readonly HashSet<TomlTable> _headed = [];
    private int _syntaxErrors;

    // These are the lines of the statement that is being read.
    private Origin[] _lines = [];

    // The table of the list at the top that the last header opened, or lies within.
    private TomlTable? _item;

    private TomlTable? LastItem =>
        listAtTop is not null && _root.Entries.GetValueOrDefault(listAtTop) is TomlList { Items: [.., TomlTable last] }
            ? last
            : null;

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
    public static TomlTable Parse(string text, string source, Problems problems, string? listAtTop = null)
    {
        var file = new Origin(source);
        if (text.Contains('\0'))
        {
            throw file.Error(
                "this is a binary file, not TOML. Check that it is the right one, and save it as plain text."
            );
        }

        return new TomlParser(problems, file, listAtTop).Read(text, (number, line) => new Origin(source, number, line));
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
                _item?.Lines.UnionWith(lines);
                continue;
            }

            Fill(current, syntax.KeyValues);
            foreach (TableSyntaxBase table in syntax.Tables)
            {
                current = Open(KeyPath(table.Name!), isList: table is not TableSyntax);
                Fill(current, table.Items);
            }

            _item?.Lines.UnionWith(lines);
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
            _item = null;
            bool isItem =
                IsListAtTop(path) && (statement.StartsWith("[[", StringComparison.Ordinal) || LastItem is not null);
            return (isItem ? AppendTable(path, origin) : Descend(path, origin)) ?? new(origin);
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
        _item = null;
        TomlTable? table = isList ? AppendTable(path, origin) : Descend(path, origin);
        if (table is null)
        {
            problems.Add(origin, Shown(path), ExplainWrongHeader(path));
            return new TomlTable(origin);
        }

        bool isFirstHeader = _headed.Add(table);
        if (!isFirstHeader)
        {
            string series = IsListAtTop(path) ? $" For stages in series, write [[{listAtTop}]] over each." : "";
            problems.Add(origin, Shown(path), $"this table is given twice. Put its keys under one header.{series}");
        }

        return table;
    }

    private string ExplainWrongHeader(string[] path) =>
        IsListAtTop(path) && _root.Entries[path[0]] is TomlTable or TomlList
            ? $"[{listAtTop}] and [[{listAtTop}]] cannot be mixed. Write [[{listAtTop}]] over every stage."
            : "this cannot be a table. Write each table once, in single brackets.";

    private bool IsListAtTop(string[] path) =>
        path is [string only] && only.Equals(listAtTop, StringComparison.OrdinalIgnoreCase);

    /// <summary>The table that a header names. Under the list at the top, it lies in that list's last table.</summary>
    private TomlTable? Descend(string[] path, Origin origin)
    {
        if (path.Length > 1 && IsListAtTop(path[..1]) && LastItem is { } last)
        {
            _item = last;
            return last.Descend(path[1..], origin);
        }

        return _root.Descend(path, origin);
    }

    /// <summary>Adds a table to the list that [[a.b]] names. The result is null if no list can stand there.</summary>
    private TomlTable? AppendTable(string[] path, Origin origin)
    {
        if (path.Length == 1 && !IsListAtTop(path))
        {
            return null;
        }

        _item = IsListAtTop(path[..^1]) ? LastItem : null;
        TomlTable? parent = _item ?? Descend(path[..^1], origin);
        if (parent?.Entries.GetValueOrDefault(path[^1], new TomlList(origin, [])) is not TomlList list)
        {
            return null;
        }

        var table = new TomlTable(origin);
        parent.Entries[path[^1]] = list with { Items = list.Items.Add(table) };
        _item = IsListAtTop(path) ? table : _item;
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
