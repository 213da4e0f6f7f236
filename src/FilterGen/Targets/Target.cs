using FilterGen.FixedPoint.Costs;
using FilterGen.FixedPoint.Hardware;
using FilterGen.IO.Files;

namespace FilterGen.Targets;

internal enum TargetKind
{
    C,
    Hdl,
    Circuit,
}

/// <summary>Which bench a run uses.</summary>
internal enum Bench
{
    /// <summary>The one that was delivered; for a circuit, its sweep.</summary>
    Delivered,

    /// <summary>One that no edit can have weakened.</summary>
    Fresh,

    /// <summary>A circuit's step bench.</summary>
    Step,

    /// <summary>A fresh one with few samples, for a netlist.</summary>
    Short,

    /// <summary>None: the run synthesises a core, or places and routes it.</summary>
    None,
}

/// <summary>One way to run a target's files in real tools.</summary>
/// <param name="Name">The name of the check in reports.</param>
/// <param name="Description">What runs, for a person.</param>
/// <param name="Files">Support files to copy beside the generated ones, as paths under targets/.</param>
/// <param name="Commands">
/// Programs with their arguments, run in turn. <c>{name}</c>, <c>{entity}</c> and <c>{module}</c> stand for the
/// filter's names.
/// </param>
/// <param name="InstructionsPerTick">
/// What one tick of the harness's counter stands for; null where it counts nothing.
/// </param>
/// <param name="Bench">What it runs.</param>
internal sealed record ToolRun(
    string Name,
    string Description,
    ImmutableArray<string> Files,
    ImmutableArray<ImmutableArray<string>> Commands,
    double? InstructionsPerTick,
    Bench Bench
)
{
    /// <summary>What a tick stands for where it counts cycles.</summary>
    public double? CyclesPerTick { get; init; }

    /// <summary>
    /// A file that the commands make of the filter alone, with what it needs of the compiler's library, to be measured.
    /// </summary>
    public string? Object { get; init; }

    /// <summary>For a core without files: how long a script fits its flash. It then prints its results.</summary>
    public int? ScriptBytes { get; init; }

    /// <summary>Files that its commands make, and that the target's later runs find beside their own.</summary>
    public ImmutableArray<string> Keeps { get; init; } = [];

    /// <summary>The earlier run without whose files this one cannot start.</summary>
    public string? After { get; init; }

    /// <summary>
    /// For a synthesis, which writes Yosys's statistics to cells.json: what each kind of cell counts as, by the start
    /// of its name.
    /// </summary>
    public ImmutableArray<(string Prefix, Resources Counts)> Cells { get; init; } = [];

    /// <summary>For a routing: commands that pack the core alone, without the registers on its ports.</summary>
    public ImmutableArray<ImmutableArray<string>> Pack { get; init; } = [];

    /// <summary>For an HDL target, whether it places and routes the core, and so checks its clock.</summary>
    public bool Routes => Bench == Bench.None && Cells.IsEmpty;

    /// <summary>For an HDL target, whether it counts the core's cells.</summary>
    public bool Synthesises => Bench == Bench.None && !Cells.IsEmpty;

    /// <summary>Where <see cref="Files"/> are.</summary>
    public ResourceFolder ResourceFolder { get; init; } = ResourceFolder.Targets;

    /// <summary>The programs that must be installed; one that starts with ./ is made by an earlier command.</summary>
    public IEnumerable<string> Tools =>
        Commands
            .Select(command => command[0])
            .Where(program => !program.StartsWith("./", StringComparison.Ordinal))
            .Distinct();
}

/// <summary>The contents of a file in targets/.</summary>
/// <param name="Name">The file's stem.</param>
/// <param name="Kind">Which realisation and which view the templates get.</param>
/// <param name="Description">For <c>filtergen targets</c> and the generated headers.</param>
/// <param name="Costs">What the search for a datapath goes by; null for a circuit.</param>
/// <param name="Templates">For each generated file, what follows the filter's name, and its template.</param>
/// <param name="Intrinsics">
/// A template with the condition under which this core's own helpers apply. They are in the folder of the same name.
/// </param>
/// <param name="Runs">What <c>verify</c> does.</param>
/// <param name="Packages">The Debian package of each tool.</param>
internal sealed record Target(
    string Name,
    TargetKind Kind,
    string Description,
    CostModel? Costs,
    ImmutableArray<(string Suffix, string Template)> Templates,
    string? Intrinsics,
    ImmutableArray<ToolRun> Runs,
    ImmutableDictionary<string, string> Packages
)
{
    /// <summary>
    /// What stands in for <see cref="Templates"/> where the circuit is a line or a fractional section.
    /// </summary>
    public ImmutableArray<(string Suffix, string Template)> TwoPortTemplates { get; init; } = [];

    /// <summary>Which variant of their text the templates are to give.</summary>
    public string? Dialect { get; init; }

    /// <summary>For a target that no tool runs, what reports must say so.</summary>
    public string? Unverified { get; init; }

    /// <summary>Of a core that has little; null for no limit.</summary>
    public int? RamBytes { get; init; }

    /// <summary>Where its templates are.</summary>
    public ResourceFolder TemplateFiles { get; init; } = ResourceFolder.Templates;

    public bool IsDigital => Kind != TargetKind.Circuit;

    /// <summary>As in ". On Debian: apt install gcc"; empty where the file names no package for them.</summary>
    public string HowToInstall(IEnumerable<string> tools) =>
        tools.Select(Packages.GetValueOrDefault).OfType<string>().Distinct().ToArray() is { Length: > 0 } packages
            ? $". On Debian: apt install {string.Join(' ', packages)}"
            : "";
}
