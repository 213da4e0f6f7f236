using FilterGen.BackEnds.Common;
using FilterGen.Design.Chains;
using FilterGen.Design.Requests;
using FilterGen.Diagnostics;
using FilterGen.IO.Files;
using FilterGen.Specs.Filters;
using FilterGen.Specs.TargetFiles;

namespace FilterGen.Specs;

/// <summary>A specification that has been read and found sound.</summary>
/// <param name="Name">An identifier, for files and generated names.</param>
/// <param name="Chain">The filters that it asks for.</param>
/// <param name="Targets">The targets it has tables for, in the order written.</param>
/// <param name="Source">Its files, and where each key was written.</param>
/// <param name="Warnings">What was read but looks like a mistake, or had to be assumed.</param>
internal sealed record Specification(
    string Name,
    FilterChain Chain,
    ImmutableArray<TargetRequest> Targets,
    SpecificationSource Source,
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
        if (Catalog.Find(name) is not { } target)
        {
            throw new Origin("--target").Error(Catalog.Unknown(name));
        }

        if (target.ObstacleIn(Filter) is { } obstacle)
        {
            throw Refuse(obstacle.Key, obstacle.Message);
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
            string path = PathOf(refusal.Key, request);
            Origin origin = Source.Locate(path);
            if (refusal.IsOutOfRange)
            {
                throw origin.Error(path, refusal.Message);
            }

            // A request that cannot be met also goes into the reports, so its message is one line with no excerpt.
            throw refusal.WithMessage(origin.Describe(path, refusal.Message));
        }
    }

    /// <summary>Refuses an output that would replace the specification, or the file that it imports.</summary>
    public void RequireNotSource(string output)
    {
        InvalidInputException WouldLose(string file) =>
            new Origin(output).Error($"this is {file}, which would be lost. Name another output file.");

        if (FileIdentity.AreSame(Source.File.Source, output))
        {
            throw WouldLose("the specification");
        }

        if (Source.ImportedFile is { } imported && FileIdentity.AreSame(imported, output))
        {
            throw WouldLose("the file that the specification imports");
        }
    }

    /// <summary>An error that points at a key of the filter.</summary>
    public InvalidInputException Refuse(string key, string message)
    {
        string path = PathOf(key, request: null);
        return Source.Locate(path).Error(path, message);
    }

    /// <summary>The dotted path of a key, in [filter] or in the table that sets it for a target.</summary>
    private string PathOf(string key, TargetRequest? request)
    {
        string inFilter = $"{SpecificationKeys.FilterTable}.{key}";

        // Some keys, such as load, may stand in either table. They are the filter's only if they are written there.
        bool onlyFiltersTakeIt = FilterKinds.KeyNames.Contains(key) && SpecificationKeys.TargetsTaking(key) is null;
        if (request is null || onlyFiltersTakeIt || Source.Keys.ContainsKey(inFilter))
        {
            return inFilter;
        }

        TargetRequest owner = request.Leader is { } leader && !request.KeepsOwn(key) ? leader : request;
        return $"{SpecificationKeys.TargetTables}.{owner.Target.Name}.{key}";
    }
}
