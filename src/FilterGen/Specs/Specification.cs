using FilterGen.BackEnds.Common;
using FilterGen.Design.Chains;
using FilterGen.Design.Requests;
using FilterGen.Diagnostics;
using FilterGen.IO.Files;
using FilterGen.IO.Toml;
using FilterGen.Specs.TargetFiles;

namespace FilterGen.Specs;

/// <summary>A specification that has been read and found sound.</summary>
/// <param name="Name">An identifier, for files and generated names.</param>
/// <param name="Chain">The filters that it asks for.</param>
/// <param name="Targets">The targets it has tables for, in the order written.</param>
/// <param name="Document">The keys as written, to point at in messages.</param>
/// <param name="Warnings">What was read but looks like a mistake, or had to be assumed.</param>
internal sealed record Specification(
    string Name,
    FilterChain Chain,
    ImmutableArray<TargetRequest> Targets,
    TomlTable Document,
    ImmutableArray<string> Warnings
)
{
    /// <inheritdoc cref="FilterChain.Whole"/>
    public FilterRequest Filter => Chain.Whole;

    /// <summary>The targets that it may name.</summary>
    public TargetCatalog Catalog { get; init; } = TargetCatalog.BuiltIn;

    /// <summary>The named targets, whether or not they have tables; with no names, those that have.</summary>
    public ImmutableArray<TargetRequest> Select(IReadOnlyList<string> names) =>
        names.Count == 0 ? Targets : [.. names.Distinct(StringComparer.OrdinalIgnoreCase).Select(Select)];

    public TargetRequest Select(string name)
    {
        Target target = Catalog.Find(name) ?? throw new Origin("--target").Error(Catalog.Unknown(name));
        if (target.ObstacleIn(Filter) is var (key, message))
        {
            throw Refuse(key, message);
        }

        IEnumerable<TargetRequest?> known = Targets.Concat(Targets.Select(request => request.Leader));
        return known.FirstOrDefault(request => request?.Target == target) ?? target.RequestWithoutTable(Targets);
    }

    /// <summary>Runs a stage. If it refuses, the refusal points at the key that binds.</summary>
    public T WithSourceLocation<T>(Func<T> stage, TargetRequest? request = null)
    {
        try
        {
            return stage();
        }
        catch (CannotMeetException refusal)
        {
            // A request that cannot be met also goes into the reports, as one line.
            (Origin origin, string path) = Locate(refusal.Key, request);
            throw refusal.IsOutOfRange
                ? origin.Error(path, refusal.Message)
                : refusal.WithMessage(origin.Describe(path, refusal.Message));
        }
    }

    /// <summary>Refuses an output that would replace the specification, or the file that it imports.</summary>
    public void RequireNotSource(string output)
    {
        string source = Document.Origin.Source;
        string? imported = ((TomlTable)Document.Entries["filter"]).Entries.GetValueOrDefault("file") is TomlText file
            ? ImportReader.Locate(Path.GetDirectoryName(source) ?? "", file.Value)
            : null;
        string? lost =
            InputFile.AreSame(source, output) ? "the specification"
            : imported is not null && InputFile.AreSame(imported, output) ? "the file that the specification imports"
            : null;
        if (lost is not null)
        {
            throw new Origin(output).Error($"this is {lost}, which would be lost. Name another output file.");
        }
    }

    /// <summary>An error that points at a key of the filter.</summary>
    public InvalidInputException Refuse(string key, string message)
    {
        (Origin origin, string path) = Locate(key, request: null);
        return origin.Error(path, message);
    }

    /// <summary>The file, line and path of a key of the filter, or of a target.</summary>
    private (Origin Origin, string Path) Locate(string key, TargetRequest? request)
    {
        // Some keys, such as load, may stand in either table.
        bool isFilters =
            FilterTableReader.Keys.Contains(key)
            && (
                TargetTableReader.KindsTaking(key).Length == 0
                || ((TomlTable)Document.Entries["filter"]).Entries.ContainsKey(key)
            );
        string[] path =
            request is null || isFilters
                ? ["filter", key]
                : ["target", (request.KeepsOwn(key) ? null : request.Leader?.Target.Name) ?? request.Target.Name, key];
        TomlNode nearest = path.Aggregate<string, TomlNode>(Document, (node, part) =>
            (node as TomlTable)?.Entries.GetValueOrDefault(part) ?? node
        );
        return (nearest.Origin, string.Join('.', path));
    }
}
