using System.Text.RegularExpressions;

namespace FilterGen.Tests.Support;

internal static class PageBlocks
{
    public static string Text(string page) =>
        File.ReadAllText(Path.Combine(Repository.Root, page)).ReplaceLineEndings("\n");

    /// <summary>A page's fenced blocks in the languages that a pattern matches.</summary>
    public static string[] Any(string page, string language) =>
        [
            .. Regex
                .Matches(Text(page), $"^```{language}\n(.*?)^```$", RegexOptions.Multiline | RegexOptions.Singleline)
                .Select(match => match.Groups[1].Value),
        ];

    /// <summary>The same, where there must be some.</summary>
    public static string[] Of(string page, string language)
    {
        string[] blocks = Any(page, language);
        Assert.NotEmpty(blocks);
        return blocks;
    }
}
