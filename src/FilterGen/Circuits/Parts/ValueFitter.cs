using MathNet.Numerics.LinearAlgebra;
using Vector = MathNet.Numerics.LinearAlgebra.Vector<double>;

namespace FilterGen.Circuits.Parts;

/// <summary>
/// Moves the free values of a circuit towards a goal, by damped Gauss-Newton steps. The unknowns are the values'
/// logarithms. With the Jacobian J of some errors, the stiffness is the normal matrix J'J.
/// </summary>
internal sealed class ValueFitter(ICircuitModel model, IValueGoal goal)
{
    // The relative change of a value for a finite difference.
    private const double Difference = 1e-7;

    // What a change of value costs beside an error. It keeps the equations regular, and parts near their exact values.
    private const double Damping = 0.02;
    private const double DampingPerTrace = 1e-12;

    // The power of the errors that is summed at first. A higher one gets a step that is shorter in proportion.
    private const int BasePower = 8;

    // Every error keeps this weight, divided by the power, so that the small ones are not forgotten.
    private const double MinWeight = 0.2;

    // An error above this counts as infinite.
    private const double MaxError = 1e30;

    private const int TuningSteps = 20;

    private static readonly int[] TuningPowers = [BasePower, 32, 128];

    // Each step tries these. The errors are far from linear, so a long step often fails where a damped one gains.
    private static readonly (double Damping, double Share)[] Steps =
    [
        (Damping, 1),
        (Damping, 0.3),
        (1, 0.5),
        (1, 0.15),
        (30, 0.3),
        (1e3, 0.3),
        (3e4, 0.3),
    ];

    // Only pinning needs this, and it does so from several threads.
    private readonly Lazy<Matrix<double>> _stiffness = new(() => NominalStiffness(model, goal));

    /// <inheritdoc cref="IValueGoal.Usage"/>
    public double Usage(double[] values) => goal.Usage(values);

    /// <summary>How much the response depends on a part.</summary>
    public double Stiffness(int part) => _stiffness.Value[part, part];

    /// <summary>
    /// Sets one value, and moves the free ones to make up for it: first to keep the response as it was, then to improve
    /// it.
    /// </summary>
    public double[] Pin(double[] values, int part, double value, int[] free, int steps)
    {
        double[] pinned = [.. values];
        pinned[part] = value;
        if (free.Length == 0)
        {
            return pinned;
        }

        Matrix<double> whole = _stiffness.Value;
        Matrix<double> stiffness = CreateMatrix.Dense(free.Length, free.Length, (i, j) => whole[free[i], free[j]]);
        Vector coupling = CreateVector.Dense(free.Length, i => whole[free[i], part]);
        Vector change = Solve(stiffness, coupling, Damping) * Math.Log(value / values[part]);
        return Improve(Moved(pinned, free, change), free, steps, BasePower);
    }

    /// <summary>Brings the worst error down, through ever higher powers of the errors.</summary>
    public double[] Tune(double[] values, int[] free)
    {
        double[] best = values;
        foreach (int power in TuningPowers)
        {
            values = Improve(values, free, TuningSteps, power);
            if (Usage(values) < Usage(best))
            {
                best = values;
            }
        }

        return best;
    }

    private static Matrix<double> NominalStiffness(ICircuitModel model, IValueGoal goal)
    {
        Vector Signature(double[] values) => CreateVector.Dense(goal.Signature(values));
        int[] all = [.. Enumerable.Range(0, model.Values.Length)];
        Matrix<double> jacobian = Jacobian(Signature, [.. model.Values], all);
        return jacobian.TransposeThisAndMultiply(jacobian);
    }

    /// <summary>The p-norm, scaled so that no power overflows. It is infinite for errors that are no numbers.</summary>
    private static double Norm(Vector errors, int power)
    {
        double worst = errors.InfinityNorm();
        if (worst == 0)
        {
            return 0;
        }

        double norm = worst < MaxError ? worst * (errors / worst).Norm(power) : double.PositiveInfinity;
        return double.MinNumber(norm, double.PositiveInfinity);
    }

    private static Vector Solve(Matrix<double> stiffness, Vector gradient, double damping)
    {
        double diagonal = damping + (DampingPerTrace * stiffness.Trace());
        return (stiffness + CreateMatrix.DenseDiagonal(gradient.Count, diagonal)).LU().Solve(-gradient);
    }

    /// <summary>Adds a change to the logarithms of the free values, but at most 1 to each.</summary>
    private static double[] Moved(double[] values, int[] free, Vector change)
    {
        double[] moved = [.. values];
        for (int i = 0; i < free.Length; i++)
        {
            if (double.IsFinite(change[i]))
            {
                moved[free[i]] *= Math.Exp(Math.Clamp(change[i], -1, 1));
            }
        }

        return moved;
    }

    private static Matrix<double> Jacobian(Func<double[], Vector> function, double[] values, int[] free)
    {
        Vector here = function(values);
        Vector Column(int part)
        {
            double[] moved = [.. values];
            moved[part] *= 1 + Difference;
            return (function(moved) - here) / Difference;
        }

        return CreateMatrix.DenseOfColumnVectors(free.Select(Column));
    }

    /// <summary>Lowers the sum of a power of the errors, until a step no longer gains.</summary>
    private double[] Improve(double[] values, int[] free, int steps, int power)
    {
        Point present = Evaluate(values, power);
        for (int step = 0; step < steps && free.Length > 0; step++)
        {
            if (present.Norm is 0 or double.PositiveInfinity)
            {
                break;
            }

            Point best = BestStep(present, free, power);
            if (best.Norm >= present.Norm)
            {
                break;
            }

            present = best;
        }

        return present.Values;
    }

    /// <summary>Takes each of <see cref="Steps"/> by reweighted least squares, and returns the best.</summary>
    private Point BestStep(Point from, int[] free, int power)
    {
        Vector relative = from.Errors.PointwiseAbs() / from.Errors.InfinityNorm();
        Vector weights = relative.PointwisePower((power / 2) - 1) + (MinWeight / power);
        Matrix<double> jacobian = Jacobian(Errors, from.Values, free)
            .MapIndexed((row, _, slope) => slope * weights[row]);
        Matrix<double> stiffness = jacobian.TransposeThisAndMultiply(jacobian);
        Vector gradient = jacobian.TransposeThisAndMultiply(from.Errors.PointwiseMultiply(weights));
        return Steps
            .Select(step => Solve(stiffness, gradient, step.Damping) * (step.Share * BasePower / power))
            .Select(change => Evaluate(Moved(from.Values, free, change), power))
            .OrderBy(point => point.Norm)
            .First();
    }

    private Point Evaluate(double[] values, int power)
    {
        Vector errors = Errors(values);
        return new Point(values, errors, Norm(errors, power));
    }

    private Vector Errors(double[] values) => CreateVector.Dense(goal.Errors(values));

    /// <summary>Values with their errors, and the norm of those.</summary>
    private sealed record Point(double[] Values, Vector Errors, double Norm);
}
