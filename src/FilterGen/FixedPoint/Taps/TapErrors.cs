using FilterGen.Design.Digital;
using FilterGen.Design.Masks;
using FilterGen.FixedPoint.Guarantees;
using FilterGen.Numerics;

namespace FilterGen.FixedPoint.Taps;

/// <summary>A frequency at which the amplitude must be within a tolerance of a centre value.</summary>
/// <param name="Cycles">The frequency, in cycles a sample.</param>
/// <param name="Centre">The wanted amplitude, relative to the nominal gain.</param>
/// <param name="Tolerance">How far from it the amplitude may be.</param>
internal readonly record struct TapErrorPoint(double Cycles, double Centre, double Tolerance);

/// <summary>
/// How far whole, linear-phase taps are from their limits and their design. The amplitude is linear in the taps, so the
/// error is tracked at a list of points, its extremes, in units of the tolerance there.
/// </summary>
internal sealed class TapErrors
{
    /// <summary>
    /// The most error to allow at a point. A peak that has moved off its point is higher than the point shows.
    /// </summary>
    public const double MaxError = 0.9999;

    // A crest on the grid is refined, in so many steps, if it reaches this share of the error that is looked for.
    private const double RefinedShare = 0.9;
    private const int RefiningSteps = 14;

    private readonly DirectDesign _design;
    private readonly double[] _ideal;
    private readonly AmplitudeLimits _limits;
    private readonly List<TapErrorPoint> _points = [];

    // The LSB of a tap, and the most error that the fidelity allows. Both are relative to the nominal gain.
    private readonly double _tapLsb;
    private readonly double? _fidelityTolerance;

    private TapErrors(DirectDesign design, AmplitudeLimits limits, FidelityLimit fidelity, int fractionBits)
    {
        double inverseGain = Math.Pow(10, -design.GainDb / 20);
        _design = design;
        _ideal = [.. ((Fir)design.Coefficients).Taps.Select(tap => Math.ScaleB(tap, fractionBits))];
        _limits = limits;
        Symmetry = ((Fir)design.Coefficients).Symmetry;
        _tapLsb = Math.ScaleB(inverseGain, -fractionBits);
        _fidelityTolerance = fidelity.MaxError(design) * inverseGain;
    }

    /// <summary>The design's taps, in LSB.</summary>
    public ReadOnlySpan<double> Ideal => _ideal;

    /// <inheritdoc cref="Fir.Symmetry"/>
    public int Symmetry { get; }

    /// <summary>The number of points, padded with zeros to whole vectors of four.</summary>
    public int PaddedCount => (_points.Count + 3) / 4 * 4;

    /// <summary>The products of a tap and a frequency that this and the search that uses it have taken.</summary>
    public long Work { get; set; }

    /// <summary>Starts with points at the extremes of the design's own response.</summary>
    /// <param name="design">Its taps must be symmetric or antisymmetric.</param>
    /// <param name="limits">What it keeps, and the taps must.</param>
    /// <param name="fidelity">How near it the taps must stay.</param>
    /// <param name="fractionBits">The fraction bits of a tap.</param>
    public static TapErrors Track(DirectDesign design, AmplitudeLimits limits, FidelityLimit fidelity, int fractionBits)
    {
        var errors = new TapErrors(design, limits, fidelity, fractionBits);
        errors.AddPointsOfDesign();
        return errors;
    }

    /// <summary>Adds the extremes of these taps' errors to the points.</summary>
    public void AddExtremesOf(double[] taps) => _points.AddRange(Extremes(taps, minError: 0));

    /// <summary>
    /// Whether taps keep the limits between the points too. Wherever they do not, that frequency becomes a point.
    /// </summary>
    public bool Confirm(double[] taps)
    {
        List<TapErrorPoint> outside = Extremes(taps, minError: (1 + MaxError) / 2);
        _points.AddRange(outside);
        return outside.Count == 0;
    }

    /// <summary>The moves that suit the points so far.</summary>
    public TapMove[] FindMoves() => TapMove.AllFor(_ideal, Symmetry, _points);

