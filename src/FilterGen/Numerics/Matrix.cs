using System.Runtime.CompilerServices;

namespace FilterGen.Numerics;

/// <summary>
/// A dense matrix whose arithmetic rounds the same way on every machine, which a library's threads and native code do
/// not promise. Rows are padded with zeros to whole groups of four.
/// </summary>
internal sealed class Matrix(int rows, int columns)
{
    // Its square is still a normal number.
    private const double Negligible = 1e-140;

    private readonly double[] _values = new double[rows * ((columns + 3) & ~3)];

    public int Rows => rows;

    /// <summary>With the padding.</summary>
    public int Width { get; } = (columns + 3) & ~3;

    /// <summary>The root of the sum of squares, which no vector is stretched by more than.</summary>
    public double Norm => Math.Sqrt(Sums.Dot(_values, _values));

    public Span<double> this[int row] => _values.AsSpan(row * Width, Width);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Matrix operator *(Matrix left, Matrix right)
    {
        var product = new Matrix(left.Rows, right.Width);
        for (int i = 0; i < left.Rows; i++)
        {
            Span<double> weights = left[i],
                sums = product[i];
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

    public static Matrix OfColumns(int rows, IReadOnlyList<double[]> columns)
    {
        var matrix = new Matrix(rows, columns.Count);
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

    /// <summary>Of a square matrix.</summary>
    public Matrix Transposed() => OfColumns(rows, [.. Enumerable.Range(0, rows).Select(i => this[i].ToArray())]);

    /// <summary>
    /// A matrix L, no wider than it is high, with L L^T = M M^T + N N^T, where M is this one. It comes from
    /// Gram-Schmidt on the rows of both side by side, since forming those products would lose half the digits.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Matrix Merged(Matrix other)
    {
        var both = new Matrix(rows, Width + other.Width);
        for (int i = 0; i < rows; i++)
        {
            this[i].CopyTo(both[i]);
            other[i].CopyTo(both[i][Width..]);
        }

        if (both.Width <= rows)
        {
            return both;
        }

        var lower = new Matrix(rows, rows);
        for (int i = 0; i < rows; i++)
        {
            Span<double> row = both[i];
            double length = lower[i][i] = Math.Sqrt(Sums.Dot(row, row));
            for (int j = i + 1; j < rows && length > Negligible; j++)
            {
                Sums.AddScaled(both[j], row, -(lower[j][i] = Sums.Dot(row, both[j]) / length) / length);
            }
        }

        return lower;
    }
}
