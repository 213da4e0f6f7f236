using System.Text.RegularExpressions;
using FilterGen.Emit;

namespace FilterGen.Verification;

/// <summary>
/// The proofs cover only the code that was generated, and no finite set of vectors shows every edit: a narrowed word
/// may overflow on one input in a billion. So files found on disk must also still hold that code, token for token.
/// Comments, layout, process labels, includes, pragmas and macros with new names may differ.
/// </summary>
internal static partial class SourceComparison
{
    /// <summary>The last alternative of a language's pattern. Those before it match what is to be skipped.</summary>
    public const string Token = @"(?<token>\w+|\S)";

    private const string Name = "arithmetic";

    /// <param name="tokensOf">Gives the pattern of a file's language, by the file's name.</param>
    /// <param name="files">Each generated file, with the text that was found in its place.</param>
    public static Check Check(Func<string, Regex> tokensOf, IEnumerable<(GeneratedFile Generated, string Found)> files)
    {
        foreach ((GeneratedFile generated, string found) in files)
        {
            if (FirstChange(tokensOf(generated.Name), generated, found) is { } change)
            {
                string detail = $"{change}, so the proofs and checks no longer cover this file. Build it again.";
                return new(Name, CheckStatus.Failed, detail);
            }
        }

        return new(Name, CheckStatus.Passed, "the code is as it was generated");
    }

    /// <summary>Where and how a text first differs from the generated one; null if it does not.</summary>
    private static string? FirstChange(Regex pattern, GeneratedFile generated, string found)
    {
        Group[] expected = Tokens(pattern, generated.Text);
        string text = WithoutNewMacros(found, expected);
        Group[] actual = Tokens(pattern, text);
        int same = expected.Zip(actual).TakeWhile(pair => pair.First.Value == pair.Second.Value).Count();
        if (same == expected.Length && same == actual.Length)
        {
            return null;
        }

        int position = same < actual.Length ? actual[same].Index : text.Length;
        int line = text.AsSpan(0, position).Count('\n') + 1;
        string change =
            same < expected.Length
                ? $"\"{expected[same].Value}\" was generated here and has been changed"
                : "code has been added here";
        return Invariant($"{generated.Name}:{line}: {change}");
    }

    /// <summary>A macro whose name the generated code never uses cannot change that code.</summary>
    private static string WithoutNewMacros(string text, Group[] generatedTokens)
    {
        bool IsUsed(Match macro) => generatedTokens.Any(token => token.Value == macro.Groups["name"].Value);

        return Macro().Replace(text, macro => IsUsed(macro) ? macro.Value : "");
    }

    private static Group[] Tokens(Regex pattern, string text) =>
        [.. pattern.Matches(text).Select(match => match.Groups["token"]).Where(token => token.Success)];

    [GeneratedRegex(@"^[ \t]*#[ \t]*define[ \t]+(?<name>\w+).*", RegexOptions.Multiline)]
    private static partial Regex Macro();
}
