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
    protected override bool MayExceedEdge => Alpha < -0.5;

    /// <summary>
    /// The squares of the roots of V other than the origin, where V also has the factor w^<paramref name="power"/>.
    /// </summary>
    public static double[] SquaredRoots(int count, double alpha, int power, ImmutableArray<double> zeros) =>
        OrthogonalPolynomials.Jacobi(count, alpha, power - 0.5, zeros.SelectMany(z => new[] { z * z, z * z })).Roots();

    public override string Settings(int order) => $"alpha {Quantity.Exact(Alpha)}";

    protected override Characteristic Shape(int order, ImmutableArray<double> zeros, double edgeLevel) =>
        new FactoredCharacteristic(
            FactoredNumerator.Square(order, SquaredRoots(order / 2, Alpha, order % 2, zeros).Select(Math.Sqrt)),
            zeros,
            edgeLevel
        );
}
