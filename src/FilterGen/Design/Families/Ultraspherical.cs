using FilterGen.Design.Prototypes;
using FilterGen.Numerics;

namespace FilterGen.Design.Families;

/// <summary>
/// N = V^2 for the V of degree n that is orthogonal on [-1, 1] under the weight (1 - w^2)^Alpha / P. Without zeros,
/// that is the Jacobi polynomial (Alpha, Alpha). It makes the integral of (1 - w^2)^(Alpha - 1) psi least for
/// psi(1) = 1.
/// </summary>
internal sealed record Ultraspherical(double Alpha) : PolynomialFamily("ultraspherical", "Ultraspherical")
{
    /// <summary>The alpha of the Chebyshev polynomials, whose ripples are as high as the band edge.</summary>
    public const double ChebyshevAlpha = -0.5;

    protected override bool MayExceedEdge => Alpha < ChebyshevAlpha;

    /// <summary>
    /// The squares of the roots of V other than the origin, where V also has the factor w^<paramref name="power"/>.
    /// </summary>
    public static double[] SquaredRoots(int count, double alpha, int power, ImmutableArray<double> zeros)
    {
        // In x = w^2 the weight is x^(power - 1/2) (1 - x)^alpha / P.
        IEnumerable<double> rootsOfP = zeros.SelectMany(z => new[] { z * z, z * z });
        return OrthogonalPolynomials.Jacobi(count, alpha, power - 0.5, rootsOfP).Roots();
    }

    public override string Settings(int order) => $"alpha {Quantity.Exact(Alpha)}";

    protected override Characteristic Shape(int order, ImmutableArray<double> zeros, double edgeLevel)
    {
        double[] squares = SquaredRoots(order / 2, Alpha, power: order % 2, zeros);
        return new FactoredCharacteristic(FactoredNumerator.Square(order, squares.Select(Math.Sqrt)), zeros, edgeLevel);
    }
}
