using System.Collections.Concurrent;

namespace FilterGen.Numerics;

/// <summary>Gauss-Legendre rules. Math.NET computes most of its rules to only ten digits.</summary>
internal static class Quadrature
{
    // With every pole half a panel away, each node beyond those that the polynomial needs gains a digit.
    private const int NodesForPoles = 16;

    private static readonly ConcurrentDictionary<int, ImmutableArray<Mass>> UnitRules = new();

    /// <summary>A rule on [0, 1] that is exact for polynomials up to <paramref name="degree"/>.</summary>
    public static ImmutableArray<Mass> Unit(int degree) => UnitRules.GetOrAdd(8 * ((degree / 16) + 1), count =>
        {
            OrthogonalPolynomials lower = OrthogonalPolynomials.Jacobi(count - 1, 0, 0, []);
            return
            [
                .. OrthogonalPolynomials
                    .Jacobi(count, 0, 0, [])
                    .Roots()
                    .Select(x => new Mass(x, 1 / lower.At(x).Values.Sum(p => p * p))),
            ];
        });

    /// <summary>
    /// A rule for a polynomial of <paramref name="degree"/> over one whose roots, the <paramref name="poles"/>, lie
    /// outside the range.
    /// </summary>
    public static IEnumerable<Mass> Over(double low, double high, int degree, ImmutableArray<double> poles)
    {
        double length = high - low,
            middle = low + (length / 2);
        return poles.Any(pole => Math.Abs(pole - middle) < length)
            ? Over(low, middle, degree, poles).Concat(Over(middle, high, degree, poles))
            : Unit(degree + (poles.IsEmpty ? 0 : 2 * NodesForPoles))
                .Select(node => new Mass(low + (length * node.At), length * node.Weight));
    }
}
