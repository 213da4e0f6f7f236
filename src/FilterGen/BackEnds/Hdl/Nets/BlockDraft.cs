namespace FilterGen.BackEnds.Hdl.Nets;

/// <summary>A block before it is cut into steps.</summary>
/// <param name="Name">Its identifier.</param>
/// <param name="Comment">Lines that say what it computes.</param>
/// <param name="Nets">Its nets in order of evaluation. Only a state may refer forward.</param>
/// <param name="Outputs">The nets that later blocks may read.</param>
internal sealed record BlockDraft(
    string Name,
    ImmutableArray<string> Comment,
    ImmutableArray<Net> Nets,
    ImmutableArray<Net> Outputs
);
