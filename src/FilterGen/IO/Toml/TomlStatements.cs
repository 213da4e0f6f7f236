using System.Text;
using System.Text.RegularExpressions;
using FilterGen.Diagnostics;

namespace FilterGen.IO.Toml;

/// <summary>
/// Cuts TOML into its headers and key-value pairs, without comments. Each can then be parsed alone, so that one fault
/// hides no other, and a file past the limits is refused before any tree is built of it.
/// </summary>
internal sealed partial class TomlStatements
{
    public const int MaxNesting = 16;
    public const int MaxStatements = 2_000;

    /// <summary>
    /// Words, numbers and punctuation. The longest list of taps, a tap a line, has a quarter of this.
    /// </summary>
    public const int MaxTokens = 50_000;

    private readonly string _text;
    private readonly Func<int, string, Origin> _originOf;
    private readonly List<(string Text, Origin[] Lines)> _found = [];
    private readonly StringBuilder _statement = new();
    private readonly List<Origin> _lines = [];
    private readonly Stack<char> _brackets = new();
    private string? _quote;
    private int _tokens;

    private TomlStatements(string text, Func<int, string, Origin> originOf) => (_text, _originOf) = (text, originOf);

    /// <param name="text">The document.</param>
    /// <param name="originOf">Makes an origin of a line's number and text.</param>
    public static List<(string Text, Origin[] Lines)> Split(string text, Func<int, string, Origin> originOf) =>
        new TomlStatements(text, originOf).Split();

    [GeneratedRegex(@"^\s*\[\[?\s*[A-Za-z][\w. -]*\]\]?\s*(#|$)")]
    private static partial Regex Header();

    [GeneratedRegex(@"^(?>\s*)(?>[A-Za-z][\w.-]*)(?>\s*)=")]
    private static partial Regex Assignment();

    private static bool IsInWord(char c) => char.IsAsciiLetterOrDigit(c) || c is '_' or '-' or '+' or '.';

    private List<(string Text, Origin[] Lines)> Split()
    {
        using var reader = new StringReader(_text.TrimEnd('\u001a'));
        for (int number = 1; reader.ReadLine() is { } line; number++)
        {
            // A bracket that was left open must not swallow the rest of the file.
            if (
                _quote is null
                && _brackets.TryPeek(out char open)
                && (Header().IsMatch(line) || (open == '[' && Assignment().IsMatch(line)))
            )
            {
                Finish();
            }

            if (_lines.Count == 0 && line.AsSpan().TrimStart() is [] or ['#', ..])
            {
                continue;
            }

            _lines.Add(_originOf(number, line));
            Scan(line);
            _quote = _quote?.Length == 3 ? _quote : null;
            if (_quote is null && (_brackets.Count == 0 || _statement[0] == '['))
            {
                Finish();
            }
            else
            {
                CountToken();
                _statement.Append('\n');
            }
        }

        Finish();
        return _found;
    }

    private void Scan(string line)
    {
        for (int i = 0, dots = 0; i < line.Length; i++)
        {
            char c = line[i],
                before = i > 0 ? line[i - 1] : ' ';
            if (_quote is not null)
            {
                i += ScanQuoted(line.AsSpan(i)) - 1;
            }
            else if (c == '#')
            {
                return;
            }
            else if (char.IsWhiteSpace(c) || c is '\ufeff' or '\u200b')
            {
                // Text pasted from a page brings spaces that TOML does not know.
                _statement.Append(_statement.Length == 0 || _statement[^1] == ' ' ? "" : " ");
            }
            else if (c is '"' or '\'')
            {
                _quote = new string(c, line.AsSpan(i).StartsWith([c, c, c]) ? 3 : 1);
                _statement.Append(_quote);
                i += _quote.Length - 1;
                CountToken();
            }
            else
            {
                dots =
                    c == '.' && before != '.' ? dots + 1
                    : IsInWord(c) ? dots
                    : 0;
                Nest(c, dots);
                _statement.Append(c);
                if (
                    !IsInWord(c)
                    || !IsInWord(before)
                    || (c is '.' or '+' or '-' && !char.IsAsciiDigit(before) && before is not ('e' or 'E'))
                )
                {
                    CountToken();
                }
            }
        }
    }

    /// <returns>How many characters it took.</returns>
    private int ScanQuoted(ReadOnlySpan<char> rest)
    {
        bool closes = rest.StartsWith(_quote),
            escapes = rest is ['\\', _, ..] && _quote![0] == '"';

        // A multi-line string may end in quotes of its own, just before the three that close it.
        int length =
            escapes ? 2
            : !closes || _quote!.Length == 1 ? 1
            : rest.IndexOfAnyExcept(_quote[0]) is >= 0 and var end ? end
            : rest.Length;
        _statement.Append(rest[..length]);
        _quote = closes ? null : _quote;
        if (escapes || char.IsControl(rest[0]))
        {
            CountToken();
        }

        return length;
    }

    private void Nest(char c, int dots)
    {
        if (c is '[' or '{')
        {
            _brackets.Push(c);
        }
        else if (c is ']' or '}')
        {
            _brackets.TryPop(out _);
        }

        if (_brackets.Count > MaxNesting || dots >= MaxNesting)
        {
            throw _lines[^1]
                .Error(
                    Invariant($"{(dots > 0 ? "keys" : "values")} nest more than {MaxNesting} deep. ")
                        + Invariant($"Check the {(dots > 0 ? "dots" : "brackets")}.")
                );
        }
    }

    private void CountToken()
    {
        if (++_tokens > MaxTokens)
        {
            throw _lines[^1]
                .Error(
                    Invariant($"here the file passes the limit of {MaxTokens} words, numbers and marks. ")
                        + "Check that it is the right one, and shorten any long list."
                );
        }
    }

    private void Finish()
    {
        if (_statement.Length > 0)
        {
            _found.Add(
                _found.Count < MaxStatements
                    ? (_statement.ToString().TrimEnd(), [.. _lines])
                    : throw _lines[0]
                        .Error(
                            Invariant($"here the file passes the limit of {MaxStatements} keys and tables. ")
                                + "Check that it is the right one."
                        )
            );
        }

        _statement.Clear();
        _lines.Clear();
        _brackets.Clear();
    }
}
