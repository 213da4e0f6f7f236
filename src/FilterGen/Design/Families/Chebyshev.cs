using FilterGen.Design.Prototypes;
using FilterGen.Numerics;

namespace FilterGen.Design.Families;

/// <summary>
/// psi = cos(phase)^2: an equiripple passband up to w = 1. With w = cos(a), the phase is a for each zero at infinity,
/// plus 2 atan(tan(a) / sqrt(1 - 1/z^2)) for each pair of finite zeros z. Without those, psi = T_n(w)^2.
/// </summary>
internal sealed record Chebyshev() : PolynomialFamily("chebyshev1", "Chebyshev I")
{
    public override bool PassbandRipples => true;

    protected override Characteristic Shape(int order, ImmutableArray<double> zeros, double edgeLevel)
    {
        // Angles are in half turns.
        double[] depths = [.. zeros.Select(z => Math.Sqrt((z - 1) * (z + 1)) / z)];
        double Phase(double angle) =>
            ((order - (2 * depths.Length)) * angle)
            + (2 * depths.Sum(depth => double.Atan2Pi(double.SinPi(angle), double.CosPi(angle) * depth)));
        double Angle(double u) =>
            zeros.IsEmpty ? u / 2 : Search.Root(angle => Phase(angle) - (order * u / 2), u / 2, 0, 0.5, 1e-15);
        return new FactoredCharacteristic(
            FactoredNumerator.Square(order, NodePhases(order).Select(u => double.CosPi(Angle(u)))),
            zeros,
            edgeLevel
        );
    }
}
