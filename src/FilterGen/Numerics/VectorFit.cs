using System.Numerics;
using MathNet.Numerics;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.LinearAlgebra.Double;

namespace FilterGen.Numerics;

/// <summary>
/// Fits a stable rational function f to points (Gustavsen, "Improving the pole relocating properties of vector
/// fitting"). With the present poles, sigma and sigma f are both linear in their residues; the zeros of sigma are the
/// next poles. Lawson's weights then lead from least squares towards the least greatest error.
/// </summary>
internal sealed class VectorFit(ImmutableArray<FitPoint> points)
{
    /// <summary>Enough rounds for the poles to settle, which shows about how good an order can be.</summary>
    public const int QuickRounds = 5;

    /// <summary>Enough rounds for the weights to settle too.</summary>
    public const int ThoroughRounds = 40;

    // Weights seldom shrink the greatest error by more than this, so a fit that is further out is given up early.
    private const double MaxGainFromWeights = 6;
    private const int RoundsBeforeGivingUp = 2 * QuickRounds;

    private const double MinWeight = 1e-3;
    private const double FirstLimitWeight = 0.1;

    // A limit's weight grows steeply once the fit takes more than this share of its room, but only so fast.
    private const double LimitUsageAim = 0.95;
    private const double MaxLimitPressure = 9;

    private const double FirstDamping = 0.2;

    // These keep a divisor, or a pole's distance from the imaginary axis, away from zero.
    private const double MinUsage = 1e-300;
    private const double MinSigmaConstant = 1e-8;
    private const double MinDecay = 1e-30;
    private const double MinDamping = 1e-12;

    // Each point has a real and an imaginary row, and the last row fixes the scale of sigma.
    private readonly int _rows = Sums.Padded((2 * points.Length) + 1);

    /// <summary>Fits a function of one order, in at most so many rounds.</summary>
    /// <returns>The best fit seen, and its usage: the greatest share of any point's room that it takes.</returns>
    public (PartialFractions Function, double Usage) Fit(int order, int rounds)
    {
        double[] weights = [.. points.Select(point => point.IsLimit ? FirstLimitWeight : 1)];
        Complex[] poles = FirstPoles(order);
        (PartialFractions Function, double Usage) best = (new(0, []), double.PositiveInfinity);
        for (int round = 1; round <= rounds; round++)
        {
            if (round > RoundsBeforeGivingUp && best.Usage >= MaxGainFromWeights)
            {
                break;
            }

            if (order > 0)
            {
                poles = RelocatePoles(poles, weights) ?? poles;
            }

            if (round < QuickRounds)
            {
                continue;
            }

            PartialFractions function = FitResidues(poles, weights);
            double[] usages = [.. points.Select(point => Usage(function, point))];

            // A limit is kept or broken, so one that is kept must not hide what the other points gain.
            double worst = usages.Where((usage, i) => !points[i].IsLimit || usage > 1).Max();
            if (worst < best.Usage && !usages.Any(double.IsNaN))
            {
                best = (function, worst);
            }

            weights = Reweight(weights, usages);
        }

        return best;
    }

    private static double Usage(PartialFractions function, FitPoint point) =>
        (function.At(new Complex(0, point.Frequency)) - point.Value).Magnitude / point.Room;

    /// <summary>Damped pairs, which lie as densely as the points do, and one real pole if the order is odd.</summary>
    private Complex[] FirstPoles(int order)
    {
        double[] frequencies =
        [
            .. points.Where(point => !point.IsLimit && point.Frequency > 0).Select(point => point.Frequency),
        ];
        double Quantile(double share) => frequencies[(int)(share * frequencies.Length)];

        int pairs = order / 2;
        List<Complex> poles = [];
        for (int i = 0; i < pairs; i++)
        {
            poles.Add(new Complex(-FirstDamping, 1) * Quantile((i + 0.5) / pairs));
        }

        if (order % 2 == 1)
        {
            poles.Add(-Quantile(0.5));
        }

        return [.. poles];
    }

    /// <summary>Lawson's step, which shifts weight to the points where the error is greatest.</summary>
    private double[] Reweight(double[] weights, double[] usages)
    {
        double worstAim = Math.Max(usages.Where((_, i) => !points[i].IsLimit).Max(), MinUsage);
        double SquaredGrowth(int i)
        {
            if (!points[i].IsLimit)
            {
                return usages[i] / worstAim;
            }

            double pressure = Math.Min(Math.Pow(usages[i] / LimitUsageAim, 4), MaxLimitPressure);
            return pressure * Math.Min(1, 1 / worstAim);
        }

        double[] grown = [.. weights.Select((weight, i) => weight * Math.Sqrt(SquaredGrowth(i)))];
        double heaviest = grown.Max();
        return [.. grown.Select(weight => Math.Max(weight / heaviest, MinWeight))];
    }

    private PartialFractions FitResidues(Complex[] poles, double[] weights)
    {
        Complex[] scales = RowScales(weights);
        double[][] columns = [.. BasisColumns(poles, scales)];
        double[] target = Column(i => scales[i] * points[i].Value);
        var unknowns = new Queue<double>(LeastSquaresSolver.Solve(columns, target));

        List<(Complex Pole, Complex Residue)> terms = [];
        foreach (Complex pole in poles)
        {
            double real = unknowns.Dequeue();
            double imaginary = pole.Imaginary == 0 ? 0 : unknowns.Dequeue();
            terms.Add((pole, new Complex(real, imaginary)));
        }

        double constant = unknowns.Dequeue();
        return new(constant, [.. terms]);
    }

