using FilterGen.Design.Chains;
using FilterGen.Diagnostics;
using FilterGen.IO.Toml;

namespace FilterGen.Specs;

/// <summary>Finds the tables of a specification's filter: [filter], or each [[filter]].</summary>
internal static class StageTables
{
    private static string Key => SpecificationKeys.FilterTable.Name;

    /// <summary>The tables as written; none where the key is missing, or holds something else.</summary>
    public static ImmutableArray<TomlTable> In(TomlTable document) =>
        document.Entries.GetValueOrDefault(Key) switch
        {
            TomlTable only => [only],
            TomlList list when list.Items.All(item => item is TomlTable) => [.. list.Items.Cast<TomlTable>()],
            _ => [],
        };

    /// <summary>Whether they are written as [[filter]], however many there are.</summary>
    public static bool AreListed(TomlTable document) => document.Entries.GetValueOrDefault(Key) is TomlList;

    /// <summary>The dotted path of a stage's table, as messages give it and --set takes it.</summary>
    public static string PathOf(int number, int count) => count == 1 ? Key : Invariant($"{Key}.{number}");

    /// <summary>A stage's name, before it has been checked; null if it has none.</summary>
    public static string? NameOf(TomlTable stage) =>
        (stage.Entries.GetValueOrDefault(SpecificationKeys.StageName.Name) as TomlText)?.Value.Trim();

    /// <summary>How a message names a stage; null for the only one.</summary>
    public static string? SubjectOf(int number, string? name, int count) =>
        count == 1 ? null : ChainStage.Mention(number, name is null ? null : UserText.Shorten(name));
}
