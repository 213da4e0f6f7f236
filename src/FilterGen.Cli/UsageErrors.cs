using System.CommandLine;
using FilterGen.Diagnostics;

namespace FilterGen.Cli;

/// <summary>Says what is wrong with a command line.</summary>
internal static class UsageErrors
{
    public static string Describe(ParseResult parsed)
    {
        Command command = parsed.CommandResult.Command;
        bool isRoot = command.Subcommands.Count > 0;
        string[] known = isRoot
            ? [.. command.Subcommands.Select(subcommand => subcommand.Name)]
            : [.. command.Options.Select(option => option.Name)];
        string? unknown = isRoot ? parsed.UnmatchedTokens.ElementAtOrDefault(0) : UnknownOption(parsed, known);
        string problem =
            unknown is not null && known.Length > 0
                ? $"{command.Name} has no {UserText.Quote(unknown)}. {UserText.Suggest(unknown, known)}"
                : UserText.Printable(parsed.Errors[0].Message);
        string help = isRoot ? "filtergen --help" : $"filtergen {command.Name} --help";
        return $"{problem} See {help}.";
    }

    /// <summary>
    /// The parser may take an unknown option for a file, and then leave the real file unmatched. So all the words are
    /// searched, and not only the unmatched ones.
    /// </summary>
    private static string? UnknownOption(ParseResult parsed, string[] known) =>
        parsed
            .Tokens.Select(token => token.Value)
            .FirstOrDefault(word => word is ['-', '-', _, ..] && !known.Contains(word));
}
