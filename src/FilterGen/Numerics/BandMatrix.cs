using System.Numerics;

namespace FilterGen.Numerics;

/// <summary>
/// A square complex matrix that is zero beyond <paramref name="bandwidth"/> from its diagonal. Solving takes time in
/// proportion to the size; Math.NET has no band solver, and its dense one takes the cube.
/// </summary>
internal sealed class BandMatrix(int size, int bandwidth)
{
    // Row exchanges fill in up to another bandwidth above the diagonal.
    private readonly Complex[,] _rows = new Complex[size, (3 * bandwidth) + 1];

    public ref Complex this[int row, int column] => ref _rows[row, column - row + bandwidth];

    /// <summary>
    /// Gaussian elimination with partial pivoting. It destroys the matrix and leaves the solution in
    /// <paramref name="vector"/>.
    /// </summary>
    public void SolveInPlace(Complex[] vector)
    {
        for (int k = 0; k < size; k++)
        {
            SwapRows(k, PivotRow(k), vector);
            EliminateBelow(k, vector);
        }

        SubstituteBack(vector);
    }

    private int LastRow(int column) => Math.Min(column + bandwidth, size - 1);

    private int LastColumn(int row) => Math.Min(row + (2 * bandwidth), size - 1);

    private int PivotRow(int column)
    {
        int pivot = column;
        for (int row = column + 1; row <= LastRow(column); row++)
        {
            if (this[row, column].Magnitude > this[pivot, column].Magnitude)
            {
                pivot = row;
            }
        }

        return pivot;
    }

    private void SwapRows(int k, int pivot, Complex[] vector)
    {
        (vector[k], vector[pivot]) = (vector[pivot], vector[k]);
        for (int column = k; column <= LastColumn(k); column++)
        {
            (this[k, column], this[pivot, column]) = (this[pivot, column], this[k, column]);
        }
    }

    private void EliminateBelow(int k, Complex[] vector)
    {
        for (int row = k + 1; row <= LastRow(k); row++)
        {
            Complex factor = this[row, k] / this[k, k];
            vector[row] -= factor * vector[k];
            for (int column = k + 1; column <= LastColumn(k); column++)
            {
                this[row, column] -= factor * this[k, column];
            }
        }
    }

    private void SubstituteBack(Complex[] vector)
    {
        for (int k = size - 1; k >= 0; k--)
        {
            for (int column = k + 1; column <= LastColumn(k); column++)
            {
                vector[k] -= this[k, column] * vector[column];
            }

            vector[k] /= this[k, k];
        }
    }
}
