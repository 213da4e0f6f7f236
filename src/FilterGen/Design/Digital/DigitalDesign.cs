using FilterGen.Design.Masks;
using FilterGen.Design.Responses;
using FilterGen.Numerics;

namespace FilterGen.Design.Digital;

/// <summary>A design that digital targets can build.</summary>
internal abstract class DigitalDesign(double sampleRate, double gainDb) : IDesign
{
    public const double DefaultHeldDb = 20;

    /// <summary>Without a mask, the stopband may always rise this far above the design.</summary>
    public const double MaxRiseDb = 0.5;

    private double? _peakGain;

    public double SampleRate => sampleRate;

    double? IDesign.SampleRate => sampleRate;

    /// <summary>How far down from the peak a rounded response is held to its tolerance.</summary>
    public double HeldDb { get; init; } = DefaultHeldDb;

    /// <summary>The most tolerance that rounding may take, where the design has used some itself.</summary>
    public double SpareDb { get; init; } = double.PositiveInfinity;

    public double GainDb => gainDb;

    /// <summary>The bands that it is made to pass, where it has those without a mask; otherwise empty.</summary>
    public virtual ImmutableArray<FrequencyRange> Passbands => [];

    /// <summary>The greatest gain, to which a tolerance is relative.</summary>
    public abstract double FindPeakDb();

    /// <summary>The greatest magnitude of the response of <see cref="Coefficients"/>, as a ratio.</summary>
    public double FindPeakGain() =>
        _peakGain ??= Math.Pow(
            10,
            ScalarSearch.Maximum(hertz => Coefficients.At(hertz).MagnitudeDb, Grid, steps: 12) / 20
        );

    /// <summary>A frequency well inside the passband, where a structure can set its gain.</summary>
    public abstract double FindPassbandCentreHz();

    public abstract ImmutableArray<double> Grid { get; }

    /// <summary>Taps, or sections that are paired, ordered, and have the gain spread among them.</summary>
    public abstract DigitalFilter Coefficients { get; }

    public abstract ResponsePoint At(double hertz);

    /// <summary>The limits on a rounded form of this design where no mask gives any.</summary>
    /// <param name="idealDb">The design's gain at the frequency in question.</param>
    /// <param name="toleranceDb">How far the gain may move where it is held.</param>
    /// <param name="floorDb">How far under the peak the gain may rise to elsewhere.</param>
    public LevelLimits LimitsAround(double idealDb, double toleranceDb, double floorDb) =>
        idealDb >= FindPeakDb() - HeldDb
            ? new(idealDb - toleranceDb, idealDb + toleranceDb)
            : new(null, Math.Max(idealDb + MaxRiseDb, FindPeakDb() - floorDb));

    /// <summary>Rounding moves a cascade's poles, and with them the places where a peak could hide.</summary>
    public ImmutableArray<double> GridFor(DigitalFilter rounded) =>
        rounded.OwnGrid is { IsEmpty: false } own ? [.. Grid.Union(own).Order()] : Grid;

    /// <summary>
    /// A rounded form of this design as a design in its own right, so that its peak and corners can be found.
    /// </summary>
    public DirectDesign AsBuilt(DigitalFilter rounded) => new(rounded, GainDb, GridFor(rounded));

    public IEnumerable<TimePoint> TimeResponse(Excitation excitation, int count) =>
        Coefficients.TimeResponse(excitation, count);
}
