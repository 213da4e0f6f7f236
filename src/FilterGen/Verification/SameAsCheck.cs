using FilterGen.Design.Responses;
using FilterGen.FixedPoint.Guarantees;
using FilterGen.Numerics;

namespace FilterGen.Verification;

/// <summary>
/// Compares a target that has same_as with its leader. Other checks hold each target's files to its own simulator, so
/// this one completes the chain from one's files to the other's.
/// </summary>
internal static class SameAsCheck
{
    private const string Name = "same_as";
    private const int LongestInput = 1 << 14;

    public static Check OfBits(FixedPointFilter own, FixedPointFilter leader, string leaderName)
    {
        long compared = 0;
        foreach (Stimulus stimulus in new Stimuli(leader, LongestInput).All(LongestInput))
        {
            int[] expected = leader.Start().Filter(stimulus.Samples);
            int[] outputs = own.Start().Filter(stimulus.Samples);
            int differing = outputs.Zip(expected).Count(pair => pair.First != pair.Second);
            if (differing > 0)
            {
                return Check.That(
                    Name,
                    false,
                    Invariant(
                        $"{differing} of {outputs.Length} outputs differ from those of {leaderName} ({stimulus.Name})"
                    )
                );
            }

            compared += outputs.Length;
        }

        return Check.That(Name, true, $"{Quantity.Count(compared, "output")} match those of {leaderName} bit for bit");
    }

    /// <summary>One solver on the same parts gives the very same numbers.</summary>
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
