using System.Text.RegularExpressions;
using FilterGen.Diagnostics;
using FilterGen.IO.Files;
using FilterGen.IO.Toml;

namespace FilterGen.Targets;

/// <summary>Reads the kinds of value that target files have: templates, commands and file names.</summary>
internal static partial class TargetFileValues
{
    /// <summary>The path of a template that exists; null without the key.</summary>
    public static string? Template(TableReader table, string key, ResourceFolder templates)
    {
        string? path = table.Text(key);
        if (path is not null && !templates.Has(path))
        {
            table.Reject(
                key,
                $"there is no template {UserText.Quote(path)}. "
                    + "Name a built-in one, or one inside the specification's template_folder."
            );
        }

        return path;
    }

    /// <summary>A table that gives the template for each generated file, by what follows the filter's name.</summary>
    public static ImmutableArray<(string Suffix, string Template)> Outputs(TableReader? table, ResourceFolder templates)
    {
        if (table is null)
        {
            return [];
        }

        foreach (string suffix in table.Keys.Where(suffix => !IsPlainFileName(suffix)))
        {
            table.Reject(
                suffix,
                "this follows the filter's name in a file name, so it takes only letters, digits, "
                    + "dots, hyphens and underscores. Write it like \".c\"."
            );
        }

        return [.. table.Keys.Select(suffix => (suffix, Template(table, suffix, templates) ?? ""))];
    }

    /// <summary>A list of command lines, each split into its words.</summary>
    public static ImmutableArray<ImmutableArray<string>> Commands(TableReader run, string key) =>
        [.. run.Texts(key).Select(Words)];

    /// <summary>Whether the text has only letters, digits, dots, hyphens and underscores.</summary>
    public static bool IsPlainFileName(string text) =>
        text.All(letter => char.IsAsciiLetterOrDigit(letter) || letter is '-' or '_' or '.');

    private static ImmutableArray<string> Words(string command) =>
        [.. Word().Matches(command).Select(word => word.Groups["word"].Value)];

    /// <summary>Single quotes make one word of several.</summary>
    [GeneratedRegex(@"'(?<word>[^']*)'(?!\S)|(?<word>\S+)")]
    private static partial Regex Word();
}
