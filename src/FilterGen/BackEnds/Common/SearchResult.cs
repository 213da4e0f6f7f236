namespace FilterGen.BackEnds.Common;

/// <summary>What the search for a target found.</summary>
/// <param name="Own">That target's realisation.</param>
/// <param name="Share">Realises a follower with the same finished datapath or circuit.</param>
/// <param name="Warnings">What to tell the user of the target and of each follower.</param>
internal sealed record SearchResult(
    Realisation Own,
    Func<TargetRequest, Realisation> Share,
    ImmutableArray<string> Warnings
);
