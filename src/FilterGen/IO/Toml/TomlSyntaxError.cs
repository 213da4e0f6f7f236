using System.Text.RegularExpressions;
using FilterGen.Diagnostics;

namespace FilterGen.IO.Toml;

/// <summary>A statement that is not TOML, as its author most likely meant it.</summary>
/// <param name="Key">The key or the table that it names; empty if none.</param>
/// <param name="Message">The fault and its remedy.</param>
/// <param name="Meant">The value, where only its quotes are wrong.</param>
internal sealed partial record TomlSyntaxError(string Key, string Message, TomlNode? Meant = null)
{
    private const string CurlyQuotes = "\u201c\u201d\u201e\u2018\u2019\u00ab\u00bb";

    /// <param name="statement">Without its comment.</param>
    /// <param name="origin">Its first line.</param>
    /// <param name="complaint">The parser's own words.</param>
    public static TomlSyntaxError Of(string statement, Origin origin, string complaint)
    {
        Match pair = Pair().Match(statement);
        (string key, string value) = (pair.Groups["key"].Value, statement[pair.Length..]);
        string general =
            $"{UserText.Quote(statement.Split('\n', 2)[0])} is not valid TOML "
            + $"({UserText.Shorten(complaint.TrimEnd('.'))}).";
        return value switch
        {
            ['[', ..] when !pair.Success => new(
                statement.Trim('[', ']', ' '),
                $"{general} Write a table's name in brackets on a line of its own, like [filter] or [target.host]."
            ),
            ['/', '/', ..] or [';' or '%', ..] or ['-', '-', ..] when key.Length == 0 || !pair.Success => new(
                "",
                $"{general} Start a comment with #."
            ),
            _ when pair.Groups["sign"].Value != "=" => new(key, $"{general} A line is a [table] or key = \"value\"."),
            "" => new(key, "the value is missing. Give one after the equals sign, or remove the line."),
            _ when OtherComment().IsMatch(value) => new(
                key,
                $"{general} End the line after its value, and start a comment with #."
            ),
            [var first, ..] when CurlyQuotes.Contains(first) && value.Trim([.. CurlyQuotes, '"']) is var text => new(
                key,
                $"these quotes are a word processor's. Write {UserText.Quote(text)}.",
                new TomlText(origin, text)
            ),
            ['"', .. var text, '"'] when text.Contains('\\') && !text.Contains('"') => new(
                key,
                "in double quotes a backslash starts an escape. Put the text in single quotes, or write / in a path.",
                new TomlText(origin, text)
            ),
            ['[', .. var items, ']']
                when !items.Any("[]{}\"'".Contains) && items.Any(char.IsLetter) && ListOf(items, origin) is var list =>
                new(
                    key,
                    "words, and numbers with a unit, need quotes. "
                        + "Write "
                        + $"[{UserText.Shorten(string.Join(", ", list.Items.Select(item => $"\"{((TomlText)item).Value}\"")))}].",
                    list
                ),
            [not ('[' or '{'), ..] when value.AsSpan().IndexOfAny("\"'\n") < 0 => new(
                key,
                $"words, and numbers with a unit, need quotes. Write {UserText.Quote(value)}.",
                new TomlText(origin, value)
            ),
            _ => new(
                key,
                $"{general} Check that its quotes and brackets are closed, and that commas part the items of a list."
            ),
        };
    }

    /// <summary>Items that have lost their quotes.</summary>
    public static TomlList ListOf(string items, Origin origin) =>
        new(origin, [.. items.TrimEnd().TrimEnd(',').Split(',').Select(item => new TomlText(origin, item.Trim()))]);

    [GeneratedRegex(@"^(?<key>(?>\w[\w.-]*)) ?(?<sign>[=:]?) ?")]
    private static partial Regex Pair();

    [GeneratedRegex(@"^(""[^""]*""|'[^']*'|[^""'/;]+) ?(;|//)", RegexOptions.NonBacktracking)]
    private static partial Regex OtherComment();
}
