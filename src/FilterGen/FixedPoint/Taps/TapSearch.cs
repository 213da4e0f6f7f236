using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using FilterGen.Numerics;

namespace FilterGen.FixedPoint.Taps;

/// <summary>
/// Looks for whole taps near the rounded ones that keep a mask and a fidelity which those break. A move adds a short
/// pattern that hardly shows in the stopband. Moves are taken while they lower a weighted sum of the errors' 16th
/// powers. When none does, the points still outside get more weight, and now and then a few moves are taken at random.
/// </summary>
internal sealed class TapSearch(TapErrors limits)
{
    /// <summary>How far a tap may move from the design's.</summary>
    public const int MaxLsbs = 4;

    private const int ValleysBetweenKicks = 12;
    private const int Kicks = 4;

    // Products of a move and a frequency: a fraction of a second, or a few passes over the longest filter.
    private const long MaxWork = 100_000_000;

    private readonly Random _random = new(1);

    /// <summary>Null where the work allowed finds none.</summary>
    public ImmutableArray<long>? Run()
    {
        double[] taps = [.. limits.Ideal.ToArray().Select(tap => Math.Round(tap))];
        (int Start, int[] Pattern)[] moves = limits.Moves();
        while (Improve(taps, moves))
        {
            if (limits.Confirm(taps))
            {
                return [.. taps.Select(tap => (long)tap)];
            }
        }

        return null;
    }

    /// <summary>The costs of errors + change and of errors - change.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static (double Up, double Down) Costs(double[] errors, double[] change, double[] weights)
    {
        ReadOnlySpan<Vector256<double>> from = Sums.AsVectors(errors),
            by = Sums.AsVectors(change),
            weight = Sums.AsVectors(weights);
        static Vector256<double> Square(Vector256<double> x) => x * x;
        Vector256<double> up = default,
            down = default;
        for (int i = 0; i < from.Length; i++)
        {
            (up, down) = (
                up + (weight[i] * Square(Square(Square(Square(from[i] + by[i]))))),
                down + (weight[i] * Square(Square(Square(Square(from[i] - by[i])))))
            );
        }

        return (Sums.SumLanes(up), Sums.SumLanes(down));
    }

    /// <summary>Changes the taps until every point is within its room; false if the work runs out first.</summary>
    private bool Improve(double[] taps, (int Start, int[] Pattern)[] moves)
    {
        double[][] effects = limits.Effects();
        double[] errors = limits.Of(taps),
            change = new double[errors.Length];
        double[] weights = limits.AtPoints(_ => 1),
            still = new double[errors.Length];
        double cost = Costs(errors, still, weights).Up;

        bool TryMove((int Start, int[] Pattern) move, bool isForced)
        {
            (int start, int[] pattern) = move;
            Array.Clear(change);
            for (int i = 0; i < pattern.Length; i++)
            {
                Sums.AddScaled(change, effects[start + i], pattern[i]);
            }

            limits.Work += errors.Length + 32;
            (double up, double down) = Costs(errors, change, weights);
            int sign = up < down ? 1 : -1;
            if (
                (!isForced && Math.Min(up, down) >= cost * (1 - 1e-9))
                || pattern
                    .Index()
                    .Any(step =>
                        Math.Abs(taps[start + step.Index] + (sign * step.Item) - limits.Ideal[start + step.Index])
                        > MaxLsbs
                    )
            )
            {
                return false;
            }

            foreach ((int i, int step) in pattern.Index())
            {
                taps[^(start + i + 1)] = taps[start + i] += sign * step;
            }

            Sums.AddScaled(errors, change, sign);
            cost = Math.Min(up, down);
            return true;
        }

        for (
            int next = 0, idle = 0, valleys = 0;
            limits.Work < MaxWork && moves.Length > 0;
            next = (next + 1) % moves.Length
        )
        {
            idle = TryMove(moves[next], isForced: false) ? 0 : idle + 1;
            if (idle <= 1 && Array.TrueForAll(errors, error => Math.Abs(error) <= TapErrors.Aim))
            {
                return true;
            }

            if (idle == moves.Length)
            {
                weights =
                [
                    .. weights.Select(
                        (weight, i) =>
                            Math.Abs(errors[i]) > TapErrors.Aim ? Math.Min(1.5 * weight, 1e6) : 1 + (0.9 * (weight - 1))
                    ),
                ];
                (cost, idle) = (Costs(errors, still, weights).Up, 0);
                for (int kick = ++valleys % ValleysBetweenKicks == 0 ? Kicks : 0; kick > 0; kick--)
                {
                    TryMove(moves[_random.Next(moves.Length)], isForced: true);
                }
            }
        }

        return false;
    }
}
