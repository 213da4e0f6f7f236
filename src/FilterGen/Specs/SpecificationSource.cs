using FilterGen.Diagnostics;
using FilterGen.IO.Toml;

namespace FilterGen.Specs;

/// <summary>Where a specification was written, for messages to point at.</summary>
/// <param name="File">The specification's own file.</param>
/// <param name="ImportedFiles">The paths of the files of coefficients that it names.</param>
/// <param name="Keys">Each key and table by its dotted path, such as filter.order, in any letter case.</param>
internal sealed record SpecificationSource(
    Origin File,
    ImmutableArray<string> ImportedFiles,
    ImmutableDictionary<string, Origin> Keys
)
{
    public static SpecificationSource Of(TomlTable document, ImmutableArray<string> importedFiles)
    {
        var keys = ImmutableDictionary.CreateBuilder<string, Origin>(StringComparer.OrdinalIgnoreCase);
        void Collect(TomlTable table, string prefix)
        {
            foreach ((string key, TomlNode node) in table.Entries)
            {
                keys[prefix + key] = node.Origin;
                if (node is TomlTable inner)
                {
                    Collect(inner, $"{prefix}{key}.");
                }
            }
        }

        Collect(document, "");
        ImmutableArray<TomlTable> stages = StageTables.In(document);
        foreach ((int index, TomlTable stage) in stages.Index())
        {
            string path = StageTables.PathOf(index + 1, stages.Length);
            keys[path] = stage.Origin;
            Collect(stage, $"{path}.");
        }

        return new(document.Origin, importedFiles, keys.ToImmutable());
    }

    /// <summary>Where a key was written; for a missing key, the nearest table around it that is there.</summary>
    public Origin Locate(string path)
    {
        if (Keys.TryGetValue(path, out Origin? origin))
        {
            return origin;
        }

        int lastDot = path.LastIndexOf('.');
        return lastDot < 0 ? File : Locate(path[..lastDot]);
    }
}
