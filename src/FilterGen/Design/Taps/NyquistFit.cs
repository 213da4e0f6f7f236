using FilterGen.Design.Masks;
using FilterGen.Design.Responses;
using FilterGen.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace FilterGen.Design.Taps;

/// <summary>
/// Fits the free taps of a Nyquist filter by weighted least squares on a grid. With taps held at zero, the best
/// filter's error need not alternate, so the Remez exchange does not apply. Lawson's method comes near that filter
/// instead: it multiplies each weight by the error there, and fits again.
/// </summary>
internal sealed class NyquistFit
{
    /// <summary>The work grows with the cube of the length.</summary>
    public const int MaxTaps = 511;

    // This share of the diagonal keeps the normal equations regular.
    private const double DiagonalLoad = 1e-13;

    // No weight falls under this share of its first value, so that an error that returns is still noticed.
    private const double MinWeightShare = 1e-4;

    private readonly Point[] _points;

    // How far each free tap is from the centre.
    private readonly int[] _lags;

    // For each point, cos(2 pi f lag) at every lag up to the length.
    private readonly double[][] _cosines;

    private readonly int _length;
    private readonly double _centreTap;

    private NyquistFit(int length, int factor, double centreTap, Point[] points)
    {
        _length = length;
        _centreTap = centreTap;
        _points = points;
        _lags = [.. Enumerable.Range(1, length / 2).Where(lag => lag % factor != 0)];
        _cosines = [.. points.Select(point => Cosines(point.Cycles, Sums.Padded(length)))];
    }

    /// <summary>The taps with the least peak error among so many fits. The first is plain least squares.</summary>
    public static double[] Run(int length, NyquistScheme nyquist, int fits)
    {
        Point[] points = [.. nyquist.Scheme.Bands.SelectMany(band => PointsOf(band, length))];
        return new NyquistFit(length, nyquist.Factor, nyquist.CentreTap, points).Run(fits);
    }

    /// <summary>The same for a low-pass whose limits are given on a grid. Its transition is left free.</summary>
    public static double[] Run(int length, int factor, IEnumerable<Corridor> grid, int fits)
    {
        Point[] points =
        [
            .. grid.Where(point => !point.IsFree)
                .Select(point => new Point(point.Cycles, point.Upper.Desired, point.Deviation, Span: 1)),
        ];
        return new NyquistFit(length, factor, 1.0 / factor, points).Run(fits);
    }

    private static IEnumerable<Point> PointsOf(ToleranceBand band, int length)
    {
        double[] grid = new FrequencyRange(band.Low, band.High).PointsOf(
            FrequencyGrid.ForTaps(length / 2, sampleRate: 1, [band.Low, band.High])
        );
        double Span(int i) => grid[Math.Min(i + 1, grid.Length - 1)] - grid[Math.Max(i - 1, 0)];
        return grid.Select((cycles, i) => new Point(cycles, band.Gain, band.Deviation, Span(i)));
    }

    private static double[] Cosines(double cycles, int count) =>
        [.. Enumerable.Range(0, count).Select(lag => double.CosPi(2 * cycles * lag))];

    private double[] Run(int fits)
    {
        // The amplitude is the sum of series[lag] cos(2 pi f lag).
        double[] series = new double[(_length / 2) + 1];
        series[0] = _centreTap;
        double[] weights = [.. _points.Select(point => point.Span)];
        double[] errors = Errors(series);
        (double[] Series, double Error) best = ([.. series], double.PositiveInfinity);
        for (int fit = 0; fit < fits; fit++)
        {
            Correct(series, errors, weights);
            errors = Errors(series);
            double peak = errors.Max(Math.Abs);
            if (peak < best.Error)
            {
                best = ([.. series], peak);
            }

            Reweight(weights, errors);
        }

        IEnumerable<double> side = best.Series.Skip(1).Select(coefficient => coefficient / 2);
        return [.. side.Reverse(), _centreTap, .. side];
    }

    /// <summary>What the amplitude lacks at each point, in deviations.</summary>
    private double[] Errors(double[] series) =>
        [.. _points.Select((point, i) => (point.Gain - Sums.Dot(series, _cosines[i])) / point.Deviation)];

    /// <summary>Solving for a correction lets each fit mend the rounding of the one before.</summary>
    private void Correct(double[] series, double[] errors, double[] weights)
    {
        double[] moments = new double[_cosines[0].Length];
        double[] lacks = new double[moments.Length];
        for (int i = 0; i < _points.Length; i++)
        {
            double deviation = _points[i].Deviation;
            Sums.AddScaled(moments, _cosines[i], weights[i] / (deviation * deviation));
            Sums.AddScaled(lacks, _cosines[i], weights[i] * errors[i] / deviation);
        }

        // The product of two cosines is the mean of those at the sum and at the difference of their lags.
        double Entry(int row, int column)
        {
            double load = row == column ? DiagonalLoad * moments[0] : 0;
            return load + ((moments[_lags[row] + _lags[column]] + moments[Math.Abs(_lags[row] - _lags[column])]) / 2);
        }

        Matrix<double> normal = CreateMatrix.Dense(_lags.Length, _lags.Length, Entry);
        Vector<double> correction = normal.Solve(CreateVector.Dense(_lags.Length, row => lacks[_lags[row]]));
        for (int row = 0; row < _lags.Length; row++)
        {
            series[_lags[row]] += correction[row];
        }
    }

    private void Reweight(double[] weights, double[] errors)
    {
        double meanError = weights.Zip(errors, (weight, error) => weight * Math.Abs(error)).Sum() / weights.Sum();
        for (int i = 0; i < weights.Length; i++)
        {
            weights[i] = Math.Max(weights[i] * Math.Abs(errors[i]) / meanError, MinWeightShare * _points[i].Span);
        }
    }

    /// <summary>A point of the grid, which stands for a Span of frequencies.</summary>
    private readonly record struct Point(double Cycles, double Gain, double Deviation, double Span);
}
