using FilterGen.FixedPoint.Costs;
using FilterGen.FixedPoint.Graph;
using FilterGen.FixedPoint.Structures;

namespace FilterGen.FixedPoint.Searching;

/// <summary>
/// Makes multipliers cheaper one at a time, as far as the limits allow. Each pass over them may spend a little more of
/// the margin, so that the first multipliers do not take it all.
/// </summary>
/// <param name="network">The structure.</param>
/// <param name="response">Its response at the limits.</param>
/// <param name="costs">Gives the price of a multiplier.</param>
internal sealed class CoefficientShortening(SectionNetwork network, NetworkResponse response, CostModel costs)
{
    // Two margins within this share are the same. Machines may differ in a last bit, which must decide nothing.
    private const double SameMargin = 1e-10;

    // The share of the first margin, in decibels, that each pass must leave.
    private static readonly ImmutableArray<double> Passes = [0.95, 0.85, 0.7, 0.55, 0.4, 0.25, 0.12, 0, 0];

    /// <summary>Shortens multipliers that keep the limits. The response need not be set to them.</summary>
    public CoefficientSet Shorten(CoefficientSet start)
    {
        response.Load(start.Multipliers);
        CoefficientSet current = start;
        foreach (double share in Passes)
        {
            double minRatio = Math.Pow(start.Margin.Ratio, share);
            foreach ((int section, PlacedSection placed) in network.Sections.Index())
            {
                response.Focus(section);
                foreach (int index in placed.Layout.FreeMultipliers())
                {
                    current = ShortenOne(current, section, index, minRatio);
                }

                current = TryWithoutOptionalTerm(current, section, minRatio);
                Commit(current, section);
            }
        }

        return current;
    }

    /// <summary>Leaves out each optional term that hardly changes the gain, where the limits allow.</summary>
    /// <param name="current">The multipliers that the response is set to.</param>
    /// <param name="negligibleShare">The most that a term may change the gain.</param>
    public CoefficientSet DropNegligibleTerms(CoefficientSet current, double negligibleShare)
    {
        foreach ((int section, PlacedSection placed) in network.Sections.Index())
        {
            if (placed.Layout.OptionalTerm?.Effect <= negligibleShare)
            {
                response.Focus(section);
                current = TryWithoutOptionalTerm(current, section, minRatio: 1);
                Commit(current, section);
            }
        }

        return current;
    }

    /// <summary>The margin that a saving must leave: that of the pass, or the present one if that is less.</summary>
    private static double RatioToKeep(CoefficientSet current, double minRatio) =>
        Math.Max(Math.Min(minRatio, current.Margin.Ratio) * (1 - SameMargin), 1);

    /// <summary>On a processor even a shift and an add are worth saving.</summary>
    private CoefficientSet TryWithoutOptionalTerm(CoefficientSet current, int section, double minRatio)
    {
        if (costs.WordBits is null || network.Sections[section].Layout.OptionalTerm is not { } term)
        {
            return current;
        }

        if (current.Multipliers[section][term.Index] == 0)
        {
            return current;
        }

        return TryValue(current, section, term.Index, value: 0, RatioToKeep(current, minRatio)) ?? current;
    }

    /// <summary>
    /// Takes the cheapest value that leaves so much margin. Where bits cost, one as cheap that gains margin will also
    /// do.
    /// </summary>
    private CoefficientSet ShortenOne(CoefficientSet current, int section, int index, double minRatio)
    {
        double present = current.Multipliers[section][index];
        double ideal = network.Sections[section].Layout.IdealMultipliers[index];
        double currentPrice = costs.Weight(present);
        foreach ((double value, double price) in PricedAlternatives(present, ideal))
        {
            if (price > currentPrice || (price == currentPrice && !costs.CostGrowsWithCoefficientBits))
            {
                break;
            }

            double ratio =
                price < currentPrice ? RatioToKeep(current, minRatio) : current.Margin.Ratio * (1 + SameMargin);
            if (TryValue(current, section, index, value, ratio) is { } changed)
            {
                current = changed;
                currentPrice = price;
            }
        }

        return current;
    }

    /// <summary>Values near the present and the ideal one, with no more fraction bits, the cheapest first.</summary>
    private IEnumerable<(double Value, double Price)> PricedAlternatives(double present, double ideal)
    {
        int fractionBits = Dyadic.FractionBits(present);
        double step = Math.ScaleB(1, -fractionBits);
        double[] stepsAway = costs.CostGrowsWithCoefficientBits
            ? [present - step, present + step, present - (2 * step), present + (2 * step)]
            : [];
        return Dyadic
            .Roundings(ideal, fractionBits)
            .Concat(Dyadic.Roundings(present, fractionBits))
            .Concat(stepsAway)
            .Distinct()
            .Where(value => value != present && Dyadic.IsRepresentable(value))
            .Select(value => (Value: value, Price: costs.Weight(value)))
            .OrderBy(choice => choice.Price);
    }

    /// <summary>
    /// The set with one multiplier of the section in focus changed; null if that leaves too little margin.
    /// </summary>
    private CoefficientSet? TryValue(CoefficientSet current, int section, int index, double value, double minRatio)
    {
        ImmutableArray<double> changed = current.Multipliers[section].SetItem(index, value);
        ResponseMargin? margin = response.MarginWith(network.Sections[section].SectionOf(changed).Nearest, minRatio);
        return margin is null ? null : new(current.Multipliers.SetItem(section, changed), margin.Value);
    }

    private void Commit(CoefficientSet current, int section) =>
        response.Set(section, network.Sections[section].SectionOf(current.Multipliers[section]).Nearest);
}
