using FilterGen.Design.Responses;
using FilterGen.Numerics;

namespace FilterGen.Verification;

/// <summary>
/// Compares a target that has same_as with its leader. Other checks hold each target's files to its own simulator, so
/// this one completes the chain from one's files to the other's.
/// </summary>
internal static class SameAsCheck
{
    public const string Name = "same_as";

    /// <summary>
    /// For circuits. One solver on the same parts gives the very same numbers, so there is no tolerance.
    /// </summary>
    public static Check OfResponses(
        ILinearFilter own,
        ILinearFilter leader,
        ImmutableArray<double> grid,
        string leaderName
    )
    {
        double[] differing = [.. grid.Where(hertz => !own.At(hertz).Gain.Equals(leader.At(hertz).Gain))];
        return Check.That(
            Name,
            differing.Length == 0,
            differing.Length == 0
                ? Invariant($"the response is exactly that of {leaderName} at {grid.Length} frequencies")
                : $"at {Quantity.Hertz(differing[0])} the response differs from that of {leaderName}"
        );
    }
}
