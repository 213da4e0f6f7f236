using System.Numerics;
using MathNet.Numerics;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.LinearAlgebra.Double;

namespace FilterGen.Numerics;

/// <summary>What a fit must do at s = j Frequency: lie within Room of Value.</summary>
/// <param name="Frequency">In any unit.</param>
/// <param name="Value">The aim.</param>
/// <param name="Room">The error that is allowed.</param>
/// <param name="IsLimit">Whether it only bounds the fit, which gains nothing by coming nearer.</param>
internal readonly record struct FitPoint(double Frequency, Complex Value, double Room, bool IsLimit = false);

/// <summary>
/// Fits a stable rational function f to points (Gustavsen, "Improving the pole relocating properties of vector
/// fitting"). With the present poles, sigma and sigma f are both linear in their residues; the zeros of sigma are the
/// next poles. Lawson's weights then lead from least squares towards the least greatest error.
/// </summary>
internal sealed class VectorFit(ImmutableArray<FitPoint> points)
{
    /// <summary>Enough for the poles to settle, which shows about how good an order can be.</summary>
    public const int Glance = 5;

    public const int Thorough = 40;

    // Weights seldom shrink the greatest error by more than this.
    private const double MaxGain = 6;
    private const double MinWeight = 1e-3;
    private const double LimitWeight = 0.1;

    private readonly int _rows = ((2 * points.Length) + 4) & ~3;

    /// <returns>The best fit that was seen, and the greatest share of any point's room that it takes.</returns>
    public (PartialFractions Function, double Usage) Fit(int order, int rounds)
    {
        double[] weights = [.. points.Select(point => point.IsLimit ? LimitWeight : 1)];
        Complex[] poles = FirstPoles(order);
        (PartialFractions Function, double Usage) best = (new(0, []), double.PositiveInfinity);
        for (int round = 1; round <= rounds && (round <= 2 * Glance || best.Usage < MaxGain); round++)
        {
            poles = order == 0 ? [] : Relocated(poles, weights) ?? poles;
            if (round >= Glance)
            {
                PartialFractions function = Residues(poles, weights);
                double[] errors =
                [
                    .. points.Select(point =>
                        (function.At(new(0, point.Frequency)) - point.Value).Magnitude / point.Room
                    ),
                ];

                // A limit is kept or broken, so one that is kept must not hide what the other points gain.
                double worst = errors.Where((error, i) => !points[i].IsLimit || error > 1).Max(),
                    aim = Math.Max(errors.Where((_, i) => !points[i].IsLimit).Max(), 1e-300);
                best = worst < best.Usage && !errors.Any(double.IsNaN) ? (function, worst) : best;
                weights =
                [
                    .. weights.Select(
                        (weight, i) =>
                            weight
                            * Math.Sqrt(
                                points[i].IsLimit
                                    ? Math.Min(Math.Pow(errors[i] / 0.95, 4), 9) * Math.Min(1, 1 / aim)
                                    : errors[i] / aim
                            )
                    ),
                ];
                double heaviest = weights.Max();
                weights = [.. weights.Select(weight => Math.Max(weight / heaviest, MinWeight))];
            }
        }

        return best;
    }

    /// <summary>Damped pairs, which lie as densely as the points do.</summary>
    private Complex[] FirstPoles(int order)
    {
        double[] frequencies =
        [
            .. points.Where(point => !point.IsLimit && point.Frequency > 0).Select(point => point.Frequency),
        ];
        double At(double share) => frequencies[(int)(share * frequencies.Length)];
        return
        [
            .. Enumerable.Range(0, order / 2).Select(i => new Complex(-0.2, 1) * At((i + 0.5) / (order / 2))),
            .. order % 2 == 1 ? [-At(0.5)] : Array.Empty<Complex>(),
        ];
    }

