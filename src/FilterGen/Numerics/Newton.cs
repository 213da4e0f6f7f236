using MathNet.Numerics.LinearAlgebra;

namespace FilterGen.Numerics;

/// <summary>
/// The damped Gauss-Newton iteration, which is Newton's where there are as many residuals as unknowns.
/// </summary>
internal static class Newton
{
    private const int MaxSteps = 40;
    private const int MaxStepLengthsTried = 16;
    private const double FiniteDifference = 1e-5;
    private const double LongestStep = 2;
    private const double ShortestStep = 1e-11;
    private const double NegligibleNorm = 1e-11;

    /// <summary>
    /// Minimises the sum of the squared residuals. The unknowns should be logarithms, so that one scale of step suits
    /// them all.
    /// </summary>
    /// <param name="start">A first guess.</param>
    /// <param name="residualsNear">
    /// Given a point, the residuals as a function of points close to it. A ripple's height is stationary in its
    /// position, so the ripples need be located only once for all the differences. A point with no value gives NaN.
    /// </param>
    /// <param name="tolerance">A step this short is the last.</param>
    public static (double[] Point, double Norm) Minimise(
        double[] start,
        Func<double[], Func<double[], IEnumerable<double>>> residualsNear,
        double tolerance
    )
    {
        Iterate best = Evaluate(CreateVector.DenseOfArray(start), residualsNear);
        for (int steps = 0; steps < MaxSteps && best.Norm > NegligibleNorm; steps++)
        {
            Vector<double> step = Jacobian(best).QR().Solve(-best.Residuals);
            step *= Math.Min(1, LongestStep / step.InfinityNorm());
            if (Backtrack(best, step, residualsNear, tolerance) is not { } better)
            {
                break;
            }

            double moved = (better.Point - best.Point).InfinityNorm();
            best = better;
            if (moved < tolerance)
            {
                break;
            }
        }

        return ([.. best.Point], best.Norm);
    }

    private static Iterate Evaluate(
        Vector<double> point,
        Func<double[], Func<double[], IEnumerable<double>>> residualsNear
    )
    {
        Func<double[], IEnumerable<double>> residuals = residualsNear([.. point]);
        Vector<double> ResidualsAt(Vector<double> nearby) => CreateVector.DenseOfEnumerable(residuals([.. nearby]));
        return new(point, ResidualsAt(point), ResidualsAt);
    }

    /// <summary>The slopes of the residuals by forward differences, with a column for each unknown.</summary>
    private static Matrix<double> Jacobian(Iterate at)
    {
        Vector<double> Column(int unknown)
        {
            Vector<double> nudged = at.Point.Clone();
            nudged[unknown] += FiniteDifference;
            return (at.ResidualsAt(nudged) - at.Residuals) / FiniteDifference;
        }

        return CreateMatrix.DenseOfColumnVectors(Enumerable.Range(0, at.Point.Count).Select(Column));
    }

    /// <summary>Halves a step until it lowers the norm. The result is null if no length does.</summary>
    private static Iterate? Backtrack(
        Iterate from,
        Vector<double> fullStep,
        Func<double[], Func<double[], IEnumerable<double>>> residualsNear,
        double tolerance
    )
    {
        for (int halvings = 0; halvings < MaxStepLengthsTried; halvings++)
        {
            Vector<double> step = fullStep / (1 << halvings);

            // A step is not halved to within the tolerance, because what it then fails to gain is rounding.
            double shortest = halvings == 0 ? ShortestStep : tolerance;
            bool isLongEnough = step.InfinityNorm() > shortest;
            if (!isLongEnough)
            {
                return null;
            }

            Iterate next = Evaluate(from.Point + step, residualsNear);
            if (next.Norm < from.Norm)
            {
                return next;
            }
        }

        return null;
    }

    /// <summary>A point, its residuals, and the function that gives the residuals at points close to it.</summary>
    private sealed record Iterate(
        Vector<double> Point,
        Vector<double> Residuals,
        Func<Vector<double>, Vector<double>> ResidualsAt
    )
    {
        public double Norm => Math.Sqrt(Residuals.DotProduct(Residuals));
    }
}
