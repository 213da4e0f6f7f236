using System.Runtime.CompilerServices;

namespace FilterGen.Numerics;

/// <summary>Levinson's recursion, which solves T x = b in n^2 steps where T[i, j] = row[|i - j|].</summary>
internal static class Toeplitz
{
    /// <summary>Finds x. The result is null where rounding shows the matrix not to be positive definite.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double[]? Solve(double[] row, double[] right)
    {
        int size = row.Length;
        double[] reversedRow = [.. row.AsEnumerable().Reverse()];
        double predictionError = row[0];
        double[] predictor = new double[size];
        predictor[0] = 1;
        double[] solution = new double[size];
        solution[0] = right[0] / predictionError;
        for (int order = 1; order < size; order++)
        {
            ReadOnlySpan<double> lags = reversedRow.AsSpan(size - 1 - order, order);
            double reflection = -Sums.Dot(lags, predictor) / predictionError;
            predictionError *= (1 - reflection) * (1 + reflection);
            bool isPositiveDefinite = predictionError > 0;
            if (!isPositiveDefinite)
            {
                return null;
            }

            // The predictor and the solution each gain a multiple of the reversed predictor, so both ends are updated
            // together. All is read before anything is written, because i and j may meet.
            double step = (right[order] - Sums.Dot(lags, solution)) / predictionError;
            for (int i = 0; i <= order / 2; i++)
            {
                int j = order - i;
                double predictorI = predictor[i] + (reflection * predictor[j]);
                double predictorJ = predictor[j] + (reflection * predictor[i]);
                double solutionI = solution[i] + (step * predictorJ);
                double solutionJ = solution[j] + (step * predictorI);
                predictor[i] = predictorI;
                predictor[j] = predictorJ;
                solution[i] = solutionI;
                solution[j] = solutionJ;
            }
        }

        return solution;
    }
}
