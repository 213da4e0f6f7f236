using FilterGen.Design.Digital;
using FilterGen.Design.Masks;
using FilterGen.FixedPoint.Guarantees;
using FilterGen.Numerics;

namespace FilterGen.FixedPoint.Taps;

/// <summary>
/// How far whole, symmetric taps are from a mask, and from their design. The amplitude is linear in the taps, so the
/// error is tracked at a list of points, its extremes, in units of the room there.
/// </summary>
internal sealed class TapErrors
{
    /// <summary>
    /// The most error to allow at a point. A peak that has moved off its point is higher than the point shows.
    /// </summary>
    public const double Aim = 0.9999;

    private const int Patterns = 6;

    private readonly DirectDesign _design;
    private readonly Mask _mask;
    private readonly double[] _ideal;
    private readonly double _step;
    private readonly double _passLow;
    private readonly double? _mostError;
    private readonly List<(double Cycles, double Centre, double Room)> _points = [];

    /// <param name="design">With symmetric taps.</param>
    /// <param name="fit">How it meets its mask.</param>
    /// <param name="fidelity">How near it the taps must stay.</param>
    /// <param name="fractionBits">The binary places of a tap.</param>
    public TapErrors(DirectDesign design, MaskFit fit, FidelityLimit fidelity, int fractionBits)
    {
        (_design, _mask, _step) = (design, fit.Mask, Math.ScaleB(Math.Pow(10, -design.GainDb / 20), -fractionBits));
        _ideal = [.. ((Fir)design.Coefficients).Taps.Select(tap => Math.ScaleB(tap, fractionBits))];
        _passLow = Math.Pow(
            10,
            Math.Clamp((fit.PassLowDb + fit.PassHighDb - _mask.RippleDb) / 2, -_mask.RippleDb, 0) / 20
        );
        _mostError = fidelity.MaxError(design) * Math.Pow(10, -design.GainDb / 20);
        Watch(_ideal);
        if (_mostError is { } room)
        {
            // The design's own error has no extremes to start from, so begin with two points for each ripple.
            IEnumerable<double> even = Enumerable.Range(0, _ideal.Length + 1).Select(i => 0.5 * i / _ideal.Length);
            _points.AddRange(even.Select(cycles => (cycles, Amplitude(_ideal, cycles), room)));
        }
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

    /// <summary>
    /// Each of the quietest patterns, and a single step, at every place where it leaves the design's zero taps alone.
    /// </summary>
    public (int Start, int[] Pattern)[] Moves()
    {
        var sample = _points.Where((_, i) => i % (1 + (_points.Count / 100)) == 0).ToArray();
        IEnumerable<int[]> all = Enumerable
            .Range(0, 3125)
            .Select(code => Enumerable.Range(0, 5).Select(i => (code / (int)Math.Pow(5, i) % 5) - 2).ToArray())
            .Where(pattern => pattern[0] > 0);
        int[][] patterns =
        [
            [1],
            .. all.Select(pattern => pattern[..(Array.FindLastIndex(pattern, step => step != 0) + 1)])
                .Where(pattern => pattern.Length > 1)
                .OrderBy(pattern =>
                    sample.Sum(point =>
                        Math.Pow(
                            Sums.Fourier([.. pattern.Select(step => (double)step)], point.Cycles).Magnitude
                                / point.Room,
                            2
                        )
                    )
                )
                .Take(Patterns - 1),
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
    public double[] AtPoints(Func<(double Cycles, double Centre, double Room), double> value) =>
        [.. _points.Select(value), .. new double[-_points.Count & 3]];

    public double[] Of(double[] taps) => AtPoints(p => ((_step * Fir.Amplitude(taps, p.Cycles)) - p.Centre) / p.Room);

    /// <summary>What a step of each mirrored pair adds to the errors.</summary>
    public double[][] Effects() =>
        [
            .. Enumerable
                .Range(0, (_ideal.Length + 1) / 2)
                .Select(k =>
                    AtPoints(p =>
                        ((2 * k) + 1 == _ideal.Length ? 1 : 2)
                        * _step
                        * double.CosPi(p.Cycles * (_ideal.Length - 1 - (2 * k)))
                        / p.Room
                    )
                ),
        ];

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
            double centre = Math.CopySign(level, Amplitude(_ideal, band.Low / _design.SampleRate));
            IEnumerable<double> peaks = Peaks(cycles => Math.Abs(Amplitude(taps, cycles) - centre) / room, band, least);
            found.AddRange(peaks.Select(cycles => (cycles, centre, room)));
        }

        if (_mostError is { } maxError && taps != _ideal)
        {
            double[] changes = [.. taps.Zip(_ideal, (tap, ideal) => tap - ideal)];
            var axis = new FrequencyRange(0, _design.SampleRate / 2);
            IEnumerable<double> peaks = Peaks(cycles => Math.Abs(Amplitude(changes, cycles)) / maxError, axis, least);
            found.AddRange(peaks.Select(cycles => (cycles, Amplitude(_ideal, cycles), maxError)));
        }

        return found;
    }

    /// <summary>Relative to the nominal gain.</summary>
    private double Amplitude(double[] taps, double cycles) => _step * Fir.Amplitude(taps, cycles);

    /// <summary>
    /// Where in a band, in cycles a sample, an error has a peak of at least <paramref name="least"/>.
    /// </summary>
    private List<double> Peaks(Func<double, double> error, FrequencyRange band, double least)
    {
        double[] grid = [.. band.PointsOf(_design.Grid).Select(hertz => hertz / _design.SampleRate)];
        double[] errors = [.. grid.Select(error)];
        Work += (long)grid.Length * _ideal.Length / 4;
        return
        [
            .. Search
                .Peaks(error, grid, errors, (_, value) => value >= 0.9 * least, steps: 14)
                .Where(peak => peak.Value >= least)
                .Select(peak => peak.At),
        ];
    }
}
