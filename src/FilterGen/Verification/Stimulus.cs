namespace FilterGen.Verification;

/// <summary>An input, to be applied to a filter at rest.</summary>
internal sealed record Stimulus(string Name, ImmutableArray<int> Samples);
