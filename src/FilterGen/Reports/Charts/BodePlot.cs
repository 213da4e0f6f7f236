using System.Numerics;
using FilterGen.Design.Masks;
using FilterGen.Design.Responses;
using FilterGen.Numerics;

namespace FilterGen.Reports.Charts;

/// <summary>Magnitudes and phases of several traces, on axes that are chosen to show them.</summary>
internal sealed class BodePlot
{
    private const int EvenPoints = 400;
    private const int MaxGridPoints = 2500;
    private const double MaxDepthDb = 140;
    private const double MaxDegrees = 1080;

    // The axis leaves out the tip of a lossless resonance: it ends this far over the peak of a coarse sweep.
    private const double MaxResonanceDb = 12;
    private const int CoarsePoints = 100;

    private readonly FrequencyRange _range;
    private readonly double[] _hertz;
    private readonly Trace[] _traces;

    // Each trace's gain at each frequency.
    private readonly Complex[][] _gains;

    private BodePlot(FrequencyRange range, double[] hertz, Trace[] traces, Complex[][] gains)
    {
        _range = range;
        _hertz = hertz;
        _traces = traces;
        _gains = gains;
    }

    /// <summary>How many of the first traces the axes must hold: the reference if there is one, else all.</summary>
    private int FramedCount => _traces[0].IsReference ? 1 : _traces.Length;

    /// <summary>Evaluates the traces.</summary>
    /// <param name="range">What to show.</param>
    /// <param name="grid">Frequencies at which the traces turn.</param>
    /// <param name="traces">A reference, if there is one, comes first.</param>
    public static BodePlot Sample(FrequencyRange range, IEnumerable<double> grid, IReadOnlyList<Trace> traces)
    {
        double[] turns = [.. grid.Where(range.Contains).Order()];
        int stride = 1 + (turns.Length / MaxGridPoints);
        IEnumerable<double> thinned = turns.Where((_, i) => i % stride == 0);
        double[] hertz = [.. FrequencyGrid.Spread(range, EvenPoints).Union(thinned).Order()];
        return new(range, hertz, [.. traces], [.. traces.Select(trace => hertz.Select(trace.Gain).ToArray())]);
    }

    public Chart DrawMagnitude(string title)
    {
        double[][] levels = [.. _gains.Select(gains => gains.Select(Decibels).ToArray())];
        double[] coarse = FiniteOrZero(
            FrequencyGrid
                .Spread(_range, CoarsePoints)
                .SelectMany(hertz => _traces.Take(FramedCount).Select(trace => Decibels(trace.Gain(hertz))))
        );

        double peak = Math.Max(FiniteOrZero(levels.SelectMany(level => level)).Max(), coarse.Max());
        double top = Math.Min(peak, coarse.Max() + MaxResonanceDb);
        double bottom = Math.Max(coarse.Min(), top - MaxDepthDb);
        return Draw(title, bottom, top, levels);
    }

    /// <param name="delaySeconds">A plain delay to leave out.</param>
    public Chart DrawPhase(double delaySeconds = 0)
    {
        Complex Undelayed(Complex gain, int i) => gain * Sums.Turn(-_hertz[i] * delaySeconds);

        double[][] phases = [.. _gains.Select(gains => UnwrappedDegrees(gains.Select(Undelayed)).ToArray())];
        double[] framed = FiniteOrZero(phases.Take(FramedCount).SelectMany(phase => phase));
        return Draw("degrees", Math.Max(framed.Min(), -MaxDegrees), Math.Min(framed.Max(), MaxDegrees), phases);
    }

    /// <summary>Each trace over the reference, in gain and in phase.</summary>
    public IEnumerable<Plot> DrawErrors(double limitDb, string caption)
    {
        double limitDegrees = Deviation.Allowed(limitDb).Degrees;
        return
        [
            new(DrawRatios("dB", limitDb, Decibels), $"{caption}, in gain."),
            new(DrawRatios("degrees", limitDegrees, Degrees), $"{caption}, in phase."),
        ];
    }

    private static double Decibels(Complex gain) => 20 * Math.Log10(gain.Magnitude);

    private static double Degrees(Complex gain) => double.RadiansToDegrees(gain.Phase);

    private static double[] FiniteOrZero(IEnumerable<double> values) =>
        [.. values.Where(double.IsFinite).DefaultIfEmpty(0)];

    /// <summary>The phase without jumps of a whole turn; NaN where a gain has no phase.</summary>
    private static IEnumerable<double> UnwrappedDegrees(IEnumerable<Complex> gains)
    {
        double phase = 0;
        foreach (Complex gain in gains)
        {
            if (!Complex.IsFinite(gain) || gain == 0)
            {
                yield return double.NaN;
                continue;
            }

            // A jump of half a turn, as at a lossless resonance, could go either way. It is taken across the passive
            // range: upwards from a negative phase, and else downwards.
            double step = Math.IEEERemainder(Degrees(gain) - phase, 360);
            if (Math.Abs(step) >= 180 - 1e-6)
            {
                step = phase < -1 ? 180 : -180;
            }

            phase += step;
            yield return phase;
        }
    }

    private Chart DrawRatios(string title, double limit, Func<Complex, double> measure)
    {
        double[] Ratios(Complex[] gains) => [.. gains.Zip(_gains[0], (gain, exact) => measure(gain / exact))];

        return Draw(title, -limit, limit, [.. _gains.Select(Ratios)]);
    }

    private Chart Draw(string title, double bottom, double top, double[][] values)
    {
        double margin = top - bottom > 1e-9 ? (top - bottom) / 20 : 1;
        Chart chart = Chart.OverFrequency(_range, title, bottom - margin, top + margin);
        int coloursUsed = 0;
        foreach ((Trace trace, double[] curve) in _traces.Zip(values))
        {
            if (trace.IsReference)
            {
                chart.Draw(trace.Name, Chart.DesignColour, Chart.DesignThickness, _hertz.Zip(curve));
            }
            else
            {
                chart.Draw(trace.Name, Chart.Colour(coloursUsed), Chart.RealisationThickness, _hertz.Zip(curve));
                coloursUsed++;
            }
        }

        return chart;
    }
}
