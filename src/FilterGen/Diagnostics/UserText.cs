using System.Globalization;

namespace FilterGen.Diagnostics;

/// <summary>Shows users' own text back to them.</summary>
internal static class UserText
{
    private const int LongestQuote = 60;

    // A shorter word starts too many choices to suggest one.
    private const int ShortestAbbreviation = 3;

    // A word is taken for a misspelling if it has no more than one slip in so many letters.
    private const int LettersPerSlip = 3;

    /// <summary>Spells out characters that would act on a terminal or be invisible.</summary>
    public static string Printable(string text) => string.Concat(text.Select(SpellOutIfHidden));

    /// <summary>Whether text can stand in a line of a message, a comment or a page as it is.</summary>
    public static bool IsOneVisibleLine(string text) =>
        Printable(text) == text
        && text.ReplaceLineEndings("") == text
        && !text.AsSpan().ContainsAny('\ufffe', '\uffff');

    public static string Quote(string text) => $"\"{Printable(Shorten(text))}\"";

    /// <summary>Cuts long text short, but never within a surrogate pair, and marks the cut.</summary>
    public static string Shorten(string text, int most = LongestQuote)
    {
        if (text.Length <= most)
        {
            return text;
        }

        int kept = char.IsLowSurrogate(text[most]) ? most - 1 : most;
        return text[..kept] + "...";
    }

    /// <summary>
    /// The remedy for a word that is not among <paramref name="choices"/>: the likeliest ones, or else all of them.
    /// </summary>
    public static string Suggest(string word, IEnumerable<string> choices)
    {
        string typed = Shorten(word).ToLowerInvariant();
        string[] all = [.. choices];
        string[] likely = Corrections(typed, all);
        if (likely.Length == 0 && typed.Length >= ShortestAbbreviation)
        {
            likely = [.. all.Where(choice => choice.StartsWith(typed, StringComparison.OrdinalIgnoreCase))];
        }

        return likely.Length > 0 ? $"Did you mean {List(likely, "or")}?" : $"Use {List(all, "or")}.";
    }

    /// <summary>Joins items as a sentence does: a, b or c.</summary>
    public static string List(IReadOnlyList<string> items, string conjunction) =>
        items.Count < 2 ? string.Concat(items) : $"{string.Join(", ", items.SkipLast(1))} {conjunction} {items[^1]}";

    private static string SpellOutIfHidden(char c)
    {
        bool isHidden = char.IsControl(c) || char.GetUnicodeCategory(c) == UnicodeCategory.Format;
        return isHidden ? Invariant($"\\u{(int)c:x4}") : c.ToString();
    }

    /// <summary>The choices nearest to a word, if it is near enough to be a misspelling of them.</summary>
    private static string[] Corrections(string typed, string[] choices)
    {
        IGrouping<int, string>? nearest = choices
            .GroupBy(choice => EditDistance(typed, choice.ToLowerInvariant()))
            .MinBy(group => group.Key);
        if (nearest is null)
        {
            return [];
        }

        int allowedSlips = Math.Max(1, nearest.First().Length / LettersPerSlip);
        return nearest.Key <= allowedSlips ? [.. nearest] : [];
    }

    /// <summary>Counts the insertions, deletions, replacements and swaps of neighbours that turn a into b.</summary>
    private static int EditDistance(string a, string b)
    {
        // cost[i, j] is the distance between the first i characters of a and the first j of b.
        int[,] cost = new int[a.Length + 1, b.Length + 1];
        for (int i = 0; i <= a.Length; i++)
        {
            for (int j = 0; j <= b.Length; j++)
            {
                if (i == 0 || j == 0)
                {
                    cost[i, j] = i + j;
                    continue;
                }

                int byInsertionOrDeletion = Math.Min(cost[i - 1, j], cost[i, j - 1]) + 1;
                int byReplacement = cost[i - 1, j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1);
                cost[i, j] = Math.Min(byInsertionOrDeletion, byReplacement);

                bool isSwapped = i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1];
                if (isSwapped)
                {
                    cost[i, j] = Math.Min(cost[i, j], cost[i - 2, j - 2] + 1);
                }
            }
        }

        return cost[a.Length, b.Length];
    }
}
