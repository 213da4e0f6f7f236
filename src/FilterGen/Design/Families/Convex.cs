using FilterGen.Design.Prototypes;
using FilterGen.Numerics;

namespace FilterGen.Design.Families;

/// <summary>
/// Michalik's convex filters: of all N whose i-th derivative is never negative on the passband, the one that does best
/// at a goal. That derivative is then w^(i mod 2) V(w)^2, and N is it integrated i times from 0. Every derivative of
/// 1/P is positive there too, so zeros leave psi as convex as N.
/// </summary>
/// <param name="Convexity">
/// i, from 0 to 2n - 3, which is Butterworth. Null for 2, or as near as the order allows.
/// </param>
/// <param name="Goal">What to make best.</param>
/// <param name="Area">
/// With i = 0, the integral of psi over the passband, without which only its energy has an optimum.
/// </param>
internal sealed record Convex(int? Convexity, ConvexGoal Goal, double? Area = null)
    : PolynomialFamily("convex", "Convex")
{
    private const int DefaultConvexity = 2;

    public override int HighestOrder => MaxIteratedOrder;

    protected override bool MayExceedEdge => Convexity == 0;

    public override string Settings(int order)
    {
        string areaText = Area is { } area ? $", area {Quantity.Exact(area)}" : "";
        return Invariant($"convexity {ConvexityAt(order)}, {Goal.Text}{areaText}");
    }

    public override Optimum OptimumOf(Characteristic characteristic) =>
        new(Goal.Text, Goal.LogValue((FactoredCharacteristic)characteristic));

    protected override Characteristic Shape(int order, ImmutableArray<double> zeros, double edgeLevel)
    {
        if (Convexity > MaxConvexityAt(order))
        {
            throw CannotMeetException.OutOfRange(
                "convexity",
                Invariant($"at order {order} this must be from 0 to {MaxConvexityAt(order)}, which is Butterworth"),
                Invariant($"Lower it, or use order {(Convexity + 4) / 2} or more.")
            );
        }

        var problem = new ConvexProblem(order, ConvexityAt(order), zeros);
        double[] roots = Area is { } area ? FixedArea.Solve(problem, Goal, area) : Goal.Solve(problem);
        Numerator numerator =
            Convexity == 0
                ? FactoredNumerator.Square(order, roots.Select(Math.Sqrt))
                : new ConvexNumerator(problem, roots);
        return new FactoredCharacteristic(numerator, zeros, edgeLevel);
    }

    private static int MaxConvexityAt(int order) => Math.Max((2 * order) - 3, 1);

    private int ConvexityAt(int order) => Convexity ?? Math.Min(DefaultConvexity, MaxConvexityAt(order));
}
