using FilterGen.IO.Files;

namespace FilterGen.Targets;

/// <summary>One way to run a target's files in real tools. A back end derives from it to add its own keys.</summary>
/// <param name="Name">The name of the check in reports.</param>
/// <param name="Description">What runs, for a person.</param>
/// <param name="Files">Support files to copy beside the generated ones, as paths under targets/.</param>
/// <param name="Commands">
/// Programs with their arguments, run in turn. <c>{name}</c>, <c>{entity}</c> and <c>{module}</c> stand for the
/// filter's names.
/// </param>
/// <param name="Bench">What it runs.</param>
internal record ToolRun(
    string Name,
    string Description,
    ImmutableArray<string> Files,
    ImmutableArray<ImmutableArray<string>> Commands,
    Bench Bench
)
{
    /// <summary>Files that its commands make, and that the target's later runs find beside their own.</summary>
    public ImmutableArray<string> Keeps { get; init; } = [];

    /// <summary>The earlier run without whose files this one cannot start.</summary>
    public string? After { get; init; }

    /// <summary>Where <see cref="Files"/> are.</summary>
    public ResourceFolder ResourceFolder { get; init; } = ResourceFolder.Targets;

    /// <summary>The files to bring back from the run. An entry such as <c>*.su</c> stands for all of a type.</summary>
    public virtual IEnumerable<string> Outputs => Keeps;

    /// <summary>The programs that must be installed; one that starts with ./ is made by an earlier command.</summary>
    public IEnumerable<string> Tools =>
        Commands
            .Select(command => command[0])
            .Where(program => !program.StartsWith("./", StringComparison.Ordinal))
            .Distinct();
}
