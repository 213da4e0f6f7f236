using FilterGen.FixedPoint.Costs;
using FilterGen.FixedPoint.Graph;
using FilterGen.FixedPoint.Structures;

namespace FilterGen.FixedPoint.Searching;

/// <summary>
/// Looks for coefficients with fewer signed digits by simulated annealing. Shortening one at a time stops where any one
/// change breaks the response; this walk may break it for a while, at a price, so that other coefficients can move to
/// mend it.
/// </summary>
/// <param name="network">The structure.</param>
/// <param name="response">Its response at the limits.</param>
/// <param name="costs">The price of a coefficient.</param>
/// <param name="free">For each part, the coefficients that may move.</param>
/// <param name="gainWeight">The price of the cheapest last multiply that some room allows.</param>
internal sealed class CoefficientAnnealing(
    Network network,
    NetworkResponse response,
    CostModel costs,
    int[][] free,
    Func<Room, double> gainWeight
)
{
    private const int MovesAVisit = 24;
    private const int MaxPlaces = 40;

    // In adders.
    private const double Hottest = 1.2;
    private const double Coldest = 0.4;

    // What it costs to miss the limits by as much as the design keeps them.
    private const double PriceOfAMiss = 3;

    /// <summary>
    /// The cheapest that keep the limits, of all that the walk passes; the start if it finds none better.
    /// </summary>
    /// <param name="start">Coefficients that keep the limits, with the response set to them.</param>
    /// <param name="room">How well they do.</param>
    /// <param name="designMargin">How well the design does.</param>
    /// <param name="seed">Picks the walk.</param>
    /// <param name="work">How much it may add to the response's.</param>
    public (ImmutableArray<ImmutableArray<double>> Coefficients, Room Room) Run(
        ImmutableArray<ImmutableArray<double>> start,
        Room room,
        double designMargin,
        int seed,
        double work
    )
    {
        var random = new Random(seed);
        (ImmutableArray<ImmutableArray<double>> now, var best) = (start, (start, room));
        double weight = start.Sum(values => values.Sum(costs.Weight)),
            miss = 0,
            least = weight + gainWeight(room),
            first = response.Work;
        double steepness = PriceOfAMiss / Math.Max(Math.Log(designMargin), 1e-9);

        // A pole could hide on the unit circle, behind a zero or between the points.
        double[] minDamping =
        [
            .. network.Parts.Zip(start, (part, values) => (1 - part.Linear(values).Nearest.PoleRadius) / 8),
        ];
        int[] parts = [.. Enumerable.Range(0, free.Length).Where(part => free[part].Length > 0)];
        for (double done = 0; done < 1 && parts.Length > 0; done = (response.Work - first) / work)
        {
            (int part, double heat) = (parts[random.Next(parts.Length)], double.Lerp(Hottest, Coldest, done));
            response.Focus(part);
            for (int move = 0; move < MovesAVisit; move++)
            {
                ImmutableArray<double> values = Moved(now[part], free[part], random);
                double changed = weight + values.Sum(costs.Weight) - now[part].Sum(costs.Weight),
                    allowedMiss = weight + miss - changed - (heat * Math.Log(1 - random.NextDouble()));
                if (
                    allowedMiss >= 0
                    && !values.SequenceEqual(now[part])
                    && network.Parts[part].Linear(values).Nearest is var section
                    && 1 - section.PoleRadius >= minDamping[part]
                    && response.With(section, Math.Exp(-allowedMiss / steepness)) is { } found
                )
                {
                    (now, weight, miss) = (
                        now.SetItem(part, values),
                        changed,
                        Math.Max(-steepness * Math.Log(found.Margin), 0)
                    );
                    if (
                        found.Margin >= 1
                        && weight < least
                        && weight + gainWeight(found) is var total
                        && total < least - 1e-9
                    )
                    {
                        (best, least) = ((now, found), total);
                    }
                }
            }

            response.Set(part, network.Parts[part].Linear(now[part]).Nearest);
        }

        return best;
    }

    /// <summary>One coefficient or two, each a step or so in a place near its last.</summary>
    private static ImmutableArray<double> Moved(ImmutableArray<double> values, int[] free, Random random)
    {
        for (int count = random.Next(1, 3); count > 0; count--)
        {
            int index = free[random.Next(free.Length)],
                places = Math.Min(Dyadic.Places(values[index]) + random.Next(-3, 4), MaxPlaces);
            double value = Math.ScaleB(Math.Round(Math.ScaleB(values[index], places)) + random.Next(-1, 2), -places);
            values =
                value * values[index] > 0 && value == Dyadic.Round(value, Dyadic.MaxPlaces)
                    ? values.SetItem(index, value)
                    : values;
        }

        return values;
    }
}
