using FilterGen.Design.Digital;
using FilterGen.Design.Requests;
using FilterGen.FixedPoint.Guarantees;

namespace FilterGen.FixedPoint.Taps;

/// <summary>
/// Chooses an FIR filter's taps for hardware: the shortest that keep the response, unless others make a smaller core.
/// </summary>
internal sealed class HardwareTaps(DesignedFilter filter, FixedPointOptions options)
{
    private const int MaxSearchedTaps = 400;
    private const int MaxLongerDesigns = 2;

    /// <summary>Null where no taps keep the response.</summary>
    public FixedPointFilter? Cheapest(DirectDesign design)
    {
        List<FixedPointFilter> found = BuildChoices(design, "");
        if (found.Count == 0)
        {
            return null;
        }

        if (MoreTapsMayPay(found[0]))
        {
            foreach (AlternativeDesign longer in filter.Alternatives().Take(MaxLongerDesigns))
            {
                found.AddRange(BuildChoices((DirectDesign)longer.Design, $"{longer.Phrase}; "));
            }
        }

        return CheapestOf(found);
    }

    /// <summary>The cheapest filter, with all the others listed as candidates that lost.</summary>
    private static FixedPointFilter CheapestOf(List<FixedPointFilter> found)
    {
        FixedPointFilter[] ranked = [.. found.OrderBy(built => built.Candidates[0].Cost)];
        Candidate winner = ranked[0].Candidates[0];
        IEnumerable<Candidate> losers = ranked[1..]
            .Select(built => built.Candidates[0])
            .Select(loser => loser with { Loss = Candidate.DescribeExtraCost(loser.Cost / winner.Cost) });
        return ranked[0] with { Candidates = [winner, .. losers] };
    }

    /// <summary>A few more taps leave more margin, so that each can be shorter.</summary>
    private bool MoreTapsMayPay(FixedPointFilter built)
    {
        IEnumerable<long> taps = built.Chain.Front.SelectMany(kernel => kernel.Constants);
        bool exceedsMultiplier = options.Costs.SharedMultiplierBits is { } bits && taps.Max(Math.Abs) >> (bits - 1) > 0;
        return built.Quantised.Order + 1 <= MaxSearchedTaps && (options.Costs.UsesOnlyAdders || exceedsMultiplier);
    }

    private List<FixedPointFilter> BuildChoices(DirectDesign design, string variationPrefix)
    {
        var line = new TappedLine(filter, design, options);
        List<FixedPointFilter> built = [];
        foreach (RoundedTaps taps in Choices(line.Quantiser))
        {
            built.Add(line.Build(taps, Invariant($"{variationPrefix}{taps.FractionBits} binary places")));
        }

        return built;
    }

    private RoundedTaps[] Choices(TapQuantiser quantiser)
    {
        if (quantiser.Shortest() is not { } shortest)
        {
            return [];
        }

        if (options.Costs.UsesOnlyAdders && shortest.Codes.Length <= MaxSearchedTaps)
        {
            // With one more bit, the taps have more room to move to values that share adders.
            RoundedTaps thinned = quantiser.Thin(shortest, shortest.FractionBits) ?? shortest;
            RoundedTaps? finer = quantiser.Thin(shortest, shortest.FractionBits + 1);
            return finer is null ? [thinned] : [thinned, finer];
        }

        return [options.Costs.SharesOneMultiplier ? quantiser.RaiseFidelity(shortest) : shortest];
    }
}
