namespace FilterGen.BackEnds.Common;

/// <summary>The keys that a back end adds to a target file.</summary>
internal sealed record TargetFileKeys
{
    /// <summary>Keys that each of its files must have, or inherit.</summary>
    public ImmutableArray<string> Required { get; init; } = [];

    /// <summary>Optional keys that the file of another back end may have too, to no effect.</summary>
    public ImmutableArray<string> Optional { get; init; } = [];

    /// <summary>Optional keys that are an error in the file of another back end.</summary>
    public ImmutableArray<string> Exclusive { get; init; } = [];

    /// <summary>The keys that it adds to each [run.NAME] table.</summary>
    public ImmutableArray<string> OfRuns { get; init; } = [];

    /// <summary>All the keys at the top of the file.</summary>
    public IEnumerable<string> Known => [.. Required, .. Optional, .. Exclusive];
}
