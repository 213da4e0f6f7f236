using FilterGen.Design.Prototypes;
using FilterGen.Numerics;

namespace FilterGen.Design.Families;

/// <summary>
/// N = (w^k V)^2, flat to degree k at the origin, with the roots of V placed so that psi ripples equally up to w = 1.
/// k = 0 is Chebyshev and k = n Butterworth. Roots come in pairs, so where n - k is odd the origin takes one more.
/// </summary>
/// <param name="Flatness">k; null for half the order.</param>
internal sealed record Transitional(int? Flatness)
    : PolynomialFamily("transitional", "Transitional Butterworth-Chebyshev")
{
    public override int HighestOrder => HighestComputedOrder;

    public override string Settings(int order) => Invariant($"flatness {Flatness ?? (order / 2)}");

    protected override Characteristic Shape(int order, ImmutableArray<double> zeros, double edgeLevel)
    {
        if (Flatness > order)
        {
            throw CannotMeetException.OutOfRange(
                "flatness",
                Invariant($"at order {order} this must be from 0 (Chebyshev) to {order} (Butterworth)"),
                "Lower it, or raise the order."
            );
        }

        int pairs = (order - (Flatness ?? (order / 2))) / 2;
        FactoredCharacteristic With(IEnumerable<double> roots) =>
            new(FactoredNumerator.Square(order, roots), zeros, edgeLevel);
        if (pairs == 0)
        {
            return With([]);
        }

        // The least-squares roots are close to the equiripple ones. The unknowns are ln of each gap in w over the last.
        double[] ends = [0, .. Ultraspherical.SquaredRoots(pairs, -0.5, order - (2 * pairs), zeros).Select(Math.Sqrt)];
        (double[] best, double error) = Newton.Minimise(
            [.. ends.Zip(ends.Skip(1), (low, high) => Math.Log((high - low) / (1 - ends[^1])))],
            point =>
            {
                double[] roots = RootsFrom(point);
                FactoredCharacteristic here = With(roots);
                double[] peaks = [.. roots.Prepend(0).Zip(roots, (low, high) => Search.Peak(here.Level, low, high).At)];
                return nearby => peaks.Select(With(RootsFrom(nearby)).Level).Select(level => level - edgeLevel);
            },
            tolerance: 1e-7
        );
        return error < 1e-7
            ? With(RootsFrom(best))
            : throw new CannotMeetException(
                "zeros",
                "a zero lies too close to the band edge to keep the passband equiripple",
                "Move it further out."
            );
    }

    private static double[] RootsFrom(double[] logGaps)
    {
        double whole = 1 + logGaps.Sum(Math.Exp),
            sum = 0;
        return [.. logGaps.Select(gap => (sum += Math.Exp(gap)) / whole)];
    }
}
