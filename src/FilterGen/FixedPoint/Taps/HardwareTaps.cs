using FilterGen.FixedPoint.Costs;
using FilterGen.FixedPoint.Guarantees;

namespace FilterGen.FixedPoint.Taps;

/// <summary>
/// Chooses an FIR filter's taps for hardware: the shortest that keep the response, unless others make a smaller core.
/// </summary>
internal sealed class HardwareTaps(CostModel costs)
{
    private const int MaxSearchedTaps = 400;
    private const int MaxLongerDesigns = 2;

    /// <summary>Null where no taps keep the response.</summary>
    public FixedPointFilter? Cheapest(TappedLine line, IEnumerable<TappedLine> longer)
    {
        List<FixedPointFilter> found = [.. BuildChoices(line)];
        if (found.Count == 0)
        {
            return null;
        }

        if (MoreTapsMayPay(found[0]))
        {
            found.AddRange(longer.Take(MaxLongerDesigns).SelectMany(BuildChoices));
        }

        return TapCandidates.Cheapest(found);
    }

    /// <summary>A few more taps leave more margin, so that each can be shorter.</summary>
    private bool MoreTapsMayPay(FixedPointFilter built)
    {
        IEnumerable<long> taps = built.Chain.Front.SelectMany(kernel => kernel.Constants);
        bool exceedsMultiplier = costs.SharedMultiplierBits is { } bits && taps.Max(Math.Abs) >> (bits - 1) > 0;
        return built.Quantised.Order + 1 <= MaxSearchedTaps && (costs.UsesOnlyAdders || exceedsMultiplier);
    }

    private IEnumerable<FixedPointFilter> BuildChoices(TappedLine line) =>
        Choices(line.Quantiser).Select(taps => line.Build(taps, Invariant($"{taps.FractionBits} binary places")));

    private RoundedTaps[] Choices(TapQuantiser quantiser)
    {
        if (quantiser.Shortest() is not { } shortest)
        {
            return [];
        }

        if (costs.UsesOnlyAdders && shortest.Codes.Length <= MaxSearchedTaps)
        {
            // With one more bit, the taps have more room to move to values that share adders.
            RoundedTaps thinned = quantiser.Thin(shortest, shortest.FractionBits) ?? shortest;
            RoundedTaps? finer = quantiser.Thin(shortest, shortest.FractionBits + 1);
            return finer is null ? [thinned] : [thinned, finer];
        }

        return [costs.SharesOneMultiplier ? quantiser.RaiseFidelity(shortest) : shortest];
    }
}
