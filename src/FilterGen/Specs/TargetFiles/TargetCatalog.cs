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
        _files = files;
        _templates = templates;
        foreach (string file in files.BuiltIn.Concat(files.UserFiles).Where(IsTargetFile))
        {
            _targets[NameOf(file)] = new(() => Read(file, waiting: []));
        }
    }

    public static TargetCatalog BuiltIn { get; } = new(ResourceFolder.Targets, ResourceFolder.Templates);

    public IReadOnlyList<string> Names => [.. _targets.Keys];

    public IEnumerable<Target> All => _targets.Values.Select(target => target.Value);

    public Target? Find(string name) => _targets.GetValueOrDefault(name)?.Value;

    public string Unknown(string name) => $"there is no target {UserText.Quote(name)}. {UserText.Suggest(name, Names)}";

    private static bool IsTargetFile(string path) =>
        !path.Contains('/') && !path.StartsWith('.') && path.EndsWith(Extension, StringComparison.OrdinalIgnoreCase);

    private static string NameOf(string file) => file[..^Extension.Length];

    /// <summary>A file's own keys over those of another, table by table.</summary>
    private static TomlTable Merged(TomlTable under, TomlTable over)
    {
        var merged = new TomlTable(over.Origin);
        foreach ((string key, TomlNode node) in under.Entries.Concat(over.Entries))
        {
            if (merged.Entries.GetValueOrDefault(key) is TomlTable old && node is TomlTable changes)
            {
                merged.Entries[key] = Merged(old, changes);
            }
            else
            {
                merged.Entries[key] = node;
            }
        }

        return merged;
    }

    /// <summary>Reads a target, and the one whose runs it takes as well.</summary>
    /// <param name="file">Its path among the resources.</param>
    /// <param name="waiting">The files that wait for this one, and that it may therefore not name.</param>
    private Target Read(string file, ImmutableList<string> waiting)
    {
        var problems = new Problems();
        var table = new TableReader(ReadWithBase(_files, file, waiting: [], problems), "", problems);
        problems.ThrowIfAny();

        ImmutableList<string> nowWaiting = waiting.Add(file);
        string? otherFile = FileNamedBy(table, "also_run", _files, nowWaiting);
        Target? other = otherFile is null ? null : Read(otherFile, nowWaiting);
        Target target = new TargetFileReader(table, _files, _templates).Read(NameOf(file), other);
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

    /// <summary>A file's keys, over those of the file that it is based on.</summary>
    private TomlTable ReadWithBase(
        ResourceFolder resources,
        string file,
        ImmutableList<string> waiting,
        Problems problems
    )
    {
        TomlTable own = TomlParser.Parse(resources.Read(file), resources.Describe(file));
        var table = new TableReader(own, "", problems);

        // A user's file may be based on the built-in one of its own name, which is no cycle.
        bool replacesBuiltIn = resources.UserPath(file) is not null && table.HasWord("based_on", NameOf(file));
        ResourceFolder baseFolder = replacesBuiltIn ? ResourceFolder.Targets : resources;
        ImmutableList<string> nowWaiting = replacesBuiltIn ? [] : waiting.Add(file);
        string? baseFile = FileNamedBy(table, "based_on", baseFolder, nowWaiting);
        return baseFile is null ? own : Merged(ReadWithBase(baseFolder, baseFile, nowWaiting, problems), own);
    }

    /// <summary>
    /// The file of the target that a key names; null without the key, or where a problem was recorded.
    /// </summary>
    private string? FileNamedBy(TableReader table, string key, ResourceFolder resources, ImmutableList<string> waiting)
    {
        if (table.Text(key) is not { } name)
        {
            return null;
        }

        IEnumerable<string> paths = resources.UserFiles.Concat(resources.BuiltIn);
        string? file = paths.FirstOrDefault(path => path.Equals(name + Extension, StringComparison.OrdinalIgnoreCase));
        if (file is null)
        {
            table.Reject(key, Unknown(name));
            return null;
        }

        if (waiting.Contains(file))
        {
            table.Reject(key, $"{UserText.Quote(name)} leads back to this file. Name another target.");
            return null;
        }

        return file;
    }
}
