namespace FilterGen.Circuits.Ladders;

/// <summary>Why a design has no ladder.</summary>
/// <param name="Key">The key that binds.</param>
/// <param name="Reason">A clause.</param>
/// <param name="Remedy">A sentence; null where it takes a search to find one.</param>
internal sealed record Obstacle(string Key, string Reason, string? Remedy)
{
    public bool IsNegativePart { get; init; }
}
