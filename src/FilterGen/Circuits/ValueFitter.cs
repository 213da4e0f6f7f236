using MathNet.Numerics.LinearAlgebra;
using Vector = MathNet.Numerics.LinearAlgebra.Vector<double>;

namespace FilterGen.Circuits;

/// <summary>Moves the free values of a ladder towards a goal. The unknowns are logarithms.</summary>
internal sealed class ValueFitter(ChainModel model, IValueGoal goal)
{
    private const double Difference = 1e-7;

    // What a change of value costs beside an error. It keeps the equations regular, and parts near their exact values.
    private const double Damping = 0.02;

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

    private readonly Lazy<Matrix<double>> _stiffness = new(() =>
    {
        Vector Signature(double[] values) => CreateVector.Dense(goal.Signature(values));
        Matrix<double> slopes = Slopes(Signature, [.. model.Values], [.. Enumerable.Range(0, model.Values.Length)]);
        return slopes.TransposeThisAndMultiply(slopes);
    });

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

        Matrix<double> stiffness = _stiffness.Value;
        Vector change = Solve(
            CreateMatrix.Dense(free.Length, free.Length, (i, j) => stiffness[free[i], free[j]]),
            CreateVector.Dense(free.Length, i => stiffness[free[i], part]),
            Damping
        );
        return Improve(Moved(pinned, free, change * Math.Log(value / values[part])), free, steps, power: 8);
    }

    /// <summary>Brings the worst error down, through ever higher powers of the errors.</summary>
    public double[] Tune(double[] values, int[] free)
    {
        double[] best = values;
        foreach (int power in new[] { 8, 32, 128 })
        {
            values = Improve(values, free, steps: 20, power);
            best = Usage(values) < Usage(best) ? values : best;
        }

        return best;
    }

    /// <summary>Lowers the sum of a power of the errors, by reweighted least squares.</summary>
    private double[] Improve(double[] values, int[] free, int steps, int power)
    {
        double Size(Vector errors) =>
            errors.InfinityNorm() is > 0 and < 1e30 and var worst ? worst * (errors / worst).Norm(power)
            : errors.InfinityNorm() == 0 ? 0
            : double.PositiveInfinity;
        Vector errors = Errors(values);
        for (; steps > 0 && free.Length > 0 && Size(errors) is > 0 and < double.PositiveInfinity; steps--)
        {
            Vector weights =
                (errors.PointwiseAbs() / errors.InfinityNorm()).PointwisePower((power / 2) - 1) + (0.2 / power);
            Matrix<double> slopes = Slopes(Errors, values, free).MapIndexed((row, _, slope) => slope * weights[row]),
                stiffness = slopes.TransposeThisAndMultiply(slopes);
            Vector force = slopes.TransposeThisAndMultiply(errors.PointwiseMultiply(weights));
            (double[] Values, Vector Errors) best = Steps
                .Select(step => Moved(values, free, Solve(stiffness, force, step.Damping) * (step.Share * 8 / power)))
                .Select(moved => (moved, Errors(moved)))
                .Prepend((values, errors))
                .MinBy(trial => double.MinNumber(Size(trial.Item2), double.PositiveInfinity));
            if (best.Values == values)
            {
                break;
            }

            (values, errors) = best;
        }

        return values;
    }

    private static Vector Solve(Matrix<double> stiffness, Vector force, double damping) =>
        (stiffness + CreateMatrix.DenseDiagonal(force.Count, damping + (1e-12 * stiffness.Trace()))).LU().Solve(-force);

    private static double[] Moved(double[] values, int[] free, Vector change)
    {
        double[] moved = [.. values];
        for (int i = 0; i < free.Length; i++)
        {
            moved[free[i]] *= double.IsFinite(change[i]) ? Math.Exp(Math.Clamp(change[i], -1, 1)) : 1;
        }

        return moved;
    }

    private static Matrix<double> Slopes(Func<double[], Vector> function, double[] values, int[] free)
    {
        Vector here = function(values);
        return CreateMatrix.DenseOfColumnVectors(
            free.Select(part =>
                (function([.. values.Select((value, i) => i == part ? value * (1 + Difference) : value)]) - here)
                / Difference
            )
        );
    }

    private Vector Errors(double[] values) => CreateVector.Dense(goal.Errors(values));
}
