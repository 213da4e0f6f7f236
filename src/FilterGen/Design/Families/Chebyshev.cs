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

    protected override Characteristic Shape(int order, ImmutableArray<double> zeros, double edgeLevel) =>
        new FactoredCharacteristic(FactoredNumerator.Square(order, PassbandZeros(order, zeros)), zeros, edgeLevel);

    /// <summary>The positive w where psi is zero. Angles and phases are in half turns.</summary>
    private static IEnumerable<double> PassbandZeros(int order, ImmutableArray<double> zeros)
    {
        if (zeros.IsEmpty)
        {
            return NodePhases(order).Select(u => double.CosPi(u / 2));
        }

        int zerosAtInfinity = order - (2 * zeros.Length);
        double[] radicals = [.. zeros.Select(z => Math.Sqrt((z - 1) * (z + 1)) / z)];

        double Phase(double angle)
        {
            double arcs = radicals.Sum(radical => double.Atan2Pi(double.SinPi(angle), double.CosPi(angle) * radical));
            return (zerosAtInfinity * angle) + (2 * arcs);
        }

        double AngleOfNode(double u) =>
            ScalarSearch.Root(
                angle => Phase(angle) - (order * u / 2),
                start: u / 2,
                low: 0,
                high: 0.5,
                tolerance: 1e-15
            );

        return NodePhases(order).Select(u => double.CosPi(AngleOfNode(u)));
    }
}
