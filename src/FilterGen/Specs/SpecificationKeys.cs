using FilterGen.BackEnds;
using FilterGen.BackEnds.Common;
using FilterGen.Design.Chains;
using FilterGen.Diagnostics;
using FilterGen.Keys;
using FilterGen.Specs.Filters;

namespace FilterGen.Specs;

/// <summary>Declares the keys above the first table, and knows in which table any other key belongs.</summary>
internal static class SpecificationKeys
{
    public static KeySet TopLevel { get; } = new();

    public static TextKey Name { get; } =
        TopLevel.Add(
            new TextKey("name")
            {
                Help = "Names the generated files, functions, entity and subcircuit.",
                Details = "It is an ASCII letter, then letters, digits and single inner underscores.",
                Pattern = Identifier.Pattern,
                MaxLength = Identifier.MaxLength,
                DefaultHelp = "made from the file's stem",
            }
        );

    public static TableKey FilterTable { get; } =
        TopLevel.Add(
            new TableKey("filter")
            {
                Help =
                    "The response to design. "
                    + "Size it by a mask (passband, stopband, ripple and attenuation), or by order and cutoff. "
                    + "For filters in series, write [[filter]] over each.",
                HintIfMissing = "Add [filter], with a family and either a mask or an order and a cutoff.",
            }
        );

    /// <summary>The one key that a [[filter]] table has beyond those of [filter].</summary>
    public static TextKey StageName { get; } =
        new("name")
        {
            Help = "What messages, reports and comments call this stage. --set takes it in place of the number.",
            MaxLength = ChainStage.MaxNameLength,
        };

    public static TableKey TargetTables { get; } =
        TopLevel.Add(new TableKey("target") { Help = "A table for each target, such as [target.cortex-m4]." });

    public static TextKey TargetFolder { get; } =
        TopLevel.Add(
            new TextKey("target_folder")
            {
                Help = "A folder of your own target files, from the specification's own folder.",
                Details = "See [Adding a core](cores.md#adding-a-core).",
            }
        );

    public static TextKey TemplateFolder { get; } =
        TopLevel.Add(
            new TextKey("template_folder")
            {
                Help = "A folder of your own templates, from the specification's own folder.",
            }
        );

    /// <summary>The kinds of target that have a key, such as "a C or an HDL"; null if none has.</summary>
    public static string? TargetsTaking(string key)
    {
        IEnumerable<IBackEnd> owners = BackEndList.All.Where(backEnd => backEnd.TableKeys.Names().Contains(key));
        string[] nouns = [.. owners.Select(backEnd => backEnd.Noun)];
        return nouns.Length == 0 ? null : UserText.List(nouns, "or");
    }

    /// <summary>The remedy for a real key in the wrong table; null for any other word.</summary>
    public static string? Misplaced(string key) => Misplaced(key, isChain: false);

    /// <summary>The same, for a specification that may have [[filter]] tables.</summary>
    public static string? Misplaced(string key, bool isChain)
    {
        string table = isChain ? "a [[filter]] table" : "[filter]";
        if (TopLevel.Any(known => known.Name == key && known.Kind != ValueKind.Table))
        {
            return "Move it above the first table.";
        }

        bool isFilterKey = FilterKinds.KeyNames.Contains(key);
        if (TargetsTaking(key) is { } targets)
        {
            string remedy = $"It belongs in the [target.NAME] table of {targets} target.";
            return isFilterKey ? $"{remedy} Some families take it in {table}." : remedy;
        }

        return isFilterKey ? $"It belongs in {table}." : null;
    }
}
