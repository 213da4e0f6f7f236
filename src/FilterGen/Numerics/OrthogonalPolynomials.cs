using MathNet.Numerics.LinearAlgebra;

namespace FilterGen.Numerics;

/// <summary>
/// The polynomials that are orthonormal under a measure, scaled so that p_0 = 1, as their recurrence
/// b_k p_(k+1) = (x - a_k) p_k - b_(k-1) p_(k-1). Unlike powers of x, they stay well conditioned at any degree.
/// </summary>
internal sealed class OrthogonalPolynomials
{
    // A value above this is moved into the common scale.
    private const double MaxValue = 1e20;

    // The error of a continued fraction falls by this many nepers before it reaches the degree wanted.
    private const double RunUpNepers = 40;

    private readonly double[] _a;
    private readonly double[] _b;

    private OrthogonalPolynomials(double[] a, double[] b)
    {
        _a = a;
        _b = b;
    }

    /// <summary>The highest degree held.</summary>
    public int Degree => _a.Length;

    /// <summary>
    /// The polynomials for the weight x^beta (1 - x)^alpha on [0, 1], divided by (pole - x) for each of the poles,
    /// which must lie above 1.
    /// </summary>
    public static OrthogonalPolynomials Jacobi(int degree, double alpha, double beta, IEnumerable<double> poles)
    {
        // Each division spoils the highest terms of the recurrence, so it starts with that many more.
        double[] divisors = [.. poles.OrderByDescending(RunUp)];
        int length = degree + divisors.Sum(RunUp);
        (double[] a, double[] squaredB) = JacobiRecurrence(length, alpha, beta);
        foreach (double pole in divisors)
        {
            DivideWeight(a, squaredB, length, pole);
            length -= RunUp(pole);
        }

        return new(a[..degree], [.. squaredB[..degree].Select(Math.Sqrt)]);
    }

    /// <summary>
    /// The polynomials for a discrete measure, by Stieltjes's procedure. It needs more points than the degree.
    /// </summary>
    public static OrthogonalPolynomials Of(IReadOnlyList<WeightedPoint> measure, int degree)
    {
        double[] a = new double[degree];
        double[] b = new double[degree];
        Vector<double> x = CreateVector.Dense(measure.Count, j => measure[j].At);

        // These hold p_k and p_(k-1) at each point, times the square root of its weight.
        Vector<double> current = CreateVector.Dense(measure.Count, j => Math.Sqrt(measure[j].Weight)).Normalize(2);
        Vector<double> previous = current * 0;
        for (int k = 0; k < degree; k++)
        {
            Vector<double> next = x.PointwiseMultiply(current) - (previous * (k == 0 ? 0 : b[k - 1]));
            a[k] = next.DotProduct(current);
            next -= current * a[k];
            b[k] = Math.Sqrt(next.DotProduct(next));
            previous = current;
            current = next / b[k];
        }

        return new(a, b);
    }

    /// <summary>Every p_k(x) and its slope, all divided by e^LogScale so that none overflows.</summary>
    public (Vector<double> Values, Vector<double> Slopes, double LogScale) At(double x)
    {
        Vector<double> values = CreateVector.Dense<double>(Degree + 1);
        Vector<double> slopes = values.Clone();
        double logScale = 0;
        values[0] = 1;
        for (int k = 0; k < Degree; k++)
        {
            double previousValueTerm = k == 0 ? 0 : _b[k - 1] * values[k - 1];
            double previousSlopeTerm = k == 0 ? 0 : _b[k - 1] * slopes[k - 1];
            values[k + 1] = (((x - _a[k]) * values[k]) - previousValueTerm) / _b[k];
            slopes[k + 1] = (((x - _a[k]) * slopes[k]) + values[k] - previousSlopeTerm) / _b[k];

            double size = Math.Abs(values[k + 1]);
            if (size > MaxValue)
            {
                values /= size;
                slopes /= size;
                logScale += Math.Log(size);
            }
        }

        return (values, slopes, logScale);
    }

