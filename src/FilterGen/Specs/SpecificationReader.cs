using System.Diagnostics;
using FilterGen.BackEnds.Common;
using FilterGen.Design.Chains;
using FilterGen.Design.Requests;
using FilterGen.Diagnostics;
using FilterGen.IO.Files;
using FilterGen.IO.Toml;
using FilterGen.Keys;
using FilterGen.Specs.Filters;
using FilterGen.Specs.TargetFiles;

namespace FilterGen.Specs;

/// <summary>Reads a specification, and reports everything that is wrong with it at once.</summary>
internal static class SpecificationReader
{
    private const int MaxCharacters = 1 << 20;

    /// <summary>Reads a specification's file.</summary>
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

        string folder = Path.GetDirectoryName(path) ?? "";
        var root = new TableReader(document, "", problems);
        root.RejectUnknown(SpecificationKeys.TopLevel.Names, SpecificationKeys.Misplaced);
        string? name = ReadName(root);
        TableReader? filterTable = RequireFilterTable(root);
        WrittenFilter? filter = filterTable is null
            ? null
            : new FilterTableReader(filterTable, problems, folder, forComparison).Read();
        TargetCatalog catalog = ReadCatalog(root, folder);
        ImmutableArray<TargetRequest> targets = ReadTargets(root, new(filterTable, filter?.Request), catalog);

        problems.ThrowIfAny();
        if (filter is null)
        {
            throw new UnreachableException("A filter that cannot be read has a fault.");
        }

        // Completing the filter can add warnings.
        FilterRequest request = filter.Complete(targets);
        return new Specification(
            name ?? Identifier.From(Path.GetFileNameWithoutExtension(path)),
            new FilterChain([new ChainStage(Number: 1, Name: null, request)]),
            targets,
            SpecificationSource.Of(document, ImportReader.FilePath(filter.Table)),
            [.. problems.Warnings]
        )
        {
            Catalog = catalog,
        };
    }

    private static string? ReadName(TableReader root)
    {
        string? name = root.Read(SpecificationKeys.Name);
        if (name is not null && Identifier.From(name) != name)
        {
            root.Reject(
                SpecificationKeys.Name,
                $"{UserText.Quote(name)} cannot name a function or an entity, "
                    + Invariant($"which takes a letter and then up to {Identifier.MaxLength - 1} letters, ")
                    + $"digits and single underscores. Write \"{Identifier.From(name)}\"."
            );
        }

        return name;
    }

    private static TableReader? RequireFilterTable(TableReader root)
    {
        TableKey key = SpecificationKeys.FilterTable;
        if (!root.Has(key))
        {
            root.Reject(key, $"this table is missing. {key.HintIfMissing}");
        }

        return root.Read(key);
    }

    private static ImmutableArray<TargetRequest> ReadTargets(
        TableReader root,
        FilterContext filter,
        TargetCatalog catalog
    )
    {
        TableReader? tables = root.Read(SpecificationKeys.TargetTables);
        return tables is null ? [] : new TargetTableReader(tables, filter, catalog).Read();
    }

    private static TargetCatalog ReadCatalog(TableReader root, string home)
    {
        if (!root.Has(SpecificationKeys.TargetFolder) && !root.Has(SpecificationKeys.TemplateFolder))
        {
            return TargetCatalog.BuiltIn;
        }

        return new TargetCatalog(
            ReadFolder(root, SpecificationKeys.TargetFolder, home, ResourceFolder.Targets),
            ReadFolder(root, SpecificationKeys.TemplateFolder, home, ResourceFolder.Templates)
        );
    }

    /// <summary>The built-in files under the user's folder, whose path starts from the specification's own.</summary>
    private static ResourceFolder ReadFolder(TableReader root, TextKey key, string home, ResourceFolder builtIn)
    {
        if (root.Read(key) is not { } folder)
        {
            return builtIn;
        }

        if (builtIn.WithUserFolder(Path.Combine(home, folder)) is { } own)
        {
            return own;
        }

        root.Reject(
            key,
            $"there is no folder {UserText.Quote(folder)}. Give its path from the specification's own folder."
        );
        return builtIn;
    }

    private static void Override(TomlTable document, string assignment, Problems problems)
    {
        var origin = new Origin($"--set {UserText.Shorten(assignment)}");
        string[] sides = assignment.Split('=', 2, StringSplitOptions.TrimEntries);
        string[] path = sides[0].Split('.', StringSplitOptions.TrimEntries);
        bool isWellFormed = sides.Length == 2 && !path.Contains("");
        TomlTable? table = isWellFormed ? document.Descend(path[..^1], origin) : null;
        if (table is null)
        {
            problems.Add(origin, "", "this does not name a key and a value. Write it like filter.order=5.");
            return;
        }

        string key = path[^1];
        string value = sides[1];
        if (value.Length > 0)
        {
            table.Entries[key] = TomlParser.ParseValue(value, origin);
            return;
        }

        bool wasThere = table.Entries.Remove(key);
        if (!wasThere)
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