    /// <summary>
    /// Solves (sigma f) - Value sigma = 0 by least squares, and returns the zeros of sigma, or null if they cannot be
    /// found.
    /// </summary>
    private Complex[]? RelocatePoles(Complex[] poles, double[] weights)
    {
        Complex[] scales = RowScales(weights);
        Complex[] scaledValues = [.. scales.Select((scale, i) => -scale * points[i].Value)];
        double[][] productColumns = [.. BasisColumns(poles, scales)];
        double[][] sigmaColumns = [.. BasisColumns(poles, scaledValues)];

        // The last row holds the mean real part of sigma at 1, without which sigma would be 0.
        double rowWeight = Math.Sqrt(scaledValues.Sum(value => value.Magnitude * value.Magnitude));
        double[] target = new double[_rows];
        target[^1] = rowWeight;
        Complex[] ones = [.. points.Select(_ => Complex.One)];
        foreach ((double[] column, double[] unscaled) in sigmaColumns.Zip(BasisColumns(poles, ones)))
        {
            double meanRealPart = Enumerable.Range(0, points.Length).Average(i => unscaled[2 * i]);
            column[^1] = rowWeight * meanRealPart;
        }

        double[] unknowns = LeastSquaresSolver.Solve([.. productColumns, .. sigmaColumns], target);
        return StableZeros(poles, sigma: unknowns[productColumns.Length..]);
    }

    private Complex[] RowScales(double[] weights) =>
        [.. points.Select((point, i) => (Complex)(weights[i] / point.Room))];

    /// <summary>
    /// A column for each real unknown: the residue of a real pole, the two parts of a pair's residue, and last the
    /// constant. It holds that unknown's basis function at each point, times the point's factor.
    /// </summary>
    private IEnumerable<double[]> BasisColumns(Complex[] poles, Complex[] factors)
    {
        Complex Fraction(int i, Complex pole) => Aberth.Reciprocal(new Complex(0, points[i].Frequency) - pole);

        foreach (Complex pole in poles)
        {
            if (pole.Imaginary == 0)
            {
                yield return Column(i => factors[i] * Fraction(i, pole));
            }
            else
            {
                Complex conjugate = Complex.Conjugate(pole);
                yield return Column(i => factors[i] * (Fraction(i, pole) + Fraction(i, conjugate)));
                yield return Column(i =>
                    factors[i] * Complex.ImaginaryOne * (Fraction(i, pole) - Fraction(i, conjugate))
                );
            }
        }

        yield return Column(i => factors[i]);
    }

    /// <summary>Lays out a complex entry for each point as a real and an imaginary row.</summary>
    private double[] Column(Func<int, Complex> entry)
    {
        double[] column = new double[_rows];
        for (int i = 0; i < points.Length; i++)
        {
            Complex value = entry(i);
            column[2 * i] = value.Real;
            column[(2 * i) + 1] = value.Imaginary;
        }

        return column;
    }

    /// <summary>The zeros of sigma, one of each pair, mirrored into the left half plane. Null means failure.</summary>
    private static Complex[]? StableZeros(Complex[] poles, double[] sigma)
    {
        DenseMatrix matrix = InverseStateMatrix(poles, sigma);
        if (!matrix.Values.All(double.IsFinite))
        {
            return null;
        }

        try
        {
            IEnumerable<Complex> zeros = matrix.Evd(Symmetricity.Asymmetric).EigenValues;
            return [.. zeros.Where(zero => zero.Imaginary >= 0).Select(Stabilise).OrderBy(zero => zero.Magnitude)];
        }
        catch (NonConvergenceException)
        {
            return null;
        }
    }

    private static Complex Stabilise(Complex pole)
    {
        double decay = Math.Max(Math.Abs(pole.Real), MinDecay + (MinDamping * pole.Imaginary));
        return new(-decay, pole.Imaginary);
    }

    /// <summary>
    /// A - b c / d for sigma as a state-space model, whose eigenvalues are the zeros of sigma. A real pole has b = 1.
    /// A pair x + jy has the block [x y; -y x] in A, and b = [2; 0]. The residues are c, and the constant is d.
    /// </summary>
    private static DenseMatrix InverseStateMatrix(Complex[] poles, double[] sigma)
    {
        double[] c = sigma[..^1];
        double d = Math.CopySign(Math.Max(Math.Abs(sigma[^1]), MinSigmaConstant), sigma[^1]);
        var matrix = new DenseMatrix(c.Length);
        int row = 0;
        foreach (Complex pole in poles)
        {
            bool isPair = pole.Imaginary != 0;
            double b = isPair ? 2 : 1;
            matrix.SetRow(row, [.. c.Select(residue => -b * residue / d)]);
            matrix[row, row] += pole.Real;
            if (isPair)
            {
                matrix[row, row + 1] += pole.Imaginary;
                matrix[row + 1, row] = -pole.Imaginary;
                matrix[row + 1, row + 1] = pole.Real;
            }

            row += isPair ? 2 : 1;
        }

        return matrix;
    }
}
