namespace FilterGen.Numerics;

/// <summary>
/// Least squares by modified Gram-Schmidt, which rounds the same way on every machine; see <see cref="Matrix"/>.
/// </summary>
internal static class LeastSquaresSolver
{
    // A column with less than this share left, once those before it are taken out, adds nothing.
    private const double Dependent = 1e-14;

    /// <summary>
    /// The weights of the columns whose sum is nearest the target. All hold whole groups of four, and all are
    /// overwritten.
    /// </summary>
    public static double[] Solve(double[][] columns, double[] target)
    {
        double[][] all = [.. columns, target],
            shares = [.. columns.Select(_ => new double[all.Length])];
        double[] energies = [.. columns.Select(column => Sums.Dot(column, column))],
            weights = new double[columns.Length];
        for (int i = 0; i < columns.Length; i++)
        {
            double energy = Sums.Dot(all[i], all[i]);
            for (int j = i + 1; j < all.Length && energy > Dependent * Dependent * energies[i]; j++)
            {
                Sums.AddScaled(all[j], all[i], -(shares[i][j] = Sums.Dot(all[i], all[j]) / energy));
            }
        }

        for (int i = columns.Length - 1; i >= 0; i--)
        {
            weights[i] = shares[i][^1] - Sums.Dot(weights, shares[i]);
        }

        return weights;
    }
}
