using FilterGen.Design.Prototypes;
using FilterGen.Numerics;

namespace FilterGen.Design.Families;

/// <summary>What a convex filter makes best, given psi(1) = 1. Frequencies are in units of the band edge.</summary>
internal abstract record ConvexGoal
{
    public abstract string Text { get; }

    /// <summary>The roots of the best W; see <see cref="ConvexProblem"/>.</summary>
    public abstract double[] Solve(ConvexProblem problem);

    /// <summary>ln of the value that a characteristic reaches.</summary>
    public abstract double LogValue(FactoredCharacteristic characteristic);

    protected static double LogPsi(Characteristic characteristic, double w) =>
        characteristic.Level(w) - characteristic.Level(1);
}

/// <summary>Problems A1 and A2.</summary>
internal sealed record GreatestSlope(double At) : ConvexGoal
{
    public override string Text => $"greatest psi'({Quantity.Exact(At)})";

    public override double[] Solve(ConvexProblem problem) =>
        problem.Maximise(Checked(problem).Slope(At), problem.Value(1));

    public override double LogValue(FactoredCharacteristic characteristic) =>
        LogPsi(characteristic, At) + Math.Log(characteristic.LevelSlope(At));

    /// <summary>Past a zero, psi falls from infinity and its slope is no measure of steepness.</summary>
    public ConvexProblem Checked(ConvexProblem problem) =>
        problem.Zeros is [var first, ..] && first <= At
            ? throw CannotMeetException.OutOfRange(
                "at",
                "this must lie from 1 up to the first zero, " + $"at {Quantity.Rounded(first, 6)} times the band edge",
                "Lower it."
            )
            : problem;
}

/// <summary>Problems A1 and A2 at infinity.</summary>
internal sealed record GreatestAsymptote : ConvexGoal
{
    public override string Text => "greatest leading coefficient";

    public override double[] Solve(ConvexProblem problem) => problem.Basis(problem.Value(1)).Roots();

    public override double LogValue(FactoredCharacteristic characteristic) => characteristic.LogLeadingCoefficient;
}

/// <summary>
/// Problem B: least inside the passband, and greatest outside it. On the edge it takes its limit, problem A1.
/// </summary>
internal sealed record ExtremeLoss(double At) : ConvexGoal
{
    public override string Text =>
        At == 1 ? new GreatestSlope(1).Text : $"{(At < 1 ? "least" : "greatest")} psi({Quantity.Exact(At)})";

    public override double[] Solve(ConvexProblem problem) =>
        // This close, the two forms differ by little more than their rounding, and the limit is the more accurate.
        Math.Abs(At - 1)
            * problem.Order
            * problem.Order
        < 1e-8
            ? new GreatestSlope(1).Solve(problem)
            : problem.Maximise(problem.Value(Math.Max(At, 1)), problem.Value(Math.Min(At, 1)));

    public override double LogValue(FactoredCharacteristic characteristic) =>
        At == 1 ? new GreatestSlope(1).LogValue(characteristic) : LogPsi(characteristic, At);
}

/// <summary>Problems C1 and C2: least over part of the passband, and greatest over part of the stopband.</summary>
internal sealed record ExtremeEnergy(double Low, double High) : ConvexGoal
{
    public override string Text =>
        $"{(High <= 1 ? "least" : "greatest")} integral of psi from {Quantity.Exact(Low)} to {Quantity.Exact(High)}";

    public override double[] Solve(ConvexProblem problem)
    {
        if (problem.Zeros.FirstOrDefault(z => z > Low * (1 - 1e-9) && z < High * (1 + 1e-9)) is > 0 and var inside)
        {
            throw CannotMeetException.OutOfRange(
                "over",
                $"psi is infinite at the zero at {Quantity.Rounded(inside, 6)} times the band edge",
                "Choose a range without a zero in it."
            );
        }

        QuadraticForm energy = problem.Energy(Low, High),
            edge = problem.Value(1);
        return High <= 1 ? problem.Maximise(edge, energy) : problem.Maximise(energy, edge);
    }

    public override double LogValue(FactoredCharacteristic characteristic)
    {
        double[] logs =
        [
            .. Quadrature
                .Over(Low, High, 2 * characteristic.Order, characteristic.TransmissionZeros)
                .Select(node => Math.Log(node.Weight) + LogPsi(characteristic, node.At)),
        ];
        double largest = logs.Max();
        return largest + Math.Log(logs.Sum(log => Math.Exp(log - largest)));
    }
}
