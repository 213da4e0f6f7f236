using FilterGen.Design.Digital;
using FilterGen.FixedPoint.Costs;
using FilterGen.FixedPoint.Graph;
using FilterGen.FixedPoint.Structures;

namespace FilterGen.FixedPoint.Searching;

/// <summary>
/// Looks for multipliers with fewer signed digits by simulated annealing. Shortening one at a time stops where any one
/// change breaks the response. Annealing may break it for a while, so that other multipliers can move to mend it: it
/// minimises their price plus a penalty, which grows with the logarithm of the ratio by which the limits are missed.
/// </summary>
/// <param name="network">The structure.</param>
/// <param name="response">Its response at the limits.</param>
/// <param name="costs">Gives the price of a multiplier.</param>
/// <param name="outputGain">Gives the price of the last multiply.</param>
/// <param name="seed">The seed of the random moves.</param>
internal sealed class CoefficientAnnealing(
    SectionNetwork network,
    NetworkResponse response,
    CostModel costs,
    OutputGain outputGain,
    int seed
)
{
    // A run adds this much to the response's work.
    private const double WorkOfARun = 1e8;

    private const int MovesPerSection = 24;
    private const int MaxFractionBits = 40;

    // A move is in a bit at most this far from a multiplier's last.
    private const int MaxBitDistance = 3;

    // Temperatures and prices are in adders.
    private const double FirstTemperature = 1.2;
    private const double LastTemperature = 0.4;
    private const double MinSaving = 1e-9;

    // The penalty for missing the limits by as much as the design keeps them. The design's margin may be all but none.
    private const double PenaltyOfDesignMargin = 3;
    private const double MinLogMargin = 1e-9;

    // A pole may come this many times nearer the unit circle. On the circle it could hide, behind a zero or between the
    // points.
    private const double MaxPoleApproach = 8;

    private readonly Random _random = new(seed);

    // For each section, the indices of the multipliers that may move.
    private readonly int[][] _free = [.. network.Sections.Select(placed => placed.Layout.FreeMultipliers())];

    /// <summary>
    /// The cheapest multipliers that keep the limits, of all that the run passes, the start included.
    /// </summary>
    /// <param name="start">Multipliers that keep the limits, with the response set to them.</param>
    /// <param name="designMargin">The <see cref="ResponseMargin.Ratio"/> of the design.</param>
    public CoefficientSet Run(CoefficientSet start, double designMargin)
    {
        double penaltySlope = PenaltyOfDesignMargin / Math.Max(Math.Log(designMargin), MinLogMargin);
        double[] minPoleDistances =
        [
            .. start.Multipliers.Select(
                (values, section) => (1 - SectionOf(section, values).PoleRadius) / MaxPoleApproach
            ),
        ];
        int[] movable = [.. Enumerable.Range(0, _free.Length).Where(section => _free[section].Length > 0)];

        var current = new State(start, start.Multipliers.Sum(PriceOf), Penalty: 0);
        var best = new Solution(start, current.Price + outputGain.LeastPrice(start.Margin));
        double workAtStart = response.Work;
        double progress = 0;
        while (progress < 1 && movable.Length > 0)
        {
            int section = movable[_random.Next(movable.Length)];
            double temperature = double.Lerp(FirstTemperature, LastTemperature, progress);
            response.Focus(section);
            for (int move = 0; move < MovesPerSection; move++)
            {
                if (TryMove(current, section, temperature, penaltySlope, minPoleDistances[section]) is { } moved)
                {
                    current = moved;
                    best = Cheaper(best, current);
                }
            }

            response.Set(section, SectionOf(section, current.Coefficients.Multipliers[section]));
            progress = (response.Work - workAtStart) / WorkOfARun;
        }

        return best.Coefficients;
    }

    /// <summary>Makes a random move in the section in focus. The result is null if the move is rejected.</summary>
    private State? TryMove(State current, int section, double temperature, double penaltySlope, double minPoleDistance)
    {
        ImmutableArray<double> before = current.Coefficients.Multipliers[section];
        ImmutableArray<double> after = MoveAtRandom(before, _free[section]);
        double price = current.Price + PriceOf(after) - PriceOf(before);

        // The Metropolis rule's threshold is drawn first, so that the response can stop at the first point beyond it.
        double allowedRise = -temperature * Math.Log(1 - _random.NextDouble());
        double maxPenalty = current.Price + current.Penalty - price + allowedRise;
        bool isAffordable = maxPenalty >= 0;
        if (!isAffordable || after.SequenceEqual(before))
        {
            return null;
        }

        Section moved = SectionOf(section, after);
        bool isSafelyStable = 1 - moved.PoleRadius >= minPoleDistance;
        if (!isSafelyStable || response.MarginWith(moved, Math.Exp(-maxPenalty / penaltySlope)) is not { } margin)
        {
            return null;
        }

        var coefficients = new CoefficientSet(current.Coefficients.Multipliers.SetItem(section, after), margin);
        return new(coefficients, price, Penalty: Math.Max(-penaltySlope * Math.Log(margin.Ratio), 0));
    }

    /// <summary>
    /// The state, if it keeps the limits and costs less with its output gain; otherwise the best so far.
    /// </summary>
    private Solution Cheaper(Solution best, State state)
    {
        // The gain is slow to price, so only a state that may win gets that far.
        bool mayWin = state.Coefficients.Margin.Ratio >= 1 && state.Price < best.PriceWithGain;
        if (!mayWin)
        {
            return best;
        }

        double priceWithGain = state.Price + outputGain.LeastPrice(state.Coefficients.Margin);
        return priceWithGain < best.PriceWithGain - MinSaving ? new(state.Coefficients, priceWithGain) : best;
    }

    /// <summary>
    /// Moves one multiplier or two, each by a step or so in a bit near its last. None changes its sign.
    /// </summary>
    private ImmutableArray<double> MoveAtRandom(ImmutableArray<double> values, int[] free)
    {
        int count = NextBetween(1, 2);
        for (int i = 0; i < count; i++)
        {
            int index = free[_random.Next(free.Length)];
            int bitDistance = NextBetween(-MaxBitDistance, MaxBitDistance);
            int step = NextBetween(-1, 1);

            int fractionBits = Math.Min(Dyadic.FractionBits(values[index]) + bitDistance, MaxFractionBits);
            double value = Math.ScaleB(Math.Round(Math.ScaleB(values[index], fractionBits)) + step, -fractionBits);
            if (value * values[index] > 0 && Dyadic.IsRepresentable(value))
            {
                values = values.SetItem(index, value);
            }
        }

        return values;
    }

    private int NextBetween(int min, int max) => _random.Next(min, max + 1);

    private double PriceOf(ImmutableArray<double> multipliers) => multipliers.Sum(costs.Weight);

    private Section SectionOf(int section, ImmutableArray<double> multipliers) =>
        network.Sections[section].SectionOf(multipliers).Nearest;

    /// <summary>Where the run is. The price leaves out the output gain.</summary>
    private sealed record State(CoefficientSet Coefficients, double Price, double Penalty);

    /// <summary>Multipliers that keep the limits.</summary>
    private sealed record Solution(CoefficientSet Coefficients, double PriceWithGain);
}
