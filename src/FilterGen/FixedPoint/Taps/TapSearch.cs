using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using FilterGen.Numerics;

namespace FilterGen.FixedPoint.Taps;

/// <summary>
/// Looks for whole taps near the rounded ones that keep a mask and a fidelity which those break. A move adds a short
/// pattern that hardly shows in the stopband. Moves are taken while they lower the penalty, a weighted sum of the
/// errors' 16th powers. At a local minimum, the points still outside get more weight, and now and then a few moves are
/// taken at random.
/// </summary>
internal sealed class TapSearch(TapErrors limits)
{
    /// <summary>How far a tap may move from the design's.</summary>
    public const int MaxLsbs = 4;

    private const int MinimaBetweenRandomMoves = 12;
    private const int RandomMoves = 4;

    // A move must lower the penalty by this share, so that rounding cannot pass for progress.
    private const double MinImprovement = 1e-9;

    // At a local minimum, the weight of a point that is outside grows, and the others decay towards 1.
    private const double WeightGrowth = 1.5;
    private const double WeightDecay = 0.9;
    private const double MaxWeight = 1e6;

    // The budget counts products of a move and a frequency. It lasts a fraction of a second, or a few passes over the
    // longest filter.
    private const long MaxWork = 100_000_000;
    private const int OverheadOfAMove = 32;

    private readonly Random _random = new(1);

    /// <summary>Null where the work allowed finds no such taps.</summary>
    public ImmutableArray<long>? Run()
    {
        double[] taps = [.. limits.Ideal.ToArray().Select(tap => Math.Round(tap))];
        TapMove[] moves = limits.FindMoves();
        while (Improve(taps, moves))
        {
            if (limits.Confirm(taps))
            {
                return [.. taps.Select(tap => (long)tap)];
            }
        }

        return null;
    }

    /// <summary>Changes the taps until every point is within its tolerance; false if the work runs out first.</summary>
    private bool Improve(double[] taps, TapMove[] moves)
    {
        var descent = Descent.Start(limits, taps);
        int failuresInARow = 0;
        int minima = 0;
        for (int next = 0; limits.Work < MaxWork && moves.Length > 0; next = (next + 1) % moves.Length)
        {
            bool hasMoved = descent.TryMove(moves[next], isForced: false);
            failuresInARow = hasMoved ? 0 : failuresInARow + 1;

            // After two failures, these errors have been looked at already.
            if (failuresInARow <= 1 && descent.IsWithinLimits)
            {
                return true;
            }

            if (failuresInARow == moves.Length)
            {
                failuresInARow = 0;
                minima++;
                descent.Reweight();
                if (minima % MinimaBetweenRandomMoves == 0)
                {
                    MoveAtRandom(descent, moves);
                }
            }
        }

        return false;
    }

    private void MoveAtRandom(Descent descent, TapMove[] moves)
    {
        for (int i = 0; i < RandomMoves; i++)
        {
            descent.TryMove(moves[_random.Next(moves.Length)], isForced: true);
        }
    }

    /// <summary>The taps as they move, with their errors, weights and penalty at one list of points.</summary>
    private sealed class Descent(TapErrors limits, double[] taps, double[] errors, double[][] effects)
    {
        private readonly double[] _weights = limits.AtPoints(_ => 1);
        private readonly double[] _change = new double[errors.Length];
        private double _penalty;

        public bool IsWithinLimits => Array.TrueForAll(errors, error => Math.Abs(error) <= TapErrors.MaxError);

        public static Descent Start(TapErrors limits, double[] taps)
        {
            var descent = new Descent(limits, taps, limits.Of(taps), limits.Effects());
            descent.UpdatePenalty();
            return descent;
        }

        /// <summary>Takes the move or its negative, whichever is better, if that lowers the penalty.</summary>
        /// <param name="move">It is never taken where it would carry a tap too far from the design's.</param>
        /// <param name="isForced">Whether to take it even if it raises the penalty.</param>
        public bool TryMove(TapMove move, bool isForced)
        {
            Array.Clear(_change);
            move.AddEffect(_change, 1, effects);
            limits.Work += errors.Length + OverheadOfAMove;

            (double added, double subtracted) = PenaltiesWithChange();
            int sign = added < subtracted ? 1 : -1;
            double penalty = Math.Min(added, subtracted);
            if (!isForced && penalty >= _penalty * (1 - MinImprovement))
            {
                return false;
            }

            if (!move.StaysNear(taps, sign, limits.Ideal, MaxLsbs))
            {
                return false;
            }

            move.Apply(taps, sign);
            Sums.AddScaled(errors, _change, sign);
            _penalty = penalty;
            return true;
        }

        public void Reweight()
        {
            for (int i = 0; i < _weights.Length; i++)
            {
                bool isOutside = Math.Abs(errors[i]) > TapErrors.MaxError;
                _weights[i] = isOutside
                    ? Math.Min(WeightGrowth * _weights[i], MaxWeight)
                    : 1 + (WeightDecay * (_weights[i] - 1));
            }

            UpdatePenalty();
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private static Vector256<double> SixteenthPower(Vector256<double> x)
        {
            Vector256<double> second = x * x;
            Vector256<double> fourth = second * second;
            Vector256<double> eighth = fourth * fourth;
            return eighth * eighth;
        }

        private void UpdatePenalty()
        {
            Array.Clear(_change);
            _penalty = PenaltiesWithChange().Added;
        }

        /// <summary>The penalties of errors + change and of errors - change.</summary>
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        private (double Added, double Subtracted) PenaltiesWithChange()
        {
            ReadOnlySpan<Vector256<double>> error = Sums.AsVectors(errors);
            ReadOnlySpan<Vector256<double>> change = Sums.AsVectors(_change);
            ReadOnlySpan<Vector256<double>> weight = Sums.AsVectors(_weights);
            Vector256<double> added = default;
            Vector256<double> subtracted = default;
            for (int i = 0; i < error.Length; i++)
            {
                added += weight[i] * SixteenthPower(error[i] + change[i]);
                subtracted += weight[i] * SixteenthPower(error[i] - change[i]);
            }

            return (Sums.SumLanes(added), Sums.SumLanes(subtracted));
        }
    }
}
