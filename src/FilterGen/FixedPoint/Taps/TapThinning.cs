using System.Runtime.CompilerServices;
using FilterGen.Numerics;

namespace FilterGen.FixedPoint.Taps;

/// <summary>
/// Looks for taps that keep a mask and take fewer adders, by simulated annealing of their <see cref="TapPrice"/>.
/// The walk never leaves the room at the points, and a result is looked at between them before it is kept.
/// </summary>
internal sealed class TapThinning(TapErrors limits)
{
    private const double Aim = 0.995;
    private const int MaxLsbs = 16;
    private const int Rounds = 6;
    private const int TurnsOfAMove = 300;
    private const int MaxTurns = 100_000;
    private const long MaxWork = 150_000_000;

    // In adders.
    private const double Hottest = 0.6;

    private readonly Random _random = new(1);

    /// <summary>From taps that keep the mask.</summary>
    public ImmutableArray<long> Run(ImmutableArray<long> start)
    {
        double[] best = [.. start.Select(tap => (double)tap)];
        limits.Watch(best);
        (int Start, int[] Pattern)[] moves = limits.Moves();
        for (int round = 0; round < Rounds && limits.Work < MaxWork; round++)
        {
            double[] taps = Anneal(best, moves, Hottest * (1 - ((double)round / Rounds)));
            best = limits.Confirm(taps) ? taps : best;
        }

        return [.. best.Select(tap => (long)tap)];
    }

    /// <summary>The cheapest taps that a walk passes as it cools.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double[] Anneal(double[] start, (int Start, int[] Pattern)[] moves, double heat)
    {
        double[][] effects = limits.Effects();
        double[] taps = [.. start],
            best = start,
            errors = limits.Of(taps),
            trial = new double[errors.Length];
        var price = new TapPrice();
        Array.ForEach(taps[..effects.Length], tap => price.Change(tap, 1));
        double least = price.Total;
        void Move(int first, int[] pattern, int sign)
        {
            for (int i = 0; i < pattern.Length; i++)
            {
                price.Change(taps[first + i], -1);
                price.Change(taps[^(first + i + 1)] = taps[first + i] += sign * pattern[i], 1);
            }
        }

        int turns = Math.Min(TurnsOfAMove * moves.Length, MaxTurns);
        for (int turn = 0; turn < turns; turn++)
        {
            ((int first, int[] pattern), int sign, double before) = (
                moves[_random.Next(moves.Length)],
                _random.Next(4) switch
                {
                    0 => -2,
                    1 => -1,
                    2 => 1,
                    _ => 2,
                },
                price.Total
            );
            errors.CopyTo(trial, 0);
            bool isAllowed = true;
            for (int i = 0; i < pattern.Length; i++)
            {
                Sums.AddScaled(trial, effects[first + i], sign * pattern[i]);
                isAllowed &= Math.Abs(taps[first + i] + (sign * pattern[i]) - limits.Ideal[first + i]) <= MaxLsbs;
            }

            if (!isAllowed || !Array.TrueForAll(trial, error => Math.Abs(error) <= Aim))
            {
                continue;
            }

            Move(first, pattern, sign);
            if (price.Total - before > -heat * (1 - ((double)turn / turns)) * Math.Log(1 - _random.NextDouble()))
            {
                Move(first, pattern, -sign);
                continue;
            }

            (errors, trial) = (trial, errors);
            (best, least) = price.Total < least - 1e-6 ? ([.. taps], price.Total) : (best, least);
        }

        limits.Work += (long)turns * errors.Length;
        return best;
    }
}
