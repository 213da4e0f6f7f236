using FilterGen.Design.Digital;
using FilterGen.FixedPoint.Costs;
using FilterGen.FixedPoint.Graph;
using FilterGen.FixedPoint.Structures;

namespace FilterGen.FixedPoint.Searching;

/// <summary>
/// Rounds a network's ideal multipliers to values that keep its limits, and then chooses the output gain. Each result
/// is null where no values keep the limits.
/// </summary>
internal sealed class CoefficientSearch
{
    // The fraction bits to try where those that a processor has for nothing are too few.
    private static readonly ImmutableArray<int> LongFractionBits = [40, 48, Dyadic.MaxFractionBits];

    private readonly SectionNetwork _network;
    private readonly CostModel _costs;
    private readonly NetworkResponse _response;
    private readonly CoefficientShortening _shortening;
    private readonly OutputGain _outputGain;

    public CoefficientSearch(SectionNetwork network, DigitalDesign design, GainLimits limits, CostModel costs)
    {
        _network = network;
        _costs = costs;
        _response = new NetworkResponse(network, limits);
        _shortening = new CoefficientShortening(network, _response, costs);
        _outputGain = new OutputGain(network, design, costs);
    }

    /// <summary>About how many operations it has taken.</summary>
    public double Work => _response.Work;

    /// <summary>
    /// The design's own values, to as many bits as a processor has for nothing, and to more only where it must.
    /// </summary>
    /// <param name="negligibleShare">An optional term that changes the gain by a smaller share is left out.</param>
    public RoundedNetwork? FindLong(double negligibleShare)
    {
        if (RoundLong() is not { } coefficients)
        {
            return null;
        }

        return _outputGain.Apply(_shortening.DropNegligibleTerms(coefficients, negligibleShare), isShort: false);
    }

    /// <summary>The cheapest values that shortening one multiplier at a time finds.</summary>
    public RoundedNetwork? FindShort()
    {
        // The fewest bits that work are often a lucky rounding, which the long values would never reach.
        CoefficientSet?[] starts = [RoundLong(), _costs.CostGrowsWithCoefficientBits ? RoundToFewestBits() : null];
        return starts
            .OfType<CoefficientSet>()
            .Select(start => _outputGain.Apply(_shortening.Shorten(start), isShort: true))
            .MinBy(Price);
    }

    /// <summary>Improves short values by simulated annealing, which takes far longer than finding them.</summary>
    /// <param name="start">What <see cref="FindShort"/> gave.</param>
    /// <param name="seed">The seed of the random moves.</param>
    public RoundedNetwork Anneal(RoundedNetwork start, int seed)
    {
        // The start is loaded last, so that the response is left set to it.
        CoefficientSet? longest = RoundLong();
        CoefficientSet? loaded = _response.Load(start.Multipliers);
        if (longest is null || loaded is null)
        {
            return start;
        }

        var annealing = new CoefficientAnnealing(_network, _response, _costs, _outputGain, seed);
        return _outputGain.Apply(annealing.Run(loaded, designMargin: longest.Margin.Ratio), isShort: true);
    }

    private double Price(RoundedNetwork rounded) =>
        rounded.Multipliers.Sum(values => values.Sum(_costs.Weight)) + _outputGain.Price(rounded.Gain);

    private CoefficientSet? RoundLong() =>
        Round(layout => layout.CheapFractionBits) ?? RoundToFirstThatHolds(LongFractionBits);

    private CoefficientSet? RoundToFewestBits() => RoundToFirstThatHolds(Enumerable.Range(1, Dyadic.MaxFractionBits));

    private CoefficientSet? RoundToFirstThatHolds(IEnumerable<int> fractionBits) =>
        fractionBits.Select(bits => Round(_ => bits)).FirstOrDefault(coefficients => coefficients is not null);

    /// <summary>Rounds every multiplier to nearest, and loads the result. It is null if it breaks the limits.</summary>
    private CoefficientSet? Round(Func<SectionLayout, int> fractionBits) =>
        _response.Load([
            .. _network.Sections.Select(placed => placed.Layout.RoundMultipliers(fractionBits(placed.Layout))),
        ]);
}
