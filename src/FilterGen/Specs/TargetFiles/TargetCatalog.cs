using FilterGen.BackEnds.Common;
using FilterGen.Diagnostics;
using FilterGen.IO.Files;
using FilterGen.IO.Toml;

namespace FilterGen.Specs.TargetFiles;

/// <summary>The targets that a specification may name: targets/NAME.toml, and those in the user's own folder.</summary>
internal sealed class TargetCatalog
{
    private const string Extension = ".toml";

    private readonly ResourceFolder _files;
    private readonly ResourceFolder _templates;
    private readonly SortedDictionary<string, Lazy<Target>> _targets = new(StringComparer.OrdinalIgnoreCase);

    public TargetCatalog(ResourceFolder files, ResourceFolder templates)
    {
        (_files, _templates) = (files, templates);
        foreach (
            string file in files
                .BuiltIn.Concat(files.UserFiles)
                .Where(path =>
                    !path.Contains('/')
                    && !path.StartsWith('.')
                    && path.EndsWith(Extension, StringComparison.OrdinalIgnoreCase)
                )
        )
        {
            _targets[file[..^Extension.Length]] = new(() => Read(file, []));
        }
    }

    public static TargetCatalog BuiltIn { get; } = new(ResourceFolder.Targets, ResourceFolder.Templates);

    public IReadOnlyList<string> Names => [.. _targets.Keys];

    public IEnumerable<Target> All => _targets.Values.Select(target => target.Value);

    public Target? Find(string name) => _targets.GetValueOrDefault(name)?.Value;

    public string Unknown(string name) => $"there is no target {UserText.Quote(name)}. {UserText.Suggest(name, Names)}";

    /// <summary>A file's own keys over those of another, table by table.</summary>
    private static TomlTable Merged(TomlTable under, TomlTable over)
    {
        var merged = new TomlTable(over.Origin);
        foreach ((string key, TomlNode node) in under.Entries.Concat(over.Entries))
        {
            merged.Entries[key] = (merged.Entries.GetValueOrDefault(key), node) is (TomlTable old, TomlTable changes)
                ? Merged(old, changes)
                : node;
        }

        return merged;
    }

    /// <param name="file">Its path among the resources.</param>
    /// <param name="readers">The files that wait for this one.</param>
    private Target Read(string file, ImmutableList<string> readers)
    {
        var problems = new Problems();
        var table = new TableReader(Document(_files, file, [], problems), "", problems);
        problems.ThrowIfAny();
        Target? other = Named(table, "also_run", _files, readers.Add(file)) is { } path
            ? Read(path, readers.Add(file))
            : null;
        Target target = new TargetFileReader(table, _files, _templates).Read(file[..^Extension.Length], other);
        if (other is not null && other.BackEnd != target.BackEnd)
        {
            table.Reject(
                "also_run",
                $"{UserText.Quote(other.Name)} is of another kind, "
                    + "so its tools cannot run this target's files. Name one of the same kind."
            );
        }

        problems.ThrowIfAny();
        return target;
    }

    /// <summary>A file may be based on the built-in one of its own name.</summary>
    private TomlTable Document(ResourceFolder resources, string file, ImmutableList<string> readers, Problems problems)
    {
        TomlTable own = TomlParser.Parse(resources.Read(file), resources.Describe(file));
        var table = new TableReader(own, "", problems);
        bool replaces = resources.UserPath(file) is not null && table.HasWord("based_on", file[..^Extension.Length]);
        (ResourceFolder next, ImmutableList<string> waiting) = replaces
            ? (ResourceFolder.Targets, [])
            : (resources, readers.Add(file));
        return Named(table, "based_on", next, waiting) is { } path
            ? Merged(Document(next, path, waiting, problems), own)
            : own;
    }

    /// <summary>
    /// The file of the target that a key names; null without the key, or where a problem was recorded.
    /// </summary>
    private string? Named(TableReader table, string key, ResourceFolder resources, ImmutableList<string> readers)
    {
        string? name = table.Text(key),
            file = resources
                .UserFiles.Concat(resources.BuiltIn)
                .FirstOrDefault(path => path.Equals(name + Extension, StringComparison.OrdinalIgnoreCase));
        if (name is not null && (file is null || readers.Contains(file)))
        {
            table.Reject(
                key,
                file is null ? Unknown(name) : $"{UserText.Quote(name)} leads back to this file. Name another target."
            );
            return null;
        }

        return name is null ? null : file;
    }
}
