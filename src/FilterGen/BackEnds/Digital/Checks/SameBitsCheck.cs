using FilterGen.FixedPoint.Guarantees;
using FilterGen.Numerics;
using FilterGen.Verification;

namespace FilterGen.BackEnds.Digital.Checks;

/// <summary>The <see cref="SameAsCheck"/> of a digital target: its simulator gives its leader's bits.</summary>
internal static class SameBitsCheck
{
    public const int LongestInput = 1 << 14;

    private const string Name = SameAsCheck.Name;

    public static Check Run(FixedPointFilter own, FixedPointFilter leader, string leaderName) =>
        Run(
            new Stimuli(leader, LongestInput).All(LongestInput),
            samples => own.Start().Filter(samples),
            samples => leader.Start().Filter(samples),
            leaderName
        );

    /// <param name="stimuli">The inputs.</param>
    /// <param name="own">Gives the follower's outputs, from rest.</param>
    /// <param name="leader">Gives the leader's.</param>
    /// <param name="leaderName">For the detail.</param>
    public static Check Run(
        IEnumerable<Stimulus> stimuli,
        Func<ImmutableArray<int>, int[]> own,
        Func<ImmutableArray<int>, int[]> leader,
        string leaderName
    )
    {
        long compared = 0;
        foreach (Stimulus stimulus in stimuli)
        {
            int[] expected = leader(stimulus.Samples);
            int[] outputs = own(stimulus.Samples);
            int unpaired = Math.Abs(outputs.Length - expected.Length);
            int differing = unpaired + outputs.Zip(expected).Count(pair => pair.First != pair.Second);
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
}
