using System.Runtime.CompilerServices;
using FilterGen.Numerics;

namespace FilterGen.FixedPoint.Proofs;

/// <summary>A, A^2, A^4 and so on for a state matrix A, until one has all but vanished.</summary>
internal static class StatePowers
{
    /// <summary>The norm of the last power is at most this.</summary>
    public const double LastNorm = 1e-9;

    private const int MaxDoublings = 40;

    public static ImmutableArray<PaddedMatrix> Of(PaddedMatrix stateMatrix)
    {
        List<PaddedMatrix> powers = [stateMatrix];
        for (
            var lows = new PaddedMatrix(stateMatrix.Rows, stateMatrix.Rows);
            powers.Count == 1 || !(powers[^1].FrobeniusNorm <= LastNorm);

        )
        {
            if (powers.Count > MaxDoublings)
            {
                throw new CannotMeetException(
                    "sample_rate",
                    Invariant($"this filter rings for over 2^{MaxDoublings} samples, ")
                        + "too long to prove its ranges",
                    "Lower the sample rate or the order, or widen the band."
                );
            }

            (PaddedMatrix highs, lows) = Square(powers[^1], lows);
            powers.Add(highs);
        }

        return [.. powers];
    }

    /// <summary>
    /// In twice the precision of a double: each squaring doubles the error that is already in a pole.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static (PaddedMatrix Highs, PaddedMatrix Lows) Square(PaddedMatrix highs, PaddedMatrix lows)
    {
        int order = highs.Rows;
        (PaddedMatrix Highs, PaddedMatrix Lows) square = (new(order, order), new(order, order));
        var sums = new DoubleDouble[order];
        for (int i = 0; i < order; i++)
        {
            Array.Clear(sums);
            for (int k = 0; k < order; k++)
            {
                var weight = new DoubleDouble(highs[i][k], lows[i][k]);
                Span<double> high = highs[k],
                    low = lows[k];
                for (int j = 0, end = weight.High == 0 ? 0 : high.LastIndexOfAnyExcept(0) + 1; j < end; j++)
                {
                    sums[j] += weight * new DoubleDouble(high[j], low[j]);
                }
            }

            for (int j = 0; j < order; j++)
            {
                (square.Highs[i][j], square.Lows[i][j]) =
                    Math.Abs(sums[j].High) < LinearModel.Negligible ? default : sums[j];
            }
        }

        return square;
    }
}
