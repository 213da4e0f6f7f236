using FilterGen.Design.Prototypes;
using FilterGen.Numerics;
using MathNet.Numerics;

namespace FilterGen.Design.Families;

/// <summary>
/// psi = Level + (1 - Level) g, with g proportional to (x - b)^(n-k) Q(x) / P(x) and g(1) = 1, where x = w^2 and
/// b = FlatAt^2. So n - k - 1 derivatives vanish at FlatAt, and Q, of degree k = Flatness, makes k more vanish at the
/// origin. k = 0 is Aronhime and Budak's filter, and the others are Uruski's.
/// </summary>
/// <param name="FlatAt">Null for the point that makes the edge of the filter without zeros steepest.</param>
/// <param name="Level">psi at the flat point; null for the least that keeps psi from going negative.</param>
/// <param name="Flatness">The number k of derivatives that vanish at the origin.</param>
internal sealed record FlatBeyondOrigin(double? FlatAt, double? Level, int Flatness)
    : PolynomialFamily("mfmbo", "Maximally flat beyond the origin")
{
    public const double MaxFlatAt = 0.99;

    public override int HighestOrder => MaxIteratedOrder;

    protected override bool MayExceedEdge => true;

    public override string Settings(int order)
    {
        string flatAt = Quantity.Exact(FlatAt ?? FindSteepestFlatPoint(order));
        string levelText = Level is { } level ? $"level {Quantity.Exact(level)}" : "least level";
        return Invariant($"flat at {flatAt} of the edge, {levelText}, flatness {Flatness}");
    }

    protected override Characteristic Shape(int order, ImmutableArray<double> zeros, double edgeLevel)
    {
        if (Flatness >= order)
        {
            throw CannotMeetException.OutOfRange(
                "flatness",
                Invariant($"at order {order} this must be from 0 to {order - 1}"),
                "Lower it, or raise the order."
            );
        }

        FlatTerm term = FlatTerm.Expand(order, Flatness, FlatAt ?? FindSteepestFlatPoint(order), zeros);
        return new FactoredCharacteristic(FlatNumerator.AtLevel(term, Level), zeros, edgeLevel);
    }

    /// <summary>The flat point, rounded down to four decimals, that gives the greatest slope at the edge.</summary>
    private double FindSteepestFlatPoint(int order)
    {
        if (order - Flatness == 1)
        {
            return 0;
        }

        double steepest = ScalarSearch.Peak(flatAt => SlopeAtEdge(order, flatAt), 0, MaxFlatAt).At;
        return Math.Floor(1e4 * steepest) / 1e4;
    }

    /// <summary>
    /// h'(1) over the range of h in the passband, where h is the integral from b of x^k (x - b)^(n-k-1).
    /// </summary>
    private double SlopeAtEdge(int order, double flatAt)
    {
        int k = Flatness;
        int power = order - k;
        double b = flatAt * flatAt;
        double TermAtEdge(int j) =>
            SpecialFunctions.Binomial(k, j) * Math.Pow(b, k - j) * Math.Pow(1 - b, power + j) / (power + j);

        double sizeAtOrigin = Math.Pow(b, order) * SpecialFunctions.Beta(k + 1, power);
        double sizeAtEdge = Enumerable.Range(0, k + 1).Sum(TermAtEdge);

        // With an odd power, h changes sign at b.
        double range = power % 2 == 0 ? Math.Max(sizeAtOrigin, sizeAtEdge) : sizeAtOrigin + sizeAtEdge;
        return Math.Pow(1 - b, power - 1) / range;
    }
}
