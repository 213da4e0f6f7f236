using System.Runtime.CompilerServices;
using FilterGen.Numerics;

namespace FilterGen.FixedPoint.Proofs;

/// <summary>A, A^2, A^4 and so on for a state matrix A, until one has all but vanished.</summary>
internal static class StatePowers
{
    /// <summary>The norm of the last power is at most this.</summary>
    public const double LastNorm = 1e-9;

    private const int MaxDoublings = 40;

    /// <summary>Gives at least two powers.</summary>
    /// <exception cref="CannotMeetException">The powers do not vanish soon enough.</exception>
    public static ImmutableArray<PaddedMatrix> Of(PaddedMatrix stateMatrix)
    {
        List<PaddedMatrix> powers = [stateMatrix];
        var power = new PreciseMatrix(stateMatrix, new PaddedMatrix(stateMatrix.Rows, stateMatrix.Rows));
        for (int doubling = 0; doubling < MaxDoublings; doubling++)
        {
            power = Square(power);
            powers.Add(power.Highs);
            if (power.Highs.FrobeniusNorm <= LastNorm)
            {
                return [.. powers];
            }
        }

        throw new CannotMeetException(
            "sample_rate",
            Invariant($"this filter rings for over 2^{MaxDoublings} samples, too long to prove its ranges"),
            "Lower the sample rate or the order, or widen the band."
        );
    }

    /// <summary>
    /// Squares in twice the precision of a double, because each squaring doubles the error that is already in a pole.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static PreciseMatrix Square(PreciseMatrix matrix)
    {
        int order = matrix.Highs.Rows;
        var square = new PreciseMatrix(new(order, order), new(order, order));
        var row = new DoubleDouble[order];
        for (int i = 0; i < order; i++)
        {
            Array.Clear(row);
            for (int k = 0; k < order; k++)
            {
                var weight = new DoubleDouble(matrix.Highs[i][k], matrix.Lows[i][k]);
                if (weight.High == 0)
                {
                    continue;
                }

                // A cascade's matrix is nearly triangular, so the zeros that end a row are worth skipping.
                Span<double> highs = matrix.Highs[k];
                Span<double> lows = matrix.Lows[k];
                int end = highs.LastIndexOfAnyExcept(0) + 1;
                for (int j = 0; j < end; j++)
                {
                    row[j] += weight * new DoubleDouble(highs[j], lows[j]);
                }
            }

            for (int j = 0; j < order; j++)
            {
                DoubleDouble entry = Math.Abs(row[j].High) < LinearModel.Negligible ? default : row[j];
                square.Highs[i][j] = entry.High;
                square.Lows[i][j] = entry.Low;
            }
        }

        return square;
    }

    /// <summary>A matrix of <see cref="DoubleDouble"/>, held as its high parts and its low parts.</summary>
    private readonly record struct PreciseMatrix(PaddedMatrix Highs, PaddedMatrix Lows);
}
