using System.Text.RegularExpressions;
using FilterGen.Emit;
using FilterGen.Targets;

namespace FilterGen.Verification;

/// <summary>
/// The proofs cover only the arithmetic that was generated, and no finite set of vectors shows every edit: a narrowed
/// word may overflow on one input in a billion. So files found on disk must also still hold each generated constant and
/// operator, in order. Comments, layout, names and added code are left to the real tools.
/// </summary>
internal static partial class SourceComparison
{
    private const string Name = "arithmetic";
    private const string Arithmetic = @"[A-Za-z_]\w*|(?<token>[0-9]+|[-+*/<>=!&|^~%?:])";

    public static Check Check(TargetKind kind, IEnumerable<(GeneratedFile Generated, string Found)> files)
    {
        Regex tokens = kind == TargetKind.C ? CTokens() : VhdlTokens();
        foreach ((GeneratedFile generated, string found) in files)
        {
            Group[] expected = Tokens(tokens, generated.Text), actual = Tokens(tokens, found);
            int kept = actual.Aggregate(0, (count, token) => count < expected.Length && token.Value == expected[count].Value ? count + 1 : count);
            if (kept < expected.Length)
            {
                int first = expected.Zip(actual).TakeWhile(pair => pair.First.Value == pair.Second.Value).Count();
                int line = found.AsSpan(0, first < actual.Length ? actual[first].Index : found.Length).Count('\n') + 1;
                return new(Name, CheckStatus.Failed, Invariant(
                    $"{generated.Name}:{line}: \"{expected[first].Value}\" was generated here and has been changed, so the proofs no longer cover this file. Build it again."));
            }
        }

        return new(Name, CheckStatus.Passed, "every generated constant and operator is in place");
    }

    private static Group[] Tokens(Regex tokens, string text) => [.. tokens.Matches(text).Select(match => match.Groups["token"]).Where(token => token.Success)];

    [GeneratedRegex(@"/\*[\s\S]*?\*/|//.*|" + Arithmetic)]
    private static partial Regex CTokens();

    [GeneratedRegex(@"--.*|\b(?<token>and|or|not|mod)\b|" + Arithmetic)]
    private static partial Regex VhdlTokens();
}
