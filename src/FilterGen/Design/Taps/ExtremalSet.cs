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
/// Q P, as <see cref="TapForm"/> defines those.
/// </summary>
internal sealed class ExtremalSet
{
    private const int TapPasses = 3;

    private readonly Barycentric _basis;

    // P is held as its values at the extremal frequencies.
    private readonly double[] _values;

    private ExtremalSet(TapForm form, ImmutableArray<Extremum> points, Barycentric basis, double[] values, double error)
    {
        Form = form;
        Points = points;
        LevelledError = error;
        _basis = basis;
        _values = values;
    }

    public TapForm Form { get; }

    /// <summary>The number of taps.</summary>
    public int Length => Form.Length;

    /// <summary>The extremal frequencies, ascending.</summary>
    public ImmutableArray<Extremum> Points { get; }

    /// <summary>
    /// The weighted error at each of the points. No filter of this length errs less at all of them. It is negative
    /// where every sign is the wrong way round, or where too many points lie in gaps.
    /// </summary>
    public double LevelledError { get; }

    public static int PointCount(TapForm form) => form.FreeTaps + 1;

    public static ExtremalSet Fit(TapForm form, ImmutableArray<Extremum> points)
    {
        var basis = new Barycentric([.. points.Select(point => double.CosPi(2 * point.Cycles))]);
        (double[] values, double error) = Solve(form, points, basis, [.. points.Select(point => point.Desired)]);
        return new ExtremalSet(form, points, basis, values, error);
    }

    /// <summary>The amplitude, in the terms of the limits.</summary>
    public double Amplitude(double cycles) => Form.RelativeQ(cycles) * P(_values, cycles);

    /// <summary>
    /// Finds the taps by frequency sampling. Samples in a transition lose as many digits as the error is small, which
    /// would spoil every band, so iterative refinement solves again for what the taps still lack at the points.
    /// </summary>
    public double[] ComputeTaps()
    {
        double[] taps = new double[Length];
        Func<double, double> wave = Form.Symmetry > 0 ? double.CosPi : double.SinPi;
        double[] period = [.. Enumerable.Range(0, 2 * Length).Select(i => wave((double)i / Length))];
        AddInverseDft(_values, period, taps);
        for (int pass = 1; pass < TapPasses; pass++)
        {
            double[] residuals =
            [
                .. Points.Select(point =>
                    point.AmplitudeFor(LevelledError) - Form.RelativeAmplitude(taps, point.Cycles)
                ),
            ];
            AddInverseDft(Solve(Form, Points, _basis, residuals).Values, period, taps);
        }

        return taps;
    }

    /// <summary>
    /// Solves Q P = desired + Sign * Deviation * error at the points, for the values of P and for the error. The error
    /// is the one that cancels the highest term of the interpolating polynomial.
    /// </summary>
    private static (double[] Values, double Error) Solve(
        TapForm form,
        ImmutableArray<Extremum> points,
        Barycentric basis,
        double[] desired
    )
    {
        double[] withoutError = [.. points.Select((point, i) => desired[i] / form.RelativeQ(point.Cycles))];
        double[] perError = [.. points.Select(point => point.Sign * point.Deviation / form.RelativeQ(point.Cycles))];
        double error = -Sums.Dot(basis.Weights, withoutError) / Sums.Dot(basis.Weights, perError);
        double[] values = [.. withoutError.Zip(perError, (value, unit) => value + (error * unit))];
        return (values, error);
    }

    private double P(double[] values, double cycles) => _basis.Interpolate(values, double.CosPi(2 * cycles));

    /// <summary>
    /// Adds h[k] = (1/N) sum over j of A(j/N) cos(pi j (N - 1 - 2k) / N) to the N taps, with sin in place of cos
    /// where they are antisymmetric. Every term but those at the ends of the axis stands for two.
    /// </summary>
    /// <param name="values">The values of P that give A.</param>
    /// <param name="period">That function of pi i / N over a whole period.</param>
    /// <param name="taps">The taps to add to.</param>
    private void AddInverseDft(double[] values, double[] period, double[] taps)
    {
        double[] samples = new double[(Length / 2) + 1];
        for (int j = 0; j < samples.Length; j++)
        {
            int multiplicity = j == 0 || 2 * j == Length ? 1 : 2;
            double cycles = (double)j / Length;
            samples[j] = multiplicity * (Form.Q(cycles) * P(values, cycles)) / Length;
        }

        for (int k = 0; k < Form.FreeTaps; k++)
        {
            int step = Length - 1 - (2 * k);
            int phase = 0;
            double sum = 0;
            foreach (double sample in samples)
            {
                sum += sample * period[phase];
                phase += step;
                if (phase >= period.Length)
                {
                    phase -= period.Length;
                }
            }

            taps[k] += sum;
            taps[Length - 1 - k] = Form.Symmetry * taps[k];
        }
    }
}
