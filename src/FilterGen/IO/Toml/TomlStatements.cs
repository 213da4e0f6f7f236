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
    /// The limit on words, numbers and punctuation. The longest list of taps, a tap a line, has a quarter of this.
    /// </summary>
    public const int MaxTokens = 50_000;

    private const int MultiLineQuoteLength = 3;

    private readonly Func<int, string, Origin> _originOf;
    private readonly List<(string Text, Origin[] Lines)> _found = [];
    private int _tokens;

    // These describe the statement that is being read. The quote is the one that will close the open string, if any.
    private readonly StringBuilder _statement = new();
    private readonly List<Origin> _lines = [];
    private readonly Stack<char> _brackets = new();
    private string? _quote;
    private int _dotsInWord;

    private TomlStatements(Func<int, string, Origin> originOf) => _originOf = originOf;

    /// <summary>Returns the text of each statement, with the lines that it came from.</summary>
    /// <param name="text">The document.</param>
    /// <param name="originOf">Makes an origin of a line's number and text.</param>
    public static List<(string Text, Origin[] Lines)> Split(string text, Func<int, string, Origin> originOf)
    {
        var statements = new TomlStatements(originOf);
        using var reader = new StringReader(text.TrimEnd(SpecialCharacters.EndOfFile));
        for (int number = 1; reader.ReadLine() is { } line; number++)
        {
            statements.AddLine(number, line);
        }

        statements.FinishStatement();
        return statements._found;
    }

    [GeneratedRegex(@"^\s*\[\[?\s*[A-Za-z][\w. -]*\]\]?\s*(#|$)")]
    private static partial Regex Header();

    [GeneratedRegex(@"^(?>\s*)(?>[A-Za-z][\w.-]*)(?>\s*)=")]
    private static partial Regex Assignment();

    private static bool IsInWord(char c) => char.IsAsciiLetterOrDigit(c) || c is '_' or '-' or '+' or '.';

    /// <summary>Text pasted from a page brings spaces that TOML does not know, and these count too.</summary>
    private static bool IsSpace(char c) =>
        char.IsWhiteSpace(c) || c is SpecialCharacters.ByteOrderMark or SpecialCharacters.ZeroWidthSpace;

    private static bool StartsToken(char c, char before)
    {
        if (!IsInWord(c) || !IsInWord(before))
        {
            return true;
        }

        // A point or a sign goes on with a number only after a digit or the e of an exponent.
        bool mayContinueNumber = char.IsAsciiDigit(before) || before is 'e' or 'E';
        return c is '.' or '+' or '-' && !mayContinueNumber;
    }

    private void AddLine(int number, string line)
    {
        // A bracket that was left open must not swallow the rest of the file.
        if (InterruptsOpenBracket(line))
        {
            FinishStatement();
        }

        bool isBlankOrComment = line.AsSpan().TrimStart() is [] or ['#', ..];
        if (isBlankOrComment && _lines.Count == 0)
        {
            return;
        }

        _lines.Add(_originOf(number, line));
        ScanLine(line);

        // Only a multi-line string stays open past the end of its line.
        if (_quote is { Length: < MultiLineQuoteLength })
        {
            _quote = null;
        }

        if (ContinuesOnNextLine())
        {
            CountToken();
            _statement.Append('\n');
        }
        else
        {
            FinishStatement();
        }
    }

    /// <summary>Whether a bracket is open, and the line looks like a new statement that cannot stand in it.</summary>
    private bool InterruptsOpenBracket(string line)
    {
        if (_quote is not null || !_brackets.TryPeek(out char open))
        {
            return false;
        }

        return Header().IsMatch(line) || (open == '[' && Assignment().IsMatch(line));
    }

    private bool ContinuesOnNextLine()
    {
        // A header ends with its line, even if its bracket is left open.
        bool isInsideValue = _brackets.Count > 0 && _statement[0] != '[';
        return isInsideValue || _quote is not null;
    }

    private void ScanLine(string line)
    {
        _dotsInWord = 0;
        int i = 0;
        while (i < line.Length)
        {
            char c = line[i];
            if (_quote is not null)
            {
                i += ScanQuoted(line.AsSpan(i), _quote);
            }
            else if (c == '#')
            {
                return;
            }
            else if (IsSpace(c))
            {
                AppendSpace();
                i++;
            }
            else if (c is '"' or '\'')
            {
                i += OpenQuote(line.AsSpan(i));
            }
            else
            {
                ScanBare(c, before: i > 0 ? line[i - 1] : ' ');
                i++;
            }
        }
    }

    /// <summary>Keeps one space for a run of them, and none at the start of a statement.</summary>
    private void AppendSpace()
    {
        if (_statement.Length > 0 && _statement[^1] != ' ')
        {
            _statement.Append(' ');
        }
    }

    /// <summary>Takes the quote that opens a string, and returns its length.</summary>
    private int OpenQuote(ReadOnlySpan<char> rest)
    {
        char mark = rest[0];
        bool isMultiLine = rest.StartsWith([mark, mark, mark]);
        _quote = new string(mark, isMultiLine ? MultiLineQuoteLength : 1);
        _statement.Append(_quote);
        CountToken();
        return _quote.Length;
    }

    /// <summary>Takes a character of a string, an escape or the closing quote, and returns its length.</summary>
    private int ScanQuoted(ReadOnlySpan<char> rest, string quote)
    {
        bool isEscape = quote[0] == '"' && rest is ['\\', _, ..];
        int length = isEscape ? 2 : 1;
        if (rest.StartsWith(quote))
        {
            length = ClosingLength(rest, quote);
            _quote = null;
        }

        _statement.Append(rest[..length]);
        if (isEscape || char.IsControl(rest[0]))
        {
            CountToken();
        }

        return length;
    }

    private static int ClosingLength(ReadOnlySpan<char> rest, string quote)
    {
        if (quote.Length == 1)
        {
            return 1;
        }

        // A multi-line string may end in quotes of its own, just before the three that close it.
        return rest.Length - rest.TrimStart(quote[0]).Length;
    }

    /// <summary>Takes a character that is outside every string and is not a space.</summary>
    private void ScanBare(char c, char before)
    {
        if (c == '.' && before != '.')
        {
            _dotsInWord++;
        }
        else if (!IsInWord(c))
        {
            _dotsInWord = 0;
        }

        if (c is '[' or '{')
        {
            _brackets.Push(c);
        }
        else if (c is ']' or '}')
        {
            _brackets.TryPop(out _);
        }

        RefuseDeepNesting();
        _statement.Append(c);
        if (StartsToken(c, before))
        {
            CountToken();
        }
    }

    private void RefuseDeepNesting()
    {
        if (_dotsInWord >= MaxNesting)
        {
            throw _lines[^1].Error(Invariant($"keys nest more than {MaxNesting} deep. Check the dots."));
        }

        if (_brackets.Count > MaxNesting)
        {
            throw _lines[^1].Error(Invariant($"values nest more than {MaxNesting} deep. Check the brackets."));
        }
    }

    private void CountToken()
    {
        _tokens++;
        if (_tokens > MaxTokens)
        {
            string fault = Invariant($"here the file passes the limit of {MaxTokens} words, numbers and marks.");
            throw _lines[^1].Error($"{fault} Check that it is the right one, and shorten any long list.");
        }
    }

    private void FinishStatement()
    {
        if (_statement.Length > 0)
        {
            if (_found.Count >= MaxStatements)
            {
                string fault = Invariant($"here the file passes the limit of {MaxStatements} keys and tables.");
                throw _lines[0].Error($"{fault} Check that it is the right one.");
            }

            _found.Add((_statement.ToString().TrimEnd(), [.. _lines]));
        }

        _statement.Clear();
        _lines.Clear();
        _brackets.Clear();
    }
}
