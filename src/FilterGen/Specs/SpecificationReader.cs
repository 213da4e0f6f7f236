using System.Diagnostics;
using FilterGen.BackEnds.Common;
using FilterGen.Design.Multirate;
using FilterGen.Diagnostics;
using FilterGen.IO.Files;
using FilterGen.IO.Toml;
using FilterGen.Keys;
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
        TomlTable document = TomlParser.Parse(text, path, problems, listAtTop: SpecificationKeys.FilterTable.Name);
        foreach (string assignment in overrides)
        {
            new KeyOverride(document, assignment, problems).Apply();
        }

        string folder = Path.GetDirectoryName(path) ?? "";
        var root = new TableReader(document, "", problems);
        root.RejectUnknown(SpecificationKeys.TopLevel.Names, key =>
            SpecificationKeys.Misplaced(key, StageTables.AreListed(document))
        );
        string? name = ReadName(root);
        WrittenChain filter = new ChainReader(document, problems, folder, forComparison).Read();
        TargetCatalog catalog = ReadCatalog(root, folder);
        ImmutableArray<TargetRequest> targets = ReadTargets(root, filter.Context, catalog);

        problems.ThrowIfAny();
        if (filter.Stages.IsEmpty)
        {
            throw new UnreachableException("A filter that cannot be read has a fault.");
        }

        // Completing the filter can add warnings.
        FilterChain chain = filter.Complete(targets);
        return new Specification(
            name ?? Identifier.From(Path.GetFileNameWithoutExtension(path)),
            chain,
            targets,
            SpecificationSource.Of(document, filter.ImportedFiles),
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
}
