using FilterGen.Design.Digital;
using FilterGen.Numerics;

namespace FilterGen.Design.Taps;

/// <summary>A frequency, in cycles a sample, where the amplitude is to be Level + Sign * Slope * error.</summary>
internal readonly record struct Extremum(double Cycles, int Sign, double Level, double Slope)
{
    /// <summary>The error that an amplitude here amounts to; negative on the other side of the level.</summary>
    public double ErrorOf(double amplitude) => Sign * (amplitude - Level) / Slope;
}

/// <summary>
/// The one filter that errs equally, and in alternate directions, at one point more than it has free taps. No filter of
/// this length errs less at all of them. Its amplitude is a polynomial in cos(2 pi f), times cos(pi f) at an even
/// length.
/// </summary>
internal sealed class Reference
{
    private const int Refinements = 3;

    private readonly int _length;
    private readonly Barycentric _basis;
    private readonly double[] _values;

    public Reference(int length, ImmutableArray<Extremum> points)
    {
        (_length, Points) = (length, points);
        _basis = new Barycentric([.. points.Select(point => double.CosPi(2 * point.Cycles))]);
        (_values, Error) = Level([.. points.Select(point => point.Level)]);
    }

    /// <summary>Ascending.</summary>
    public ImmutableArray<Extremum> Points { get; }

    /// <summary>Negative where every sign is the wrong way round.</summary>
    public double Error { get; }

    public static int PointCount(int length) => ((length + 1) / 2) + 1;

    public double Amplitude(double cycles) => Amplitude(_values, cycles);

    /// <summary>
    /// Taps come from samples of the amplitude at equal steps. Those in a transition lose as many digits as the error
    /// is small, which would spoil every band, so what the taps still lack at the points is solved for again.
    /// </summary>
    public double[] Taps()
    {
        double[] taps = new double[_length];
        double[] cosines = [.. Enumerable.Range(0, 2 * _length).Select(i => double.CosPi((double)i / _length))];
        for (int turn = 0; turn < Refinements; turn++)
        {
            double[] lacking =
                turn == 0
                    ? _values
                    : Level([
                        .. Points.Select(p => p.Level + (p.Sign * p.Slope * Error) - Fir.Amplitude(taps, p.Cycles)),
                    ]).Values;
            double[] samples =
            [
                .. Enumerable
                    .Range(0, (_length + 1) / 2)
                    .Select(j => (j == 0 ? 1 : 2) * Amplitude(lacking, (double)j / _length) / _length),
            ];
            for (int k = 0; k < samples.Length; k++)
            {
                double sum = 0;
                for (
                    int j = 0, phase = 0, step = _length - 1 - (2 * k);
                    j < samples.Length;
                    j++, phase += phase + step < cosines.Length ? step : step - cosines.Length
                )
                {
                    sum += samples[j] * cosines[phase];
                }

                taps[_length - 1 - k] = taps[k] += sum;
            }
        }

        return taps;
    }

    private double Factor(double cycles) => _length % 2 == 0 ? double.CosPi(cycles) : 1;

    private double Amplitude(double[] values, double cycles) =>
        Factor(cycles) * _basis.Interpolate(values, double.CosPi(2 * cycles));

    /// <summary>The polynomial's values, and the error, that bring the amplitude to these levels.</summary>
    private (double[] Values, double Error) Level(double[] levels)
    {
        double[] steady = [.. Points.Select((point, i) => levels[i] / Factor(point.Cycles))],
            swing = [.. Points.Select(point => point.Sign * point.Slope / Factor(point.Cycles))];
        double error = -Sums.Dot(_basis.Weights, steady) / Sums.Dot(_basis.Weights, swing);
        return ([.. steady.Zip(swing, (level, unit) => level + (error * unit))], error);
    }
}
