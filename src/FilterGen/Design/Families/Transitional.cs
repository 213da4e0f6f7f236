using FilterGen.Design.Prototypes;
using FilterGen.Numerics;

namespace FilterGen.Design.Families;

/// <summary>
/// N = (w^k V)^2, flat to degree k at the origin, with the roots of V placed so that psi ripples equally up to w = 1.
/// k = 0 is Chebyshev and k = n Butterworth. Roots come in pairs, so where n - k is odd the origin takes one more.
/// </summary>
/// <param name="Flatness">The degree k; null for half the order.</param>
internal sealed record Transitional(int? Flatness)
    : PolynomialFamily("transitional", "Transitional Butterworth-Chebyshev")
{
    private const double Tolerance = 1e-7;

    public override int HighestOrder => MaxIteratedOrder;

    public override string Settings(int order) => Invariant($"flatness {FlatnessAt(order)}");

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

        Characteristic WithRoots(double[] roots) =>
            new FactoredCharacteristic(FactoredNumerator.Square(order, roots), zeros, edgeLevel);

        int pairs = (order - FlatnessAt(order)) / 2;
        if (pairs == 0)
        {
            return WithRoots([]);
        }

        // The least-squares roots are close to the equiripple ones.
        int rootsAtOrigin = order - (2 * pairs);
        double[] squares = Ultraspherical.SquaredRoots(pairs, Ultraspherical.ChebyshevAlpha, rootsAtOrigin, zeros);
        return WithRoots(EqualiseRipples([.. squares.Select(Math.Sqrt)], WithRoots, edgeLevel));
    }

    /// <summary>Moves the roots by Newton's method until the peak below each is as high as the band edge.</summary>
    private static double[] EqualiseRipples(double[] start, Func<double[], Characteristic> withRoots, double edgeLevel)
    {
        Func<double[], IEnumerable<double>> ErrorsNear(double[] logGaps)
        {
            double[] roots = FromLogGaps(logGaps);
            Characteristic here = withRoots(roots);
            double[] peaks =
            [
                .. roots.Prepend(0).Zip(roots, (low, high) => ScalarSearch.Peak(here.Level, low, high).At),
            ];
            return nearby =>
            {
                Characteristic trial = withRoots(FromLogGaps(nearby));
                return peaks.Select(w => trial.Level(w) - edgeLevel);
            };
        }

        (double[] best, double error) = Newton.Minimise(ToLogGaps(start), ErrorsNear, Tolerance);
        if (error < Tolerance)
        {
            return FromLogGaps(best);
        }

        throw new CannotMeetException(
            "zeros",
            "a zero lies too close to the band edge to keep the passband equiripple",
            "Move it further out."
        );
    }

    /// <summary>
    /// The unknowns, which keep the roots in order between 0 and 1: the logarithm of the gap below each root, over the
    /// gap from the last root to the band edge.
    /// </summary>
    private static double[] ToLogGaps(double[] roots)
    {
        double lastGap = 1 - roots[^1];
        return [.. roots.Prepend(0).Zip(roots, (low, high) => Math.Log((high - low) / lastGap))];
    }

    private static double[] FromLogGaps(double[] logGaps)
    {
        double allGaps = 1 + logGaps.Sum(Math.Exp);
        double[] roots = new double[logGaps.Length];
        double gapsBelow = 0;
        for (int i = 0; i < roots.Length; i++)
        {
            gapsBelow += Math.Exp(logGaps[i]);
            roots[i] = gapsBelow / allGaps;
        }

        return roots;
    }

    private int FlatnessAt(int order) => Flatness ?? (order / 2);
}
