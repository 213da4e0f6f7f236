using System.Globalization;

namespace FilterGen.Diagnostics;

/// <summary>Shows users' own text back to them.</summary>
internal static class UserText
{
    private const int LongestQuote = 60;

    /// <summary>Spells out characters that would act on a terminal or be invisible.</summary>
    public static string Printable(string text) =>
        string.Concat(
            text.Select(c =>
                char.IsControl(c) || char.GetUnicodeCategory(c) == UnicodeCategory.Format
                    ? Invariant($"\\u{(int)c:x4}")
                    : c.ToString()
            )
        );

    public static string Quote(string text) => $"\"{Printable(Shorten(text))}\"";

    public static string Shorten(string text, int most = LongestQuote) =>
        text.Length > most ? text[..(char.IsLowSurrogate(text[most]) ? most - 1 : most)] + "..." : text;

    /// <summary>
    /// The remedy for a word that is not among <paramref name="choices"/>: the likeliest one, or all of them.
    /// </summary>
    public static string Suggest(string word, IEnumerable<string> choices)
    {
        string typed = Shorten(word).ToLowerInvariant();
        string[] all = [.. choices];
        string[] nearest =
        [
            .. all.GroupBy(choice => Distance(typed, choice.ToLowerInvariant())).MinBy(group => group.Key)
                ?? Enumerable.Empty<string>(),
        ];
        return nearest.Length > 0
            && Distance(typed, nearest[0].ToLowerInvariant()) <= Math.Max(1, nearest[0].Length / 3)
                ? $"Did you mean {List(nearest, "or")}?"
            : typed.Length > 2
            && all.Where(choice => choice.StartsWith(typed, StringComparison.OrdinalIgnoreCase)).ToArray()
                is [_, ..] longer
                ? $"Did you mean {List(longer, "or")}?"
            : $"Use {List(all, "or")}.";
    }

    public static string List(IReadOnlyList<string> items, string conjunction) =>
        items.Count < 2 ? string.Concat(items) : $"{string.Join(", ", items.SkipLast(1))} {conjunction} {items[^1]}";

    /// <summary>Insertions, deletions, replacements and swaps of neighbours.</summary>
    private static int Distance(string a, string b)
    {
        int[,] cost = new int[a.Length + 1, b.Length + 1];
        for (int i = 0; i <= a.Length; i++)
        {
            for (int j = 0; j <= b.Length; j++)
            {
                cost[i, j] =
                    i == 0 || j == 0
                        ? i + j
                        : Math.Min(
                            Math.Min(cost[i - 1, j], cost[i, j - 1]) + 1,
                            cost[i - 1, j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1)
                        );
                if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
                {
                    cost[i, j] = Math.Min(cost[i, j], cost[i - 2, j - 2] + 1);
                }
            }
        }

        return cost[a.Length, b.Length];
    }
}
