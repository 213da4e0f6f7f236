namespace FilterGen.FixedPoint.Guarantees;

/// <summary>A filter's structure, as reports and generated files describe it.</summary>
/// <param name="Key">The name in a specification and in reports.</param>
/// <param name="Description">Lines for the head of a generated file.</param>
internal sealed record Structure(string Key, ImmutableArray<string> Description)
{
    /// <summary>The key of each section's own structure.</summary>
    public ImmutableArray<string> Sections { get; init; } = [];
}
