using FilterGen.FixedPoint.Guarantees;
using FilterGen.Numerics;
using FilterGen.Verification;

namespace FilterGen.BackEnds.Digital.Checks;

/// <summary>The <see cref="SameAsCheck"/> of a digital target: its simulator gives its leader's bits.</summary>
internal static class SameBitsCheck
{
    private const string Name = SameAsCheck.Name;
    private const int LongestInput = 1 << 14;

    public static Check Run(FixedPointFilter own, FixedPointFilter leader, string leaderName)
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
}
