using System.Runtime.CompilerServices;

namespace FilterGen.FixedPoint.Taps;

/// <summary>
/// Looks for taps that keep a mask and take fewer adders, by simulated annealing of their <see cref="TapPrice"/>. The
/// taps never leave the tolerance at the points, and a result is looked at between the points before it is kept.
/// </summary>
internal sealed class TapThinning(TapErrors limits)
{
    // The most error to allow at a point, in units of the tolerance.
    private const double MaxError = 0.995;

    // How far a tap may move from the design's.
    private const int MaxLsbs = 16;

    private const int Rounds = 6;
    private const int StepsPerMove = 300;
    private const int MaxSteps = 100_000;
    private const long MaxWork = 150_000_000;

    // The temperature and the saving are in adders.
    private const double FirstTemperature = 0.6;
    private const double MinSaving = 1e-6;

    // A step adds one of these multiples of a move.
    private static readonly ImmutableArray<int> Multiples = [-2, -1, 1, 2];

    private readonly Random _random = new(1);

    /// <summary>Anneals taps that keep the mask, in rounds that each start cooler than the last.</summary>
    public ImmutableArray<long> Run(ImmutableArray<long> start)
    {
        double[] best = [.. start.Select(tap => (double)tap)];
        limits.AddExtremesOf(best);
        TapMove[] moves = limits.FindMoves();
        for (int round = 0; round < Rounds && limits.Work < MaxWork; round++)
        {
            double[] taps = Anneal(best, moves, FirstTemperature * (1 - ((double)round / Rounds)));
            if (limits.Confirm(taps))
            {
                best = taps;
            }
        }

        return [.. best.Select(tap => (long)tap)];
    }

    private static bool AreWithinLimits(double[] errors) =>
        Array.TrueForAll(errors, error => Math.Abs(error) <= MaxError);

    /// <summary>The cheapest taps that one round passes as it cools to zero.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double[] Anneal(double[] start, TapMove[] moves, double startTemperature)
    {
        double[][] effects = limits.Effects();
        double[] taps = [.. start];
        double[] errors = limits.Of(taps);
        double[] movedErrors = new double[errors.Length];
        var price = new TapPrice();
        foreach (double tap in taps[..effects.Length])
        {
            price.Add(tap);
        }

        double[] best = start;
        double bestPrice = price.Total;
        int steps = Math.Min(StepsPerMove * moves.Length, MaxSteps);
        for (int step = 0; step < steps; step++)
        {
            int multiple = Multiples[_random.Next(Multiples.Length)];
            TapMove move = moves[_random.Next(moves.Length)];
            errors.CopyTo(movedErrors, 0);
            move.AddEffect(movedErrors, multiple, effects);
            if (!move.StaysNear(taps, multiple, limits.Ideal, MaxLsbs) || !AreWithinLimits(movedErrors))
            {
                continue;
            }

            double priceBefore = price.Total;
            move.Apply(taps, multiple, price);
            double temperature = startTemperature * (1 - ((double)step / steps));
            if (price.Total - priceBefore > DrawAllowedRise(temperature))
            {
                move.Apply(taps, -multiple, price);
                continue;
            }

            (errors, movedErrors) = (movedErrors, errors);
            if (price.Total < bestPrice - MinSaving)
            {
                best = [.. taps];
                bestPrice = price.Total;
            }
        }

        limits.Work += (long)steps * errors.Length;
        return best;
    }

    /// <summary>The Metropolis rule accepts a rise in price with probability exp(-rise / temperature).</summary>
    private double DrawAllowedRise(double temperature) => -temperature * Math.Log(1 - _random.NextDouble());
}
