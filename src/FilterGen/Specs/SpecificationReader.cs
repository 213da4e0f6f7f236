using FilterGen.BackEnds.Common;
using FilterGen.Design.Chains;
using FilterGen.Design.Fractional;
using FilterGen.Design.Requests;
using FilterGen.Diagnostics;
using FilterGen.IO.Files;
using FilterGen.IO.Toml;
using FilterGen.Specs.TargetFiles;

namespace FilterGen.Specs;

/// <summary>Reads a specification, and reports everything that is wrong with it at once.</summary>
internal static class SpecificationReader
{
    private const int MaxCharacters = 1 << 20;
    private const string TargetFolder = "target_folder";
    private const string TemplateFolder = "template_folder";

    /// <param name="path">The file.</param>
    /// <param name="overrides">Each <c>table.key=value</c>; an empty value removes the key.</param>
    /// <param name="forComparison">Whether it must have a mask, and need have no family.</param>
    public static Specification Load(string path, IEnumerable<string> overrides, bool forComparison = false) =>
        Parse(InputFile.ReadText(path, MaxCharacters), path, overrides, forComparison);

    public static Specification Parse(
        string text,
        string path,
        IEnumerable<string> overrides,
        bool forComparison = false
    )
    {
        var problems = new Problems();
        TomlTable document = TomlParser.Parse(text, path, problems);
        foreach (string assignment in overrides)
        {
            Override(document, assignment, problems);
        }

        var root = new TableReader(document, "", problems);
        root.RejectUnknown(["name", "filter", "target", TargetFolder, TemplateFolder], Misplaced);
        string? name = root.Text("name");
        if (name is not null && Identifier.From(name) != name)
        {
            root.Reject(
                "name",
                Invariant($"{UserText.Quote(name)} cannot name a function or an entity, ")
                    + Invariant($"which takes a letter and then up to {Identifier.MaxLength - 1} letters, ")
                    + Invariant($"digits and single underscores. Write \"{Identifier.From(name)}\".")
            );
        }

        if (!root.Has("filter"))
        {
            root.Reject(
                "filter",
                "this table is missing. Add [filter], with a family and either a mask or an order and a cutoff."
            );
        }

        TableReader? filterTable = root.Table("filter");
        FilterRequest? filter = filterTable is null
            ? null
            : new FilterTableReader(filterTable, problems, Path.GetDirectoryName(path) ?? "", forComparison).Read();
        TargetCatalog catalog = ReadCatalog(root, Path.GetDirectoryName(path) ?? "");
        ImmutableArray<TargetRequest> targets = root.Table("target") is { } tables
            ? new TargetTableReader(tables, new(filterTable, filter), catalog).Read()
            : [];
        problems.ThrowIfAny();
        filter = filter is IrrationalFilter irrational
            ? IrrationalReader.Completed(irrational, targets, filterTable!, problems)
            : filter;
        return new Specification(
            name ?? Identifier.From(Path.GetFileNameWithoutExtension(path)),
            new FilterChain([new ChainStage("filter", filter!)]),
            targets,
            document,
            [.. problems.Warnings]
        )
        {
            Catalog = catalog,
        };
    }

    /// <summary>The remedy for a real key in the wrong table.</summary>
    public static string? Misplaced(string key) =>
        key is "name" or TargetFolder or TemplateFolder ? "Move it above the first table."
        : TargetTableReader.KindsTaking(key) is { Length: > 0 } kinds
            ? $"It belongs in the [target.NAME] table of {kinds} "
                + $"target.{(FilterTableReader.Keys.Contains(key) ? " Some families take it in [filter]." : "")}"
        : FilterTableReader.Keys.Contains(key) ? "It belongs in [filter]."
        : null;

    /// <summary>The user's own folders are relative to the specification's.</summary>
    private static TargetCatalog ReadCatalog(TableReader root, string home)
    {
        ResourceFolder Read(string key, ResourceFolder builtIn)
        {
            string? folder = root.Text(key);
            ResourceFolder? own = folder is null ? builtIn : builtIn.WithUserFolder(Path.Combine(home, folder));
            if (own is null)
            {
                root.Reject(
                    key,
                    $"there is no folder {UserText.Quote(folder!)}. Give its path from the specification's own folder."
                );
            }

            return own ?? builtIn;
        }

        return root.Has(TargetFolder) || root.Has(TemplateFolder)
            ? new(Read(TargetFolder, ResourceFolder.Targets), Read(TemplateFolder, ResourceFolder.Templates))
            : TargetCatalog.BuiltIn;
    }

    private static void Override(TomlTable document, string assignment, Problems problems)
    {
        var origin = new Origin($"--set {UserText.Shorten(assignment)}");
        string[] sides = assignment.Split('=', 2, StringSplitOptions.TrimEntries),
            path = sides[0].Split('.', StringSplitOptions.TrimEntries);
        if (sides.Length < 2 || path.Contains("") || document.Descend(path[..^1], origin) is not { } table)
        {
            problems.Add(origin, "", "this does not name a key and a value. Write it like filter.order=5.");
        }
        else if (sides[1].Length > 0)
        {
            table.Entries[path[^1]] = TomlParser.ParseValue(sides[1], origin);
        }
        else if (!table.Entries.Remove(path[^1]))
        {
            problems.Add(
                origin,
                sides[0],
                "an empty value removes a key, and the specification does not have this one. "
                    + "Give a value, or check the spelling."
            );
        }
    }
}
