using FilterGen.Targets;

namespace FilterGen.Verification;

/// <summary>How a run of outside tools ended.</summary>
/// <param name="Failure">What went wrong, for a person; null if every command succeeded.</param>
/// <param name="Output">What the last command printed.</param>
/// <param name="Data">The result file; empty if there is none.</param>
internal sealed record ToolResult(string? Failure, string Output, byte[] Data)
{
    /// <summary>Those of the run's <see cref="ToolRun.Outputs"/> that its commands made, by path.</summary>
    public ImmutableDictionary<string, byte[]> Files { get; init; } = [];

    /// <summary>One of <see cref="Files"/>; empty if it was not made.</summary>
    public byte[] Contents(string? path) => Files.GetValueOrDefault(path ?? "", []);
}
