namespace FilterGen.Numerics;

/// <summary>Linear least squares by modified Gram-Schmidt.</summary>
/// <remarks>
/// Unlike Math.NET's QR, it gives a dependent column the weight zero. It also adds in a fixed order (see
/// <see cref="Sums"/>), so it rounds the same way on every machine. That promise ends with this solver:
/// <see cref="VectorFit"/> takes its eigenvalues from Math.NET.
/// </remarks>
internal static class LeastSquaresSolver
{
    // A column is dependent if less than this share of its length is left once those before it are taken out.
    private const double DependenceThreshold = 1e-14;

    /// <summary>
    /// The weights of the columns whose sum is nearest the target. The columns and the target must be padded (see
    /// <see cref="Sums.Padded"/>), and are overwritten.
    /// </summary>
    public static double[] Solve(double[][] columns, double[] target)
    {
        double[][] projections = Orthogonalise(columns, target);
        double[] weights = new double[columns.Length];
        for (int i = columns.Length - 1; i >= 0; i--)
        {
            weights[i] = projections[i][^1] - Sums.Dot(weights, projections[i]);
        }

        return weights;
    }

    /// <summary>Takes each column in turn out of the later columns and the target.</summary>
    /// <returns>At [i][j], the multiple of column i that was taken out of column j. The target is the last j.</returns>
    private static double[][] Orthogonalise(double[][] columns, double[] target)
    {
        double[][] vectors = [.. columns, target];
        double[][] projections = [.. columns.Select(_ => new double[vectors.Length])];
        double[] originalEnergies = [.. columns.Select(column => Sums.Dot(column, column))];
        for (int i = 0; i < columns.Length; i++)
        {
            double energy = Sums.Dot(vectors[i], vectors[i]);
            bool isIndependent = energy > DependenceThreshold * DependenceThreshold * originalEnergies[i];
            if (!isIndependent)
            {
                continue;
            }

            for (int j = i + 1; j < vectors.Length; j++)
            {
                projections[i][j] = Sums.Dot(vectors[i], vectors[j]) / energy;
                Sums.AddScaled(vectors[j], vectors[i], -projections[i][j]);
            }
        }

        return projections;
    }
}
