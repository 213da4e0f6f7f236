using MathNet.Numerics.LinearAlgebra;

namespace FilterGen.Numerics;

/// <summary>
/// The damped Gauss-Newton iteration, which is Newton's where there are as many residuals as unknowns.
/// </summary>
internal static class Newton
{
    private const int MaxSteps = 40;
    private const double Difference = 1e-5;
    private const double LongestStep = 2;
    private const double ShortestStep = 1e-11;

    /// <summary>
    /// Makes the sum of the squared residuals least. The unknowns should be logarithms, so that one scale of step suits
    /// all.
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
        var best = new Trial(CreateVector.DenseOfArray(start), residualsNear(start));
        for (int steps = 0; steps < MaxSteps && best.Norm > ShortestStep; steps++)
        {
            Matrix<double> slopes = CreateMatrix.DenseOfColumnVectors(
                Enumerable
                    .Range(0, start.Length)
                    .Select(k =>
                        (
                            best.At(best.Point.MapIndexed((i, value) => i == k ? value + Difference : value))
                            - best.Residuals
                        ) / Difference
                    )
            );
            Vector<double> step = slopes.QR().Solve(-best.Residuals);
            step *= Math.Min(1, LongestStep / step.InfinityNorm());

            // A step that short is halved no further: what it fails to gain is rounding.
            Trial? better = Enumerable
                .Range(0, 16)
                .Select(halvings => step / (1 << halvings))
                .TakeWhile((shorter, i) => shorter.InfinityNorm() > (i == 0 ? ShortestStep : tolerance))
                .Select(shorter => new Trial(best.Point + shorter, residualsNear([.. best.Point + shorter])))
                .FirstOrDefault(trial => trial.Norm < best.Norm);
            bool settled = better is null || (better.Point - best.Point).InfinityNorm() < tolerance;
            best = better ?? best;
            if (settled)
            {
                break;
            }
        }

        return ([.. best.Point], best.Norm);
    }

    private sealed class Trial(Vector<double> point, Func<double[], IEnumerable<double>> residuals)
    {
        public Vector<double> Point => point;

        public Vector<double> Residuals => field ??= At(point);

        public double Norm => Math.Sqrt(Residuals.DotProduct(Residuals));

        public Vector<double> At(Vector<double> nearby) => CreateVector.DenseOfEnumerable(residuals([.. nearby]));
    }
}