    /// <summary>
    /// One for each real unknown, the constant last: its function at each point, times that point's factor, as real and
    /// imaginary rows.
    /// </summary>
    private IEnumerable<double[]> Columns(Complex[] poles, Complex[] factors)
    {
        foreach (Complex pole in poles)
        {
            Complex Fraction(int i, Complex p) => Aberth.Reciprocal(new Complex(0, points[i].Frequency) - p);
            yield return Column(i =>
                factors[i] * (Fraction(i, pole) + (pole.Imaginary == 0 ? 0 : Fraction(i, Complex.Conjugate(pole))))
            );
            if (pole.Imaginary != 0)
            {
                yield return Column(i =>
                    factors[i] * Complex.ImaginaryOne * (Fraction(i, pole) - Fraction(i, Complex.Conjugate(pole)))
                );
            }
        }

        yield return Column(i => factors[i]);
    }

    private double[] Column(Func<int, Complex> entry)
    {
        double[] column = new double[_rows];
        for (int i = 0; i < points.Length; i++)
        {
            Complex value = entry(i);
            (column[2 * i], column[(2 * i) + 1]) = (value.Real, value.Imaginary);
        }

        return column;
    }

    private Complex[] Scales(double[] weights) => [.. points.Select((point, i) => (Complex)(weights[i] / point.Room))];

    private PartialFractions Residues(Complex[] poles, double[] weights)
    {
        Complex[] scales = Scales(weights);
        double[] solution = LeastSquaresSolver.Solve(
            [.. Columns(poles, scales)],
            Column(i => scales[i] * points[i].Value)
        );
        int next = 0;
        return new(
            solution[^1],
            [.. poles.Select(pole => (pole, new Complex(solution[next++], pole.Imaginary == 0 ? 0 : solution[next++])))]
        );
    }

    /// <summary>Null where sigma gives none.</summary>
    private Complex[]? Relocated(Complex[] poles, double[] weights)
    {
        Complex[] scales = Scales(weights),
            aims = [.. scales.Select((scale, i) => -scale * points[i].Value)];
        double[][] sigma = [.. Columns(poles, aims)];

        // The last row holds the mean of sigma at 1, without which it would be 0.
        double[] target = new double[_rows];
        target[^1] = Math.Sqrt(aims.Sum(aim => aim.Magnitude * aim.Magnitude));
        foreach ((double[] column, double[] plain) in sigma.Zip(Columns(poles, [.. points.Select(_ => Complex.One)])))
        {
            column[^1] = target[^1] * Enumerable.Range(0, points.Length).Average(i => plain[2 * i]);
        }

        return ZerosOf(poles, LeastSquaresSolver.Solve([.. Columns(poles, scales), .. sigma], target)[sigma.Length..]);
    }

    /// <summary>
    /// The eigenvalues of A - b c / d for sigma as a state-space model, each mirrored into the left half plane.
    /// </summary>
    private static Complex[]? ZerosOf(Complex[] poles, double[] sigma)
    {
        var matrix = new DenseMatrix(sigma.Length - 1);
        double constant = Math.CopySign(Math.Max(Math.Abs(sigma[^1]), 1e-8), sigma[^1]);
        int row = 0;
        foreach (Complex pole in poles)
        {
            int size = pole.Imaginary == 0 ? 1 : 2;
            matrix.SetRow(row, [.. sigma[..^1].Select(residue => -size * residue / constant)]);
            matrix[row, row] += pole.Real;
            if (size == 2)
            {
                (matrix[row, row + 1], matrix[row + 1, row], matrix[row + 1, row + 1]) = (
                    matrix[row, row + 1] + pole.Imaginary,
                    -pole.Imaginary,
                    pole.Real
                );
            }

            row += size;
        }

        try
        {
            return !matrix.Values.All(double.IsFinite)
                ? null
                :
                [
                    .. matrix
                        .Evd(Symmetricity.Asymmetric)
                        .EigenValues.Where(zero => zero.Imaginary >= 0)
                        .Select(zero => new Complex(
                            -Math.Max(Math.Abs(zero.Real), 1e-30 + (1e-12 * zero.Imaginary)),
                            zero.Imaginary
                        ))
                        .OrderBy(zero => zero.Magnitude),
                ];
        }
        catch (NonConvergenceException)
        {
            return null;
        }
    }
}
