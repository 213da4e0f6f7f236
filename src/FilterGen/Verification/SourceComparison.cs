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

    public static Check Check(Func<string, Regex> tokensOf, IEnumerable<(GeneratedFile Generated, string Found)> files)
    {
        foreach ((GeneratedFile generated, string found) in files)
        {
            Regex pattern = tokensOf(generated.Name);
            Group[] expected = Tokens(pattern, generated.Text);
            string withoutNewMacros = Macro()
                .Replace(found, macro =>
                    expected.Any(token => token.Value == macro.Groups["name"].Value) ? macro.Value : ""
                );
            Group[] actual = Tokens(pattern, withoutNewMacros);
            int same = expected.Zip(actual).TakeWhile(pair => pair.First.Value == pair.Second.Value).Count();
            if (same < Math.Max(expected.Length, actual.Length))
            {
                int line =
                    withoutNewMacros
                        .AsSpan(0, same < actual.Length ? actual[same].Index : withoutNewMacros.Length)
                        .Count('\n') + 1;
                string change =
                    same < expected.Length
                        ? $"\"{expected[same].Value}\" was generated here and has been changed"
                        : "code has been added here";
                return new(
                    Name,
                    CheckStatus.Failed,
                    Invariant($"{generated.Name}:{line}: {change}, ")
                        + "so the proofs and checks no longer cover this file. Build it again."
                );
            }
        }

        return new(Name, CheckStatus.Passed, "the code is as it was generated");
    }

    private static Group[] Tokens(Regex pattern, string text) =>
        [.. pattern.Matches(text).Select(match => match.Groups["token"]).Where(token => token.Success)];

    [GeneratedRegex(@"^[ \t]*#[ \t]*define[ \t]+(?<name>\w+).*", RegexOptions.Multiline)]
    private static partial Regex Macro();
}
