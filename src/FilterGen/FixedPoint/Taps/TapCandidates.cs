using FilterGen.FixedPoint.Guarantees;

namespace FilterGen.FixedPoint.Taps;

/// <summary>Ranks FIR filters that have been built.</summary>
internal static class TapCandidates
{
    /// <summary>
    /// The cheapest filter, with every other candidate listed as one that lost. The first wins a tie.
    /// </summary>
    public static FixedPointFilter Cheapest(IReadOnlyList<FixedPointFilter> found)
    {
        FixedPointFilter cheapest = found.MinBy(built => built.Candidates[0].Cost)!;
        Candidate winner = cheapest.Candidates[0];
        IEnumerable<Candidate> losers = found
            .SelectMany(built => built.Candidates)
            .Where(candidate => !ReferenceEquals(candidate, winner))
            .OrderBy(loser => loser.Cost)
            .Select(loser => loser with { Loss = Candidate.DescribeExtraCost(loser.Cost / winner.Cost) });
        return cheapest with { Candidates = [winner, .. losers] };
    }
}
