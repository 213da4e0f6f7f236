using MathNet.Numerics.LinearAlgebra;

namespace FilterGen.Numerics;

/// <summary>A point of a discrete measure, such as a quadrature rule.</summary>
internal readonly record struct Mass(double At, double Weight);

/// <summary>
/// The polynomials that are orthonormal under a measure, scaled so that p_0 = 1, as their recurrence
/// b_k p_(k+1) = (x - a_k) p_k - b_(k-1) p_(k-1). Unlike powers of x, they stay well conditioned at any degree.
/// </summary>
internal sealed class OrthogonalPolynomials
{
    private readonly double[] _a;
    private readonly double[] _b;

    private OrthogonalPolynomials(double[] a, double[] b) => (_a, _b) = (a, b);

    /// <summary>The highest degree held.</summary>
    public int Degree => _a.Length;

    /// <summary>
    /// For the weight x^beta (1 - x)^alpha on [0, 1], divided by (pole - x) for each of the poles above 1.
    /// </summary>
    public static OrthogonalPolynomials Jacobi(int degree, double alpha, double beta, IEnumerable<double> poles)
    {
        // A division runs a continued fraction down from far above the degree wanted; its error falls by e^40 on the
        // way.
        (double Pole, int RunUp)[] divisions =
        [
            .. poles
                .Select(pole => (pole, 2 + (int)(20 / Math.Acosh((2 * pole) - 1))))
                .OrderByDescending(division => division.Item2),
        ];
        double sum = alpha + beta;
        double Even(double k) => k == 0 ? 0 : k * (k + alpha) / (((2 * k) + sum) * ((2 * k) + sum + 1));
        double Odd(double k) =>
            k == 0
                ? (beta + 1) / (sum + 2)
                : (k + beta + 1) * (k + sum + 1) / (((2 * k) + sum + 1) * ((2 * k) + sum + 2));

        int length = degree + divisions.Sum(division => division.RunUp);
        double[] a = [.. Enumerable.Range(0, length).Select(k => Even(k) + Odd(k))],
            squaredB = [.. Enumerable.Range(0, length).Select(k => Odd(k) * Even(k + 1))];
        foreach ((double pole, int runUp) in divisions)
        {
            double pivot = pole,
                carried = 0;
            for (int k = length - 1; k >= 0; k--)
            {
                double next = pole - a[k] - carried,
                    below = k == 0 ? 0 : squaredB[k - 1] / next;
                (a[k], squaredB[k], pivot, carried) = (a[k] + carried - below, squaredB[k] * next / pivot, next, below);
            }

            length -= runUp;
        }

        return new(a[..degree], [.. squaredB[..degree].Select(Math.Sqrt)]);
    }

    /// <summary>By Stieltjes's procedure. The measure needs more points than the degree.</summary>
    public static OrthogonalPolynomials Of(IReadOnlyList<Mass> measure, int degree)
    {
        double[] a = new double[degree],
            b = new double[degree];
        Vector<double> x = CreateVector.Dense(measure.Count, j => measure[j].At);
        Vector<double> current = CreateVector.Dense(measure.Count, j => Math.Sqrt(measure[j].Weight)).Normalize(2),
            previous = current * 0;
        for (int k = 0; k < degree; k++)
        {
            Vector<double> next = x.PointwiseMultiply(current) - (previous * (k == 0 ? 0 : b[k - 1]));
            a[k] = next.DotProduct(current);
            next -= current * a[k];
            b[k] = Math.Sqrt(next.DotProduct(next));
            (previous, current) = (current, next / b[k]);
        }

        return new(a, b);
    }

    /// <summary>Every p_k(x) and its slope, all divided by e^LogScale so that none overflows.</summary>
    public (Vector<double> Values, Vector<double> Slopes, double LogScale) At(double x)
    {
        Vector<double> values = CreateVector.Dense<double>(Degree + 1),
            slopes = values.Clone();
        double logScale = 0;
        values[0] = 1;
        for (int k = 0; k < Degree; k++)
        {
            values[k + 1] = (((x - _a[k]) * values[k]) - (k == 0 ? 0 : _b[k - 1] * values[k - 1])) / _b[k];
            slopes[k + 1] = (((x - _a[k]) * slopes[k]) + values[k] - (k == 0 ? 0 : _b[k - 1] * slopes[k - 1])) / _b[k];
            if (Math.Abs(values[k + 1]) is > 1e20 and var size)
            {
                (values, slopes, logScale) = (values / size, slopes / size, logScale + Math.Log(size));
            }
        }

        return (values, slopes, logScale);
    }

    /// <summary>
    /// The roots of the highest polynomial, ascending, by bisecting on Sturm's count. The measure must lie in [0, 1].
    /// </summary>
    public double[] Roots() =>
        [.. Enumerable.Range(0, Degree).Select(k => Search.Boundary(x => RootsBelow(x) <= k, 0, 1))];

    /// <summary>The roots, ascending, of the sum of c_k p_k. They must all be real.</summary>
    public double[] Roots(Vector<double> c)
    {
        if (Degree == 0)
        {
            return [];
        }

        Matrix<double> comrade = CreateMatrix.Dense(Degree, Degree, (i, j) => i == j ? _a[i]
            : Math.Abs(i - j) == 1 ? _b[Math.Min(i, j)]
            : 0);
        comrade.SetRow(Degree - 1, comrade.Row(Degree - 1) - (c.SubVector(0, Degree) * (_b[^1] / c[Degree])));
        return [.. comrade.Evd(Symmetricity.Asymmetric).EigenValues.Select(value => value.Real).Order()];
    }

    private int RootsBelow(double x)
    {
        (int count, double carried) = (0, 0);
        for (int k = 0; k < Degree; k++)
        {
            double pivot = _a[k] - x - carried;
            (count, carried) = (count + (pivot < 0 ? 1 : 0), _b[k] * _b[k] / pivot);
        }

        return count;
    }
}
