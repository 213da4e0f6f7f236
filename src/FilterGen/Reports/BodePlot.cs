using System.Numerics;
using FilterGen.Design.Masks;
using FilterGen.Design.Responses;
using FilterGen.Numerics;

namespace FilterGen.Reports;

/// <summary>A complex gain by frequency. A reference is drawn wide and grey, under the others.</summary>
internal sealed record Trace(string Name, Func<double, Complex> Gain, bool IsReference = false);

/// <summary>Magnitudes and phases of several traces, on axes that are chosen to show them.</summary>
internal sealed class BodePlot
{
    private const int EvenPoints = 400;
    private const int MaxPoints = 2500;
    private const double DeepestDb = 140;
    private const double MaxDegrees = 1080;

    private readonly FrequencyRange _range;
    private readonly double[] _hertz;
    private readonly (Trace Trace, Complex[] Gains)[] _curves;

    /// <param name="range">What to show.</param>
    /// <param name="grid">Frequencies at which the traces turn.</param>
    /// <param name="traces">A reference, if there is one, comes first.</param>
    public BodePlot(FrequencyRange range, IEnumerable<double> grid, IEnumerable<Trace> traces)
    {
        double[] turns = [.. grid.Where(range.Contains).Order()];
        (_range, _hertz) = (
            range,
            [
                .. FrequencyGrid
                    .Spread(range, EvenPoints)
                    .Union(turns.Where((_, i) => i % (1 + (turns.Length / MaxPoints)) == 0))
                    .Order(),
            ]
        );
        _curves = [.. traces.Select(trace => (trace, _hertz.Select(trace.Gain).ToArray()))];
    }

    public Chart Magnitude(string title)
    {
        double[][] levels = [.. _curves.Select(curve => curve.Gains.Select(Decibels).ToArray())];

        // The top leaves out the tip of a lossless resonance.
        double[] shown =
        [
            .. FrequencyGrid
                .Spread(_range, EvenPoints / 4)
                .SelectMany(hertz => Leading.Select(trace => Decibels(trace.Gain(hertz))))
                .Where(double.IsFinite)
                .DefaultIfEmpty(0),
        ];
        double top = Math.Min(
            Math.Max(levels.SelectMany(level => level).Where(double.IsFinite).DefaultIfEmpty(0).Max(), shown.Max()),
            shown.Max() + 12
        );
        return Draw(title, Math.Max(shown.Min(), top - DeepestDb), top, levels);
    }

    /// <param name="delaySeconds">A plain delay to leave out.</param>
    public Chart Phase(double delaySeconds = 0)
    {
        double[][] phases =
        [
            .. _curves.Select(curve =>
                Unwrapped(curve.Gains.Select((gain, i) => gain * Sums.Turn(-_hertz[i] * delaySeconds)))
            ),
        ];
        double[] shown =
        [
            .. phases.Take(Leading.Count()).SelectMany(phase => phase).Where(double.IsFinite).DefaultIfEmpty(0),
        ];
        return Draw("degrees", Math.Max(shown.Min(), -MaxDegrees), Math.Min(shown.Max(), MaxDegrees), phases);
    }

    /// <summary>Each other trace over the reference, in gain and in phase.</summary>
    public IEnumerable<(Chart Chart, string Caption)> Errors(double limitDb, string caption)
    {
        Chart Of(string title, double limit, Func<Complex, double> part) =>
            Draw(
                title,
                -limit,
                limit,
                [
                    .. _curves.Select(curve =>
                        curve.Gains.Zip(_curves[0].Gains, (gain, exact) => part(gain / exact)).ToArray()
                    ),
                ]
            );
        return
        [
            (Of("dB", limitDb, Decibels), $"{caption}, in gain."),
            (
                Of("degrees", Deviation.Allowed(limitDb).Degrees, ratio => double.RadiansToDegrees(ratio.Phase)),
                $"{caption}, in phase."
            ),
        ];
    }

    /// <summary>The traces that the axes must hold.</summary>
    private IEnumerable<Trace> Leading =>
        _curves.Select(curve => curve.Trace).Take(_curves[0].Trace.IsReference ? 1 : _curves.Length);

    private static double Decibels(Complex gain) => 20 * Math.Log10(gain.Magnitude);

    /// <summary>
    /// A jump of half a turn, as at a lossless resonance, goes towards the side of the passive range that it came from.
    /// </summary>
    private static double[] Unwrapped(IEnumerable<Complex> gains)
    {
        double last = 0;
        return
        [
            .. gains.Select(gain =>
                Complex.IsFinite(gain)
                && gain != 0
                && Math.IEEERemainder(double.RadiansToDegrees(gain.Phase) - last, 360) is var step
                    ? last +=
                        Math.Abs(step) < 180 - 1e-6 ? step
                        : last < -1 ? 180
                        : -180
                    : double.NaN
            ),
        ];
    }

    private Chart Draw(string title, double least, double most, double[][] values)
    {
        double margin = most - least > 1e-9 ? (most - least) / 20 : 1;
        Chart chart = Chart.OverFrequency(_range, title, least - margin, most + margin);
        int colour = 0;
        foreach (((Trace trace, _), double[] curve) in _curves.Zip(values))
        {
            chart.Draw(
                trace.Name,
                trace.IsReference ? Chart.DesignColour : Chart.Colour(colour++),
                trace.IsReference ? 4 : 1.3,
                _hertz.Zip(curve)
            );
        }

        return chart;
    }
}
