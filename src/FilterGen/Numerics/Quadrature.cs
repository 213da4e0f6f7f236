using System.Collections.Concurrent;

namespace FilterGen.Numerics;

/// <summary>Gauss-Legendre rules. Math.NET computes most of its rules to only ten digits.</summary>
internal static class Quadrature
{
    // With every pole half a panel away, each node beyond those that the polynomial needs gains a digit.
    private const int NodesForPoles = 16;

    // Rules come in multiples of this many nodes, so that few need be computed and kept.
    private const int NodeCountStep = 8;

    private static readonly ConcurrentDictionary<int, ImmutableArray<WeightedPoint>> UnitRules = new();

    /// <summary>A rule on [0, 1] that is exact for polynomials up to <paramref name="degree"/>.</summary>
    public static ImmutableArray<WeightedPoint> Unit(int degree)
    {
        // A rule of n nodes is exact up to the degree 2n - 1.
        int nodeCount = NodeCountStep * ((degree / (2 * NodeCountStep)) + 1);
        return UnitRules.GetOrAdd(nodeCount, ComputeUnitRule);
    }

    /// <summary>
    /// A rule for a polynomial of <paramref name="degree"/> over one whose roots, the <paramref name="poles"/>, lie
    /// outside the range.
    /// </summary>
    public static IEnumerable<WeightedPoint> Over(double low, double high, int degree, ImmutableArray<double> poles)
    {
        double length = high - low;
        double middle = low + (length / 2);
        bool hasNearPole = poles.Any(pole => Math.Abs(pole - middle) < length);
        if (hasNearPole)
        {
            return Over(low, middle, degree, poles).Concat(Over(middle, high, degree, poles));
        }

        int extraDegree = poles.IsEmpty ? 0 : 2 * NodesForPoles;
        return Unit(degree + extraDegree)
            .Select(node => new WeightedPoint(low + (length * node.At), length * node.Weight));
    }

    /// <summary>
    /// The nodes are the roots of the Legendre polynomial p_n, and each weight is 1 / (p_0^2 + ... + p_(n-1)^2).
    /// </summary>
    private static ImmutableArray<WeightedPoint> ComputeUnitRule(int nodeCount)
    {
        double[] nodes = Legendre(nodeCount).Roots();
        OrthogonalPolynomials lower = Legendre(nodeCount - 1);
        return [.. nodes.Select(x => new WeightedPoint(x, 1 / lower.At(x).Values.Sum(p => p * p)))];
    }

    private static OrthogonalPolynomials Legendre(int degree) =>
        OrthogonalPolynomials.Jacobi(degree, alpha: 0, beta: 0, poles: []);
}
