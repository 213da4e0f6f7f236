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
/// How far whole, symmetric taps are from a mask, and from their design. The amplitude is linear in the taps, so the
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
    private readonly BandLimit[] _bands;
    private readonly List<TapErrorPoint> _points = [];

    // The LSB of a tap, and the most error that the fidelity allows. Both are relative to the nominal gain.
    private readonly double _tapLsb;
    private readonly double? _fidelityTolerance;

    private TapErrors(DirectDesign design, MaskFit fit, FidelityLimit fidelity, int fractionBits)
    {
        double inverseGain = Math.Pow(10, -design.GainDb / 20);
        _design = design;
        _ideal = [.. ((Fir)design.Coefficients).Taps.Select(tap => Math.ScaleB(tap, fractionBits))];
        _bands = BandLimits(fit);
        _tapLsb = Math.ScaleB(inverseGain, -fractionBits);
        _fidelityTolerance = fidelity.MaxError(design) * inverseGain;
    }

    /// <summary>The design's taps, in LSB.</summary>
    public ReadOnlySpan<double> Ideal => _ideal;

    /// <summary>The number of points, padded with zeros to whole vectors of four.</summary>
    public int PaddedCount => (_points.Count + 3) / 4 * 4;

    /// <summary>The products of a tap and a frequency that this and the search that uses it have taken.</summary>
    public long Work { get; set; }

    /// <summary>Starts with points at the extremes of the design's own response.</summary>
    /// <param name="design">Its taps must be symmetric.</param>
    /// <param name="fit">How it meets its mask.</param>
    /// <param name="fidelity">How near it the taps must stay.</param>
    /// <param name="fractionBits">The fraction bits of a tap.</param>
    public static TapErrors Track(DirectDesign design, MaskFit fit, FidelityLimit fidelity, int fractionBits)
    {
        var errors = new TapErrors(design, fit, fidelity, fractionBits);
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
    public TapMove[] FindMoves() => TapMove.AllFor(_ideal, _points);

    /// <summary>A value for each point, padded to <see cref="PaddedCount"/>.</summary>
    public double[] AtPoints(Func<TapErrorPoint, double> value) =>
        [.. _points.Select(value), .. new double[PaddedCount - _points.Count]];

    /// <summary>The error of these taps at each point.</summary>
    public double[] Of(double[] taps) =>
        AtPoints(point => (Amplitude(taps, point.Cycles) - point.Centre) / point.Tolerance);

    /// <summary>For each tap up to the middle, what one LSB on it and on its mirror image adds to the errors.</summary>
    public double[][] Effects() => [.. Enumerable.Range(0, (_ideal.Length + 1) / 2).Select(EffectOf)];

    /// <summary>The passband's limits are centred on the design's own ripple, as far as the mask allows.</summary>
    private static BandLimit[] BandLimits(MaskFit fit)
    {
        Mask mask = fit.Mask;
        double passLowDb = Math.Clamp((fit.PassLowDb + fit.PassHighDb - mask.RippleDb) / 2, -mask.RippleDb, 0);
        double passLow = Math.Pow(10, passLowDb / 20);
        double ripple = Math.Pow(10, mask.RippleDb / 20);
        double passCentre = passLow * (ripple + 1) / 2;
        double passTolerance = passLow * (ripple - 1) / 2;
        return
        [
            .. mask.Passbands.Select(band => new BandLimit(band, passCentre, passTolerance)),
            .. mask.Stopbands.Select(band => new BandLimit(band, 0, Math.Pow(10, -mask.AttenuationDb / 20))),
            .. mask.Transitions.Select(band => new BandLimit(band, 0, ripple)),
        ];
    }

    private double[] EffectOf(int tap)
    {
        int distanceToMirror = _ideal.Length - 1 - (2 * tap);
        int copies = distanceToMirror == 0 ? 1 : 2;
        return AtPoints(point => copies * _tapLsb * double.CosPi(point.Cycles * distanceToMirror) / point.Tolerance);
    }

    private void AddPointsOfDesign()
    {
        _points.AddRange(MaskExtremes(_ideal, minError: 0));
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
        [.. MaskExtremes(taps, minError), .. FidelityExtremes(taps, minError)];

    private List<TapErrorPoint> MaskExtremes(double[] taps, double minError)
    {
        List<TapErrorPoint> found = [];
        foreach ((FrequencyRange band, double level, double tolerance) in _bands)
        {
            // A passband's amplitude may be negative.
            double centre = Math.CopySign(level, Amplitude(_ideal, band.Low / _design.SampleRate));
            double Error(double cycles) => Math.Abs(Amplitude(taps, cycles) - centre) / tolerance;
            found.AddRange(Peaks(Error, band, minError).Select(cycles => new TapErrorPoint(cycles, centre, tolerance)));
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

    /// <summary>The amplitude of taps in LSB, relative to the nominal gain.</summary>
    private double Amplitude(double[] taps, double cycles) => _tapLsb * Fir.Amplitude(taps, cycles);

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

    /// <summary>Throughout a band, the amplitude's magnitude must be within a tolerance of a level.</summary>
    private readonly record struct BandLimit(FrequencyRange Band, double Level, double Tolerance);
}
