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
    private const string QuotesNeeded = "words, and numbers with a unit, need quotes.";

    /// <summary>Works out what is wrong with a statement that the parser has refused.</summary>
    /// <param name="statement">The statement, without its comment.</param>
    /// <param name="origin">Its first line.</param>
    /// <param name="complaint">The parser's own words.</param>
    public static TomlSyntaxError Of(string statement, Origin origin, string complaint)
    {
        string firstLine = statement.Split('\n', 2)[0];
        string fault = $"{UserText.Quote(firstLine)} is not valid TOML ({UserText.Shorten(complaint.TrimEnd('.'))}).";
        if (statement.StartsWith('['))
        {
            return new(
                statement.Trim('[', ']', ' '),
                $"{fault} Write a table's name in brackets on a line of its own, like [filter] or [target.host]."
            );
        }

        if (StartsAsOtherComment(statement))
        {
            return new("", $"{fault} Start a comment with #.");
        }

        Match start = KeyAndSign().Match(statement);
        string key = start.Groups["key"].Value;
        if (start.Groups["sign"].Value != "=")
        {
            return new(key, $"{fault} A line is a [table] or key = \"value\".");
        }

        string value = statement[start.Length..];
        if (value.Length == 0)
        {
            return new(key, "the value is missing. Give one after the equals sign, or remove the line.");
        }

        if (ValueThenOtherComment().IsMatch(value))
        {
            return new(key, $"{fault} End the line after its value, and start a comment with #.");
        }

        const string GeneralRemedy =
            "Check that its quotes and brackets are closed, and that commas part the items of a list.";
        return OfWrongQuotes(key, value, origin) ?? new(key, $"{fault} {GeneralRemedy}");
    }

    /// <summary>Makes a list of items that have lost their quotes.</summary>
    public static TomlList ListOf(string items, Origin origin) =>
        new(origin, [.. SplitItems(items).Select(item => new TomlText(origin, item))]);

    /// <summary>The error for a value in which only the quotes are wrong, or null for any other value.</summary>
    private static TomlSyntaxError? OfWrongQuotes(string key, string value, Origin origin)
    {
        if (CurlyQuotes.Contains(value[0]))
        {
            string text = value.Trim([.. CurlyQuotes, '"']);
            string message = $"these quotes are a word processor's. Write {UserText.Quote(text)}.";
            return new(key, message, new TomlText(origin, text));
        }

        if (value is ['"', .. var quoted, '"'] && quoted.Contains('\\') && !quoted.Contains('"'))
        {
            return new(
                key,
                "in double quotes a backslash starts an escape. Put the text in single quotes, or write / in a path.",
                new TomlText(origin, quoted)
            );
        }

        if (value is ['[', .. var items, ']'] && AreBareWords(items))
        {
            string corrected = string.Join(", ", SplitItems(items).Select(item => $"\"{item}\""));
            return new(key, $"{QuotesNeeded} Write [{UserText.Shorten(corrected)}].", ListOf(items, origin));
        }

        bool isBareText = value[0] is not ('[' or '{') && !value.AsSpan().ContainsAny("\"'\n");
        if (isBareText)
        {
            return new(key, $"{QuotesNeeded} Write {UserText.Quote(value)}.", new TomlText(origin, value));
        }

        return null;
    }

    /// <summary>Whether a statement starts as a comment does in C, an INI file, MATLAB or VHDL.</summary>
    private static bool StartsAsOtherComment(string statement) =>
        statement is ['/', '/', ..] or [';', ..] or ['%', ..] or ['-', '-', ..];

    private static bool AreBareWords(string items) => items.Any(char.IsLetter) && !items.Any("[]{}\"'".Contains);

    private static IEnumerable<string> SplitItems(string items) =>
        items.TrimEnd().TrimEnd(',').Split(',').Select(item => item.Trim());

    [GeneratedRegex(@"^(?<key>(?>\w[\w.-]*)) ?(?<sign>[=:]?) ?")]
    private static partial Regex KeyAndSign();

    [GeneratedRegex(@"^(""[^""]*""|'[^']*'|[^""'/;]+) ?(;|//)", RegexOptions.NonBacktracking)]
    private static partial Regex ValueThenOtherComment();
}
