using FilterGen.Design.Digital;
using FilterGen.Numerics;

namespace FilterGen.Design.Taps;

/// <summary>
/// An extremal frequency, in cycles a sample. The amplitude there is to be Desired + Sign * Deviation * error.
/// </summary>
internal readonly record struct Extremum(double Cycles, int Sign, double Desired, double Deviation)
{
    /// <summary>The weighted error of an amplitude here; negative where it errs against the sign.</summary>
    public double ErrorOf(double amplitude) => Sign * (amplitude - Desired) / Deviation;

    /// <summary>The inverse of <see cref="ErrorOf"/>.</summary>
    public double AmplitudeFor(double error) => Desired + (Sign * Deviation * error);
}

/// <summary>
/// The extremal frequencies of one step of the Remez exchange, with the one filter whose weighted error has equal size
/// and alternating sign at them. There is one frequency more than the filter has free taps. Its amplitude is
/// A(f) = Q(f) P(cos 2 pi f), where P is a polynomial, and Q is cos(pi f) at an even length and 1 at an odd one.
/// </summary>
internal sealed class ExtremalSet
{
    private const int TapPasses = 3;

    private readonly Barycentric _basis;

    // P is held as its values at the extremal frequencies.
    private readonly double[] _values;

    private ExtremalSet(int length, ImmutableArray<Extremum> points, Barycentric basis, double[] values, double error)
    {
        Length = length;
        Points = points;
        LevelledError = error;
        _basis = basis;
        _values = values;
    }

    /// <summary>The number of taps.</summary>
    public int Length { get; }

    /// <summary>The extremal frequencies, ascending.</summary>
    public ImmutableArray<Extremum> Points { get; }

    /// <summary>
    /// The weighted error at each of the points. No filter of this length errs less at all of them. It is negative
    /// where every sign is the wrong way round.
    /// </summary>
    public double LevelledError { get; }

    public static int PointCount(int length) => ((length + 1) / 2) + 1;

    public static ExtremalSet Fit(int length, ImmutableArray<Extremum> points)
    {
        var basis = new Barycentric([.. points.Select(point => double.CosPi(2 * point.Cycles))]);
        (double[] values, double error) = Solve(length, points, basis, [.. points.Select(point => point.Desired)]);
        return new ExtremalSet(length, points, basis, values, error);
    }

    public double Amplitude(double cycles) => Amplitude(_values, cycles);

    /// <summary>
    /// Finds the taps by frequency sampling. Samples in a transition lose as many digits as the error is small, which
    /// would spoil every band, so iterative refinement solves again for what the taps still lack at the points.
    /// </summary>
    public double[] ComputeTaps()
    {
        double[] taps = new double[Length];
        double[] cosines = [.. Enumerable.Range(0, 2 * Length).Select(i => double.CosPi((double)i / Length))];
        AddInverseDft(_values, cosines, taps);
        for (int pass = 1; pass < TapPasses; pass++)
        {
            double[] residuals =
            [
                .. Points.Select(point => point.AmplitudeFor(LevelledError) - Fir.Amplitude(taps, point.Cycles)),
            ];
            AddInverseDft(Solve(Length, Points, _basis, residuals).Values, cosines, taps);
        }

        return taps;
    }

    private static double Q(int length, double cycles) => length % 2 == 0 ? double.CosPi(cycles) : 1;

    /// <summary>
    /// Solves Q P = desired + Sign * Deviation * error at the points, for the values of P and for the error. The error
    /// is the one that cancels the highest term of the interpolating polynomial.
    /// </summary>
    private static (double[] Values, double Error) Solve(
        int length,
        ImmutableArray<Extremum> points,
        Barycentric basis,
        double[] desired
    )
    {
        double[] withoutError = [.. points.Select((point, i) => desired[i] / Q(length, point.Cycles))];
        double[] perError = [.. points.Select(point => point.Sign * point.Deviation / Q(length, point.Cycles))];
        double error = -Sums.Dot(basis.Weights, withoutError) / Sums.Dot(basis.Weights, perError);
        double[] values = [.. withoutError.Zip(perError, (value, unit) => value + (error * unit))];
        return (values, error);
    }

    private double Amplitude(double[] values, double cycles) =>
        Q(Length, cycles) * _basis.Interpolate(values, double.CosPi(2 * cycles));

    /// <summary>
    /// Adds h[k] = (1/N) sum over j of A(j/N) cos(pi j (N - 1 - 2k) / N) to the N taps. Every term but the first
    /// stands for two.
    /// </summary>
    /// <param name="values">The values of P that give A.</param>
    /// <param name="cosines">cos(pi i / N) over a whole period.</param>
    /// <param name="taps">The taps to add to.</param>
    private void AddInverseDft(double[] values, double[] cosines, double[] taps)
    {
        double[] samples = new double[(Length + 1) / 2];
        for (int j = 0; j < samples.Length; j++)
        {
            int multiplicity = j == 0 ? 1 : 2;
            samples[j] = multiplicity * Amplitude(values, (double)j / Length) / Length;
        }

        for (int k = 0; k < samples.Length; k++)
        {
            int step = Length - 1 - (2 * k);
            int phase = 0;
            double sum = 0;
            foreach (double sample in samples)
            {
                sum += sample * cosines[phase];
                phase += step;
                if (phase >= cosines.Length)
                {
                    phase -= cosines.Length;
                }
            }

            taps[k] += sum;
            taps[Length - 1 - k] = taps[k];
        }
    }
}
