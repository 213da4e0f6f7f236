using FilterGen.BackEnds.Common;
using FilterGen.Design.Chains;
using FilterGen.Design.Multirate;
using FilterGen.Design.Requests;
using FilterGen.Design.Resamplers;
using FilterGen.Design.Responses;
using FilterGen.Diagnostics;
using FilterGen.IO.Files;
using FilterGen.Keys;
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

    private ChainStage? OnlyStage => Chain.Stages is [var only] ? only : null;

    public static string ChainHasNoAnalogForm(int stageCount, string use) =>
        Invariant($"a chain of {stageCount} stages is only digital, and {use} needs an analog filter. ")
        + "Circuits in series load each other, so give each stage a specification of its own.";

    /// <summary>The named targets, whether or not they have tables; with no names, those that have.</summary>
    public ImmutableArray<TargetRequest> Select(IReadOnlyList<string> names) =>
        names.Count == 0 ? Targets : [.. names.Distinct(StringComparer.OrdinalIgnoreCase).Select(Select)];

    public TargetRequest Select(string name)
    {
        if (Catalog.Find(name) is not { } target)
        {
            throw new Origin("--target").Error(Catalog.Unknown(name));
        }

        if (!target.IsDigital)
        {
            RequireOneStage($"the {target.Name} target");
            RequireOneRate($"the {target.Name} target");
        }

        foreach (ChainStage stage in Chain.Stages)
        {
            if (target.ObstacleIn(stage.Filter) is { } obstacle)
            {
                throw PlaceIn(stage, obstacle.Key).Error(obstacle.Message);
            }
        }

        IEnumerable<TargetRequest?> known = Targets.Concat(Targets.Select(request => request.Leader));
        return known.FirstOrDefault(request => request?.Target == target) ?? target.RequestWithoutTable(Targets);
    }

    /// <summary>Runs a step. If it refuses, the refusal points at the key that binds.</summary>
    public T WithSourceLocation<T>(Func<T> step, TargetRequest? request = null)
    {
        try
        {
            return step();
        }
        catch (CannotMeetException refusal)
        {
            KeyPlace place = PlaceOf(refusal.Key, refusal.Stage, request);
            if (refusal.IsOutOfRange)
            {
                throw place.Error(refusal.Message);
            }

            // A request that cannot be met also goes into the reports, so its message is one line with no excerpt.
            throw refusal.WithMessage(place.Describe(refusal.Message));
        }
    }

    /// <summary>Refuses a chain of several stages, for a use that needs an analog filter.</summary>
    /// <param name="use">That use, as the subject of a message.</param>
    public void RequireOneStage(string use)
    {
        if (Chain.Stages.Length > 1)
        {
            throw Place(SpecificationKeys.FilterTable.Name).Error(ChainHasNoAnalogForm(Chain.Stages.Length, use));
        }
    }

    /// <summary>Refuses a change of rate, for a use that needs an analog filter.</summary>
    /// <inheritdoc cref="RequireOneStage" path="/param"/>
    public void RequireOneRate(string use)
    {
        if (Chain.Stages.FirstOrDefault(stage => stage.Rate.Changes) is { } stage)
        {
            throw PlaceOfRate(stage).Error(SharedKeys.NoAnalogForm(Filter, use));
        }
    }

    /// <summary>What only the design shows to be a likely mistake, each with the key that it is about.</summary>
    public IEnumerable<string> WarningsOf(IDesign design) =>
        AliasWarning.For(design) is var (stage, message) ? [PlaceOfRate(stage).Describe(message)] : [];

    /// <summary>Refuses an output that would replace the specification, or a file that it imports.</summary>
    public void RequireNotSource(string output)
    {
        InvalidInputException WouldLose(string file) =>
            new Origin(output).Error($"this is {file}, which would be lost. Name another output file.");

        if (FileIdentity.AreSame(Source.File.Source, output))
        {
            throw WouldLose("the specification");
        }

        if (Source.ImportedFiles.Any(imported => FileIdentity.AreSame(imported, output)))
        {
            throw WouldLose("the file that the specification imports");
        }
    }

    /// <summary>An error that points at a key of the filter.</summary>
    public InvalidInputException Refuse(string key, string message) =>
        PlaceOf(key, stageNumber: null, request: null).Error(message);

    /// <summary>Where a key is: in a stage, or in the table that sets it for a target.</summary>
    private KeyPlace PlaceOf(string key, int? stageNumber, TargetRequest? request)
    {
        ChainStage? stage = stageNumber is { } number ? Chain.Stages[number - 1] : OnlyStage;
        if (request is not null && !IsFilterKey(key, stage))
        {
            return PlaceIn(request, key) with { Subject = stage is null ? null : SubjectOf(stage) };
        }

        if (stage is not null)
        {
            return PlaceIn(stage, key);
        }

        // The rate is the only key of a chain as a whole. For any other, no one stage is to blame.
        return key == SharedKeys.SampleRate.Name
            ? Place(PathOf(Chain.Stages[0], key))
            : Place(SpecificationKeys.FilterTable.Name);
    }

    /// <summary>A key such as load may stand in either table. It is the filter's only if written there.</summary>
    private bool IsFilterKey(string key, ChainStage? stage) =>
        key == SpecificationKeys.FilterTable.Name
        || (FilterKinds.KeyNames.Contains(key) && SpecificationKeys.TargetsTaking(key) is null)
        || (stage is not null && IsWritten(stage, key));

    private bool IsWritten(ChainStage stage, string key) => Source.Keys.ContainsKey(PathOf(stage, key));

    private KeyPlace PlaceIn(ChainStage stage, string key)
    {
        ChainStage owner = key == SharedKeys.SampleRate.Name ? Chain.Stages[0] : stage;
        return Place(PathOf(owner, key)) with { Subject = SubjectOf(stage) };
    }

    private KeyPlace PlaceIn(TargetRequest request, string key)
    {
        TargetRequest owner = request.Leader is { } leader && !request.KeepsOwn(key) ? leader : request;
        return Place($"{SpecificationKeys.TargetTables}.{owner.Target.Name}.{key}");
    }

    /// <summary>The key by which a stage changes the rate.</summary>
    private KeyPlace PlaceOfRate(ChainStage stage)
    {
        Key key = stage switch
        {
            { Filter: Resampler } => ResamplerReader.OutputRate,
            { Rate.Down: > 1 } => RateKeys.Decimate,
            _ => RateKeys.Interpolate,
        };
        return PlaceIn(stage, key.Name);
    }

    private KeyPlace Place(string path) => new(Source.Locate(path), path);

    private string PathOf(ChainStage stage, string key)
    {
        string table = StageTables.PathOf(stage.Number, Chain.Stages.Length);
        return key == SpecificationKeys.FilterTable.Name ? table : $"{table}.{key}";
    }

    private string? SubjectOf(ChainStage stage) => StageTables.SubjectOf(stage.Number, stage.Name, Chain.Stages.Length);

    /// <summary>A key as a message points at it: by its line, its path, and its stage if there are several.</summary>
    private sealed record KeyPlace(Origin Origin, string Path, string? Subject = null)
    {
        public string Describe(string message) => Origin.Describe(Path, Subject, message);

        public InvalidInputException Error(string message) => new(Describe(message) + Origin.Excerpt);
    }
}
