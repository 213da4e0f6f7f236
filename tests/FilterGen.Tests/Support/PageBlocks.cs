using System.Text.RegularExpressions;

namespace FilterGen.Tests.Support;

internal static class PageBlocks
{
    /// <summary>A page's fenced blocks in one language, of which there must be some.</summary>
    public static string[] Of(string page, string language)
    {
        string text = File.ReadAllText(Path.Combine(Repository.Root, page)).ReplaceLineEndings("\n");
        string[] blocks = [.. Regex.Matches(text, $"^```{language}\n(.*?)^```$", RegexOptions.Multiline | RegexOptions.Singleline).Select(match => match.Groups[1].Value)];
        Assert.NotEmpty(blocks);
        return blocks;
    }
}
