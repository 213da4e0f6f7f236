using System.CommandLine;
using FilterGen.Diagnostics;

namespace FilterGen.Cli;

/// <summary>Says what is wrong with a command line.</summary>
internal static class UsageErrors
{
    public static string Describe(ParseResult parsed)
    {
        Command command = parsed.CommandResult.Command;
        string[] words =
        [
            .. command.Subcommands.Count > 0
                ? command.Subcommands.Select(c => c.Name)
                : command.Options.Select(option => option.Name),
        ];

        // An unknown option may have been taken for a file, which then pushes the real one out as the unmatched word.
        string? unknown =
            command.Subcommands.Count > 0
                ? parsed.UnmatchedTokens.ElementAtOrDefault(0)
                : parsed
                    .Tokens.Select(token => token.Value)
                    .FirstOrDefault(word =>
                        word.StartsWith("--", StringComparison.Ordinal) && word.Length > 2 && !words.Contains(word)
                    );
        string problem =
            unknown is not null && words.Length > 0
                ? $"{command.Name} has no {UserText.Quote(unknown)}. {UserText.Suggest(unknown, words)}"
                : UserText.Printable(parsed.Errors[0].Message);
        return $"{problem} See filtergen {(command.Subcommands.Count > 0 ? "" : command.Name + " ")}--help.";
    }
}
