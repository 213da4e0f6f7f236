using System.Runtime.CompilerServices;

namespace FilterGen.Numerics;

/// <summary>
/// A dense real matrix for the fixed-point proofs. Its arithmetic goes through <see cref="Sums"/> and so rounds the
/// same way on every machine, which Math.NET, with its threads and native providers, does not promise. Rows are padded
/// with zeros to whole groups of four.
/// </summary>
internal sealed class PaddedMatrix(int rows, int columns)
{
    // A shorter row counts as zero. The square of this length is still a normal number.
    private const double NegligibleLength = 1e-140;

    private readonly double[] _values = new double[rows * Sums.Padded(columns)];

    public int Rows => rows;

    /// <summary>The length of a row with its padding.</summary>
    public int Width { get; } = Sums.Padded(columns);

    /// <summary>The Frobenius norm, which bounds how far the matrix stretches any vector.</summary>
    public double FrobeniusNorm => Math.Sqrt(Sums.Dot(_values, _values));

    public Span<double> this[int row] => _values.AsSpan(row * Width, Width);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static PaddedMatrix operator *(PaddedMatrix left, PaddedMatrix right)
    {
        var product = new PaddedMatrix(left.Rows, right.Width);
        for (int i = 0; i < left.Rows; i++)
        {
            Span<double> weights = left[i];
            Span<double> sums = product[i];
            for (int k = 0; k < right.Rows; k++)
            {
                if (weights[k] != 0)
                {
                    Sums.AddScaled(sums, right[k], weights[k]);
                }
            }
        }

        return product;
    }

    public static PaddedMatrix OfColumns(int rows, IReadOnlyList<double[]> columns)
    {
        var matrix = new PaddedMatrix(rows, columns.Count);
        for (int i = 0; i < rows; i++)
        {
            for (int k = 0; k < columns.Count; k++)
            {
                matrix[i][k] = columns[k][i];
            }
        }

        return matrix;
    }

    public double[] Times(double[] vector) => [.. Enumerable.Range(0, rows).Select(i => Sums.Dot(vector, this[i]))];

    /// <summary>The transpose. The matrix must be square.</summary>
    public PaddedMatrix Transposed() => OfColumns(rows, [.. Enumerable.Range(0, rows).Select(i => this[i].ToArray())]);

    /// <summary>
    /// A matrix L, no wider than it is high, with L L^T = M M^T + N N^T, where M is this one. It comes from
    /// Gram-Schmidt on the rows of both side by side, since forming those products would lose half the digits.
    /// </summary>
    public PaddedMatrix CombinedFactor(PaddedMatrix other)
    {
        var sideBySide = new PaddedMatrix(rows, Width + other.Width);
        for (int i = 0; i < rows; i++)
        {
            this[i].CopyTo(sideBySide[i]);
            other[i].CopyTo(sideBySide[i][Width..]);
        }

        return sideBySide.Width <= rows ? sideBySide : sideBySide.OrthogonaliseRows();
    }

    /// <summary>Makes the rows orthogonal in place, and returns L of the LQ decomposition.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private PaddedMatrix OrthogonaliseRows()
    {
        var lower = new PaddedMatrix(rows, rows);
        for (int i = 0; i < rows; i++)
        {
            Span<double> row = this[i];
            double length = Math.Sqrt(Sums.Dot(row, row));
            lower[i][i] = length;
            if (length > NegligibleLength)
            {
                for (int j = i + 1; j < rows; j++)
                {
                    double projection = Sums.Dot(row, this[j]) / length;
                    lower[j][i] = projection;
                    Sums.AddScaled(this[j], row, -projection / length);
                }
            }
        }

        return lower;
    }
}
