using FilterGen.Design.Masks;
using FilterGen.Design.Responses;
using FilterGen.Numerics;

namespace FilterGen.Design.Rational;

/// <summary>
/// Moves <see cref="FreeFactors"/> until their gain follows a smooth curve. Levenberg-Marquardt steps lower a weighted
/// sum of squared errors, and Lawson's reweighting turns that into the least worst error. Errors are in nepers, and are
/// zero at an anchor frequency.
/// </summary>
internal sealed class FactorFitter
{
    private const int BandPoints = 113;
    private const int TopPoints = 11;
    private const int CheckPoints = 901;
    private const int MaxSteps = 60;
    private const int MaxTriesOfStep = 12;
    private const double FirstDamping = 1e-3;
    private const double MinDamping = 1e-15;

    // A root nearer the unit circle would ring, need long coefficients, and could hide between the points.
    private const double MaxRadius = 0.98;

    // Above the band, an error of this size counts as much as the goal does inside it.
    private const double TopErrorDb = 2;

    // The weights change once a step leaves more than this share of the sum.
    private const double SettledShare = 0.98;

    // A fit is given up if a step leaves this share of the sum, with its error this many times the goal.
    private const double StalledShare = 0.999;
    private const double HopelessRatio = 4;

    // Keeps a point from losing all its weight while the error happens to cross zero there.
    private const double MinWeightFactor = 0.05;

    private readonly Sample _anchor;
    private readonly Sample[] _samples;
    private readonly Sample[] _checks;
    private readonly double _goal;

    /// <param name="logTarget">The curve's logarithm, against cycles a sample.</param>
    /// <param name="anchorCycles">Where the gain is exact.</param>
    /// <param name="goalDb">The error that is wanted.</param>
    public FactorFitter(Func<double, double> logTarget, double anchorCycles, double goalDb)
    {
        Sample At(double cycles) => new(Math.Pow(double.SinPi(cycles), 2), logTarget(cycles));

        var band = new FrequencyRange(0, AnalogCurve.BandEnd);
        IEnumerable<double> top = FrequencyGrid.Spread(new FrequencyRange(band.High, 0.5), TopPoints + 1).Skip(1);
        _anchor = At(anchorCycles);
        _samples = [.. FrequencyGrid.Spread(band, BandPoints).Concat(top).Select(At)];
        _checks = [.. FrequencyGrid.Spread(band, CheckPoints).Select(At)];
        _goal = goalDb / PoleZeroDesign.DecibelsPerNeper;
    }

    /// <summary>The best roots that were found from a start, and their worst error in the band.</summary>
    public (DigitalRoots Roots, double ErrorDb) Fit(DigitalRoots start)
    {
        FreeFactors factors = FreeFactors.From(start);
        if (factors.ParameterCount > 0)
        {
            factors = Improve(factors);
        }

        return (factors.FindRoots(), Errors(factors, _checks).Max(Math.Abs) * PoleZeroDesign.DecibelsPerNeper);
    }

    private static double WorstInBand(double[] errors) => errors.Take(BandPoints).Max(Math.Abs);

    private static double WeightedSum(double[] errors, double[] weights) =>
        errors.Zip(weights, (error, weight) => weight * error * error).Sum();

    private static bool IsWellInsideCircle(FreeFactors factors)
    {
        DigitalRoots roots = factors.FindRoots();
        return roots.Zeros.Concat(roots.Poles).All(root => root.Magnitude <= MaxRadius);
    }

    /// <summary>Lawson's rule: each weight in the band grows with its error. Their mean stays 1.</summary>
    private static void Reweigh(double[] weights, double[] errors)
    {
        double worst = WorstInBand(errors);
        for (int i = 0; i < BandPoints; i++)
        {
            weights[i] *= (Math.Abs(errors[i]) / worst) + MinWeightFactor;
        }

        double mean = weights.Take(BandPoints).Average();
        for (int i = 0; i < BandPoints; i++)
        {
            weights[i] /= mean;
        }
    }