    /// <summary>
    /// The roots of the highest polynomial, ascending, by bisecting on Sturm's count. The measure must lie in [0, 1].
    /// </summary>
    public double[] Roots() =>
        [.. Enumerable.Range(0, Degree).Select(k => ScalarSearch.Boundary(x => CountRootsBelow(x) <= k, 0, 1))];

    /// <summary>The roots, ascending, of the sum of c_k p_k. They must all be real.</summary>
    public double[] Roots(Vector<double> c)
    {
        if (Degree == 0)
        {
            return [];
        }

        // The roots are the eigenvalues of the comrade matrix, which differs from the Jacobi matrix in its last row.
        Matrix<double> comrade = CreateMatrix.Dense(Degree, Degree, JacobiMatrixEntry);
        Vector<double> correction = c.SubVector(0, Degree) * (_b[^1] / c[Degree]);
        comrade.SetRow(Degree - 1, comrade.Row(Degree - 1) - correction);
        return [.. comrade.Evd(Symmetricity.Asymmetric).EigenValues.Select(value => value.Real).Order()];
    }

    /// <summary>The first a_k and b_k^2 for the weight x^beta (1 - x)^alpha on [0, 1].</summary>
    private static (double[] A, double[] SquaredB) JacobiRecurrence(int length, double alpha, double beta)
    {
        // These are the even and the odd coefficients of the weight's Stieltjes continued fraction.
        double sum = alpha + beta;
        double Even(double k) => k == 0 ? 0 : k * (k + alpha) / (((2 * k) + sum) * ((2 * k) + sum + 1));
        double Odd(double k) =>
            k == 0
                ? (beta + 1) / (sum + 2)
                : (k + beta + 1) * (k + sum + 1) / (((2 * k) + sum + 1) * ((2 * k) + sum + 2));

        double[] a = [.. Enumerable.Range(0, length).Select(k => Even(k) + Odd(k))];
        double[] squaredB = [.. Enumerable.Range(0, length).Select(k => Odd(k) * Even(k + 1))];
        return (a, squaredB);
    }

    /// <summary>How far above the degree wanted <see cref="DivideWeight"/> must start for this pole.</summary>
    private static int RunUp(double pole)
    {
        double nepersPerTerm = 2 * Math.Acosh((2 * pole) - 1);
        return 2 + (int)(RunUpNepers / nepersPerTerm);
    }

    /// <summary>
    /// Changes a recurrence into that of its weight divided by (pole - x), by running a continued fraction down from
    /// the term before <paramref name="length"/>.
    /// </summary>
    private static void DivideWeight(double[] a, double[] squaredB, int length, double pole)
    {
        double pivotAbove = pole;
        double quotientAbove = 0;
        for (int k = length - 1; k >= 0; k--)
        {
            double pivot = pole - a[k] - quotientAbove;
            double quotient = k == 0 ? 0 : squaredB[k - 1] / pivot;
            a[k] = a[k] + quotientAbove - quotient;
            squaredB[k] = squaredB[k] * pivot / pivotAbove;
            pivotAbove = pivot;
            quotientAbove = quotient;
        }
    }

    /// <summary>The Jacobi matrix has the a_k on its diagonal and the b_k on either side.</summary>
    private double JacobiMatrixEntry(int row, int column) =>
        Math.Abs(row - column) switch
        {
            0 => _a[row],
            1 => _b[Math.Min(row, column)],
            _ => 0,
        };

    /// <summary>Counts the negative pivots of the Jacobi matrix less x times the identity.</summary>
    private int CountRootsBelow(double x)
    {
        int count = 0;
        double quotient = 0;
        for (int k = 0; k < Degree; k++)
        {
            double pivot = _a[k] - x - quotient;
            if (pivot < 0)
            {
                count++;
            }

            quotient = _b[k] * _b[k] / pivot;
        }

        return count;
    }
}
