using FilterGen.Design.Prototypes;
using FilterGen.Numerics;

namespace FilterGen.Design.Families;

/// <summary>
/// What a convex filter makes best, given psi(1) = 1. Frequencies are in units of the band edge. The problems are
/// lettered as in Michalik's report.
/// </summary>
internal abstract record ConvexGoal
{
    /// <summary>The goal in words.</summary>
    public abstract string Text { get; }

    /// <summary>The roots of the best W; see <see cref="ConvexProblem"/>.</summary>
    public abstract double[] Solve(ConvexProblem problem);

    /// <summary>The natural logarithm of the value that a characteristic reaches.</summary>
    public abstract double LogValue(FactoredCharacteristic characteristic);

    protected static double LogPsi(Characteristic characteristic, double w) =>
        characteristic.Level(w) - characteristic.Level(1);
}

/// <summary>The greatest slope of psi at a frequency on or above the band edge (problems A1 and A2).</summary>
internal sealed record GreatestSlope(double At) : ConvexGoal
{
    public override string Text => $"greatest psi'({Quantity.Exact(At)})";

    public override double[] Solve(ConvexProblem problem)
    {
        RequireBelowZeros(problem);
        return problem.MaximiseRatio(problem.SlopeAt(At), problem.ValueAt(1));
    }

    public override double LogValue(FactoredCharacteristic characteristic) =>
        LogPsi(characteristic, At) + Math.Log(characteristic.LevelSlope(At));

    /// <summary>Past a zero, psi falls from infinity and its slope is no measure of steepness.</summary>
    public void RequireBelowZeros(ConvexProblem problem)
    {
        if (problem.Zeros is [var first, ..] && first <= At)
        {
            throw CannotMeetException.OutOfRange(
                "at",
                $"this must lie from 1 up to the first zero, at {Quantity.Rounded(first, 6)} times the band edge",
                "Lower it."
            );
        }
    }
}

/// <summary>The greatest leading coefficient of psi (problems A1 and A2 at infinity).</summary>
internal sealed record GreatestAsymptote : ConvexGoal
{
    public override string Text => "greatest leading coefficient";

    // Of all monic polynomials of a degree, the orthogonal one has the least norm.
    public override double[] Solve(ConvexProblem problem) => problem.OrthonormalBasis(problem.ValueAt(1)).Roots();

    public override double LogValue(FactoredCharacteristic characteristic) => characteristic.LogLeadingCoefficient;
}

/// <summary>
/// The least psi at a frequency inside the passband, or the greatest at one outside it (problem B). On the edge the
/// goal takes its limit, the greatest slope.
/// </summary>
internal sealed record ExtremeLoss(double At) : ConvexGoal
{
    // Where the distance to the edge times the square of the order is less than this, the two forms differ by little
    // more than their rounding, and the limit is the more accurate.
    private const double MinScaledDistance = 1e-8;

    private static readonly GreatestSlope Limit = new(At: 1);

    public override string Text => At == 1 ? Limit.Text : $"{Extreme} psi({Quantity.Exact(At)})";

    private string Extreme => At < 1 ? "least" : "greatest";

    public override double[] Solve(ConvexProblem problem)
    {
        double scaledDistance = Math.Abs(At - 1) * problem.Order * problem.Order;
        if (scaledDistance < MinScaledDistance)
        {
            return Limit.Solve(problem);
        }

        return problem.MaximiseRatio(problem.ValueAt(Math.Max(At, 1)), problem.ValueAt(Math.Min(At, 1)));
    }

    public override double LogValue(FactoredCharacteristic characteristic) =>
        At == 1 ? Limit.LogValue(characteristic) : LogPsi(characteristic, At);
}

/// <summary>
/// The least integral of psi over part of the passband, or the greatest over part of the stopband (problems C1 and C2).
/// </summary>
internal sealed record ExtremeEnergy(double Low, double High) : ConvexGoal
{
    // A zero this close to an end of the range, relatively, counts as inside it.
    private const double EndTolerance = 1e-9;

    public override string Text => $"{Extreme} integral of psi from {Quantity.Exact(Low)} to {Quantity.Exact(High)}";

    private bool IsInPassband => High <= 1;

    private string Extreme => IsInPassband ? "least" : "greatest";

    public override double[] Solve(ConvexProblem problem)
    {
        RequireNoZeroInside(problem);
        QuadraticForm energy = problem.EnergyOver(Low, High);
        QuadraticForm edge = problem.ValueAt(1);
        return IsInPassband ? problem.MaximiseRatio(edge, energy) : problem.MaximiseRatio(energy, edge);
    }

    public override double LogValue(FactoredCharacteristic characteristic)
    {
        double[] logTerms =
        [
            .. Quadrature
                .Over(Low, High, 2 * characteristic.Order, characteristic.TransmissionZeros)
                .Select(node => Math.Log(node.Weight) + LogPsi(characteristic, node.At)),
        ];

        // Taking out the largest term keeps the sum in range.
        double largest = logTerms.Max();
        return largest + Math.Log(logTerms.Sum(log => Math.Exp(log - largest)));
    }

    private void RequireNoZeroInside(ConvexProblem problem)
    {
        foreach (double zero in problem.Zeros)
        {
            if (zero > Low * (1 - EndTolerance) && zero < High * (1 + EndTolerance))
            {
                throw CannotMeetException.OutOfRange(
                    "over",
                    $"psi is infinite at the zero at {Quantity.Rounded(zero, 6)} times the band edge",
                    "Choose a range without a zero in it."
                );
            }
        }
    }
}
