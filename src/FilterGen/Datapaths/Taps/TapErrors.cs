using FilterGen.Design;
using FilterGen.Numerics;

namespace FilterGen.Datapaths.Taps;

/// <summary>
/// How far whole, symmetric taps are from a mask. The amplitude is linear in the taps, so the error is tracked at a list of
/// points, the response's extremes, in units of the room there.
/// </summary>
internal sealed class TapErrors
{
    /// <summary>The most error to allow at a point. A peak that has moved off its point is higher than the point shows.</summary>
    public const double Aim = 0.9999;

    private const int Patterns = 6;

    private readonly DirectDesign _design;
    private readonly Mask _mask;
    private readonly double[] _ideal;
    private readonly double _step;
    private readonly double _passLow;
    private readonly List<(double Cycles, double Centre, double Room)> _points = [];

    /// <param name="design">With symmetric taps.</param>
    /// <param name="fit">How it meets its mask.</param>
    /// <param name="fractionBits">The binary places of a tap.</param>
    public TapErrors(DirectDesign design, MaskFit fit, int fractionBits)
    {
        (_design, _mask, _step) = (design, fit.Mask, Math.ScaleB(Math.Pow(10, -design.GainDb / 20), -fractionBits));
        _ideal = [.. ((Fir)design.Coefficients).Taps.Select(tap => Math.ScaleB(tap, fractionBits))];
        _passLow = Math.Pow(10, Math.Clamp((fit.PassLowDb + fit.PassHighDb - _mask.RippleDb) / 2, -_mask.RippleDb, 0) / 20);
        Watch(_ideal);
    }

    /// <summary>The design's taps, in steps.</summary>
    public ReadOnlySpan<double> Ideal => _ideal;

    /// <summary>Products of a tap and a frequency that it and its user have taken.</summary>
    public long Work { get; set; }

    /// <summary>Adds the extremes of these taps to the points.</summary>
    public void Watch(double[] taps) => _points.AddRange(Extremes(taps, least: 0));

    /// <summary>Looks between the points too. Wherever the taps are outside, that becomes a point.</summary>
    public bool Confirm(double[] taps)
    {
        var outside = Extremes(taps, least: (1 + Aim) / 2);
        _points.AddRange(outside);
        return outside.Count == 0;
    }

    /// <summary>Each of the quietest patterns, and a single step, at every place where it leaves the design's zero taps alone.</summary>
    public (int Start, int[] Pattern)[] Moves()
    {
        var sample = _points.Where((_, i) => i % (1 + (_points.Count / 100)) == 0).ToArray();
        IEnumerable<int[]> all = Enumerable.Range(0, 3125).Select(code => Enumerable.Range(0, 5).Select(i => (code / (int)Math.Pow(5, i) % 5) - 2).ToArray()).Where(pattern => pattern[0] > 0);
        int[][] patterns =
        [
            [1],
            .. all.Select(pattern => pattern[..(Array.FindLastIndex(pattern, step => step != 0) + 1)]).Where(pattern => pattern.Length > 1)
                .OrderBy(pattern => sample.Sum(point => Math.Pow(Sums.Fourier([.. pattern.Select(step => (double)step)], point.Cycles).Magnitude / point.Room, 2))).Take(Patterns - 1),
        ];
        return
        [
            .. from pattern in patterns
               from start in Enumerable.Range(0, Math.Max(((_ideal.Length + 1) / 2) - pattern.Length + 1, 0))
               where pattern.Index().All(step => step.Item == 0 || Math.Abs(_ideal[start + step.Index]) > 1e-4)
               select (start, pattern),
        ];
    }

    /// <summary>Padded to whole groups of four.</summary>
    public double[] AtPoints(Func<(double Cycles, double Centre, double Room), double> value) => [.. _points.Select(value), .. new double[-_points.Count & 3]];

    public double[] Of(double[] taps) => AtPoints(p => ((_step * Fir.Amplitude(taps, p.Cycles)) - p.Centre) / p.Room);

    /// <summary>What a step of each mirrored pair adds to the errors.</summary>
    public double[][] Effects() =>
        [.. Enumerable.Range(0, (_ideal.Length + 1) / 2).Select(k => AtPoints(p => ((2 * k) + 1 == _ideal.Length ? 1 : 2) * _step * double.CosPi(p.Cycles * (_ideal.Length - 1 - (2 * k))) / p.Room))];

    /// <summary>Each band's ends and local extremes, where the error is at least <paramref name="least"/>.</summary>
    private List<(double Cycles, double Centre, double Room)> Extremes(double[] taps, double least)
    {
        double span = Math.Pow(10, _mask.RippleDb / 20);
        (FrequencyRange Band, double Centre, double Room)[] limits =
        [
            .. _mask.Passbands.Select(band => (band, _passLow * (span + 1) / 2, _passLow * (span - 1) / 2)),
            .. _mask.Stopbands.Select(band => (band, 0.0, Math.Pow(10, -_mask.AttenuationDb / 20))),
            .. _mask.Transitions.Select(band => (band, 0.0, span)),
        ];
        List<(double, double, double)> found = [];
        foreach ((FrequencyRange band, double level, double room) in limits)
        {
            double[] grid = [.. band.Within(_design.Grid).Select(hertz => hertz / _design.SampleRate)];
            double centre = Math.CopySign(level, Fir.Amplitude(_ideal, grid[0]));
            double Error(double cycles) => Math.Abs((_step * Fir.Amplitude(taps, cycles)) - centre) / room;
            double[] errors = [.. grid.Select(Error)];
            Work += (long)grid.Length * taps.Length / 4;
            found.AddRange(Enumerable.Range(0, grid.Length).Where(i => errors[i] >= Math.Max(0.9 * least, Math.Max(errors[Math.Max(i - 1, 0)], errors[Math.Min(i + 1, grid.Length - 1)])))
                .Select(i => Search.Peak(Error, grid[Math.Max(i - 1, 0)], grid[Math.Min(i + 1, grid.Length - 1)], steps: 14) is var peak && peak.Value > errors[i] ? peak : (At: grid[i], Value: errors[i]))
                .Where(peak => peak.Value >= least).Select(peak => (peak.At, centre, room)));
        }

        return found;
    }
}