    private FreeFactors Improve(FreeFactors start)
    {
        double topWeight = Math.Pow(Math.Min(_goal * PoleZeroDesign.DecibelsPerNeper / TopErrorDb, 1), 2);
        double[] weights = [.. Enumerable.Repeat(1.0, BandPoints), .. Enumerable.Repeat(topWeight, TopPoints)];
        var current = new Iterate(start, Errors(start, _samples), FirstDamping);
        Iterate best = current;
        for (int step = 0; step < MaxSteps && WorstInBand(current.Errors) > 0; step++)
        {
            double before = WeightedSum(current.Errors, weights);
            current = Descend(current, weights);
            double share = WeightedSum(current.Errors, weights) / before;
            double worst = WorstInBand(current.Errors);

            // An early iterate may be good in the band only because it still ignores what lies above.
            bool isLate = step >= MaxSteps / 2;
            if (!isLate || worst < WorstInBand(best.Errors))
            {
                best = current;
            }

            if (share > StalledShare && worst > HopelessRatio * _goal)
            {
                break;
            }

            if (worst > 0 && (isLate || share > SettledShare))
            {
                Reweigh(weights, current.Errors);
            }
        }

        return best.Factors;
    }

    /// <summary>One step that lowers the weighted sum, with as little damping as allows that; or no step.</summary>
    private Iterate Descend(Iterate current, double[] weights)
    {
        double sum = WeightedSum(current.Errors, weights);
        double[][] columns = WeightedSlopes(current.Factors, weights);
        double[] target = [.. current.Errors.Zip(weights, (error, weight) => -error * Math.Sqrt(weight))];
        double damping = current.Damping;
        for (int attempt = 0; attempt < MaxTriesOfStep; attempt++)
        {
            FreeFactors moved = current.Factors.Moved(DampedStep(columns, target, damping));
            double[] errors = Errors(moved, _samples);
            if (WeightedSum(errors, weights) < sum && IsWellInsideCircle(moved))
            {
                return new(moved, errors, Math.Max(damping / 5, MinDamping));
            }

            damping *= 4;
        }

        return current with
        {
            Damping = FirstDamping,
        };
    }

    /// <summary>The least-squares step, with a row for each parameter that holds it back. No part exceeds 1.</summary>
    private static double[] DampedStep(double[][] columns, double[] target, double damping)
    {
        double[] Extended(double[] values)
        {
            double[] extended = new double[Sums.Padded(values.Length + columns.Length)];
            values.CopyTo(extended, 0);
            return extended;
        }

        double[][] damped = [.. columns.Select(Extended)];
        for (int j = 0; j < damped.Length; j++)
        {
            damped[j][target.Length + j] = Math.Sqrt(damping);
        }

        double[] step = LeastSquaresSolver.Solve(damped, Extended(target));
        double longest = Math.Max(step.Max(Math.Abs), 1);
        return [.. step.Select(part => part / longest)];
    }

    /// <summary>For each parameter, the slopes of the weighted errors.</summary>
    private double[][] WeightedSlopes(FreeFactors factors, double[] weights)
    {
        double[] atAnchor = new double[factors.ParameterCount];
        double[] slopes = new double[atAnchor.Length];
        double[][] columns = [.. atAnchor.Select(_ => new double[_samples.Length])];
        factors.WriteSlopes(_anchor.SineSquared, atAnchor);
        for (int i = 0; i < _samples.Length; i++)
        {
            factors.WriteSlopes(_samples[i].SineSquared, slopes);
            double scale = Math.Sqrt(weights[i]);
            for (int j = 0; j < columns.Length; j++)
            {
                columns[j][i] = scale * (slopes[j] - atAnchor[j]);
            }
        }

        return columns;
    }

    private double[] Errors(FreeFactors factors, Sample[] samples)
    {
        double offset = factors.LogGain(_anchor.SineSquared) - _anchor.LogTarget;
        return Array.ConvertAll(samples, sample => factors.LogGain(sample.SineSquared) - sample.LogTarget - offset);
    }

    /// <summary>A frequency, as sin^2(pi f / fs), and the curve there.</summary>
    private readonly record struct Sample(double SineSquared, double LogTarget);

    /// <summary>Where the search stands, with the damping that its next step starts from.</summary>
    private sealed record Iterate(FreeFactors Factors, double[] Errors, double Damping);
}