    /// <summary>A value for each point, padded to <see cref="PaddedCount"/>.</summary>
    public double[] AtPoints(Func<TapErrorPoint, double> value) =>
        [.. _points.Select(value), .. new double[PaddedCount - _points.Count]];

    /// <summary>The error of these taps at each point.</summary>
    public double[] Of(double[] taps) => AtPoints(point => ErrorAt(point, taps));

    /// <summary>For each tap up to the middle, what one LSB on it and on its mirror image adds to the errors.</summary>
    public double[][] Effects() => [.. Enumerable.Range(0, (_ideal.Length + 1) / 2).Select(EffectOf)];

    private double[] EffectOf(int tap)
    {
        int distanceToMirror = _ideal.Length - 1 - (2 * tap);
        int copies = distanceToMirror == 0 ? 1 : 2;
        Func<double, double> wave = Symmetry > 0 ? double.CosPi : double.SinPi;
        return AtPoints(point => copies * _tapLsb * wave(point.Cycles * distanceToMirror) / point.Tolerance);
    }

    private void AddPointsOfDesign()
    {
        double[] start = _limits.FollowDesign ? [.. _ideal.Select(tap => Math.Round(tap))] : _ideal;
        _points.AddRange(LimitExtremes(start, minError: 0));
        if (_fidelityTolerance is not { } tolerance)
        {
            return;
        }

        // The design's error against itself has no extremes to start from, so begin with two points for each ripple.
        for (int i = 0; i <= _ideal.Length; i++)
        {
            _points.Add(FidelityPoint(0.5 * i / _ideal.Length, tolerance));
        }
    }

    /// <summary>Each band's ends and local extremes, where the error is at least <paramref name="minError"/>.</summary>
    private List<TapErrorPoint> Extremes(double[] taps, double minError) =>
        [.. LimitExtremes(taps, minError), .. FidelityExtremes(taps, minError)];

    private List<TapErrorPoint> LimitExtremes(double[] taps, double minError)
    {
        List<TapErrorPoint> found = [];
        foreach ((FrequencyRange band, Func<double, TapErrorPoint> at) in _limits.Bands)
        {
            double Error(double cycles) => Math.Abs(ErrorAt(at(cycles), taps));
            found.AddRange(Peaks(Error, band, minError).Select(at));
        }

        return found;
    }

    private List<TapErrorPoint> FidelityExtremes(double[] taps, double minError)
    {
        if (_fidelityTolerance is not { } tolerance)
        {
            return [];
        }

        double[] changes = [.. taps.Zip(_ideal, (tap, ideal) => tap - ideal)];
        double Error(double cycles) => Math.Abs(Amplitude(changes, cycles)) / tolerance;
        var wholeAxis = new FrequencyRange(0, _design.SampleRate / 2);
        return [.. Peaks(Error, wholeAxis, minError).Select(cycles => FidelityPoint(cycles, tolerance))];
    }

    private TapErrorPoint FidelityPoint(double cycles, double tolerance) =>
        new(cycles, Amplitude(_ideal, cycles), tolerance);

    private double ErrorAt(TapErrorPoint point, double[] taps) =>
        (Amplitude(taps, point.Cycles) - point.Centre) / point.Tolerance;

    /// <summary>The amplitude of taps in LSB, relative to the nominal gain.</summary>
    private double Amplitude(double[] taps, double cycles) => _tapLsb * Fir.Amplitude(taps, cycles, Symmetry);

    /// <summary>
    /// Where in a band, in cycles a sample, an error has a peak of at least <paramref name="minError"/>.
    /// </summary>
    private List<double> Peaks(Func<double, double> error, FrequencyRange band, double minError)
    {
        double[] grid = [.. band.PointsOf(_design.Grid).Select(hertz => hertz / _design.SampleRate)];
        double[] errors = [.. grid.Select(error)];
        Work += (long)grid.Length * _ideal.Length / 4;
        return
        [
            .. ScalarSearch
                .Peaks(error, grid, errors, (_, value) => value >= RefinedShare * minError, RefiningSteps)
                .Where(peak => peak.Value >= minError)
                .Select(peak => peak.At),
        ];
    }
}
