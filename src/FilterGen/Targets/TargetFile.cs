using FilterGen.IO.Files;

namespace FilterGen.Targets;

/// <summary>What every file in targets/ holds, whichever back end it is for.</summary>
/// <param name="Name">The file's stem.</param>
/// <param name="Description">For <c>filtergen targets</c> and the generated headers.</param>
/// <param name="Templates">For each generated file, what follows the filter's name, and its template.</param>
/// <param name="Runs">What <c>verify</c> does.</param>
/// <param name="Packages">The Debian package of each tool.</param>
internal record TargetFile(
    string Name,
    string Description,
    ImmutableArray<(string Suffix, string Template)> Templates,
    ImmutableArray<ToolRun> Runs,
    ImmutableDictionary<string, string> Packages
)
{
    /// <summary>For a target that no tool runs, the sentence with which reports say so.</summary>
    public string? Unverified { get; init; }

    /// <summary>Where its templates are.</summary>
    public ResourceFolder TemplateFiles { get; init; } = ResourceFolder.Templates;

    /// <summary>A hint such as ". On Debian: apt install gcc"; empty if no package is named for the tools.</summary>
    public string HowToInstall(IEnumerable<string> tools)
    {
        string[] packages = [.. tools.Select(Packages.GetValueOrDefault).OfType<string>().Distinct()];
        return packages.Length == 0 ? "" : $". On Debian: apt install {string.Join(' ', packages)}";
    }
}
