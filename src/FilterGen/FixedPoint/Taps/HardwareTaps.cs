using FilterGen.Design.Digital;
using FilterGen.Design.Requests;
using FilterGen.FixedPoint.Costs;
using FilterGen.FixedPoint.Guarantees;

namespace FilterGen.FixedPoint.Taps;

/// <summary>
/// Chooses an FIR filter's taps for hardware: the shortest that keep the response, unless others make a smaller core.
/// </summary>
internal sealed class HardwareTaps(DesignedFilter filter, FixedPointOptions options, CostModel costs)
{
    private const int MaxSearchedTaps = 400;
    private const int OtherLengths = 2;

    /// <summary>Null where no taps keep the response.</summary>
    public FixedPointFilter? Cheapest(DirectDesign design)
    {
        if (Candidates(design, "").ToList() is not [var first, ..] found)
        {
            return null;
        }

        // A few more taps leave more margin, so that each can be shorter.
        bool overhangsABlock =
            costs.SharedMultiplierBits is { } blockBits
            && first.Chain.Front.SelectMany(kernel => kernel.Constants).Max(Math.Abs) >> (blockBits - 1) > 0;
        if (first.Quantised.Order + 1 <= MaxSearchedTaps && (costs.UsesOnlyAdders || overhangsABlock))
        {
            found.AddRange(
                filter
                    .Alternatives()
                    .Take(OtherLengths)
                    .SelectMany(other => Candidates((DirectDesign)other.Design, $"{other.Phrase}; "))
            );
        }

        Candidate[] ranked = [.. found.Select(built => built.Candidates[0]).OrderBy(candidate => candidate.Cost)];
        return found.MinBy(built => built.Candidates[0].Cost)! with
        {
            Candidates =
            [
                ranked[0],
                .. ranked[1..]
                    .Select(loser => loser with { Loss = Candidate.DescribeExtraCost(loser.Cost / ranked[0].Cost) }),
            ],
        };
    }

    /// <summary>
    /// At the fewest places; as shifts and adds also at one more, where the taps have more room to move.
    /// </summary>
    private IEnumerable<FixedPointFilter> Candidates(DirectDesign design, string phrase)
    {
        var line = new TappedLine(filter, design, options);
        RoundedTaps? shortest = line.Shortest();
        RoundedTaps?[] choices = shortest switch
        {
            { Codes.Length: <= MaxSearchedTaps } when costs.UsesOnlyAdders =>
            [
                line.Thinned(shortest, shortest.FractionBits) ?? shortest,
                line.Thinned(shortest, shortest.FractionBits + 1),
            ],
            not null when costs.SharesOneMultiplier => [line.Closest(shortest)],
            _ => [shortest],
        };
        return choices
            .OfType<RoundedTaps>()
            .Select(taps => line.Finish(taps, Invariant($"{phrase}{taps.FractionBits} binary places")));
    }
}
