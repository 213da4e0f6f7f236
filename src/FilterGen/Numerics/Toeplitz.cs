using System.Runtime.CompilerServices;

namespace FilterGen.Numerics;

/// <summary>Levinson's recursion, which solves T x = b in n^2 steps where T[i, j] = row[|i - j|].</summary>
internal static class Toeplitz
{
    /// <summary>Null where rounding shows the matrix not to be positive definite.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double[]? Solve(double[] row, double[] right)
    {
        int size = row.Length;
        double[] backwards = [.. row.AsEnumerable().Reverse()],
            predictor = new double[size],
            solution = new double[size];
        double error = row[0];
        (predictor[0], solution[0]) = (1, right[0] / error);
        for (int order = 1; order < size; order++)
        {
            ReadOnlySpan<double> lags = backwards.AsSpan(size - 1 - order, order);
            double reflection = -Sums.Dot(lags, predictor) / error;
            error *= (1 - reflection) * (1 + reflection);
            if (!(error > 0))
            {
                return null;
            }

            double step = (right[order] - Sums.Dot(lags, solution)) / error;
            for (int i = 0, j = order; i <= j; i++, j--)
            {
                (double low, double high) = (
                    predictor[i] + (reflection * predictor[j]),
                    predictor[j] + (reflection * predictor[i])
                );
                (predictor[i], predictor[j], solution[i], solution[j]) = (
                    low,
                    high,
                    solution[i] + (step * high),
                    solution[j] + (step * low)
                );
            }
        }

        return solution;
    }
}
