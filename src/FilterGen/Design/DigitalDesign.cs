namespace FilterGen.Design;

/// <summary>A design that digital targets can build.</summary>
internal abstract class DigitalDesign(double sampleRate, double gainDb) : IDesign
{
    public const double UsualHeldDb = 20;

    public double SampleRate => sampleRate;

    double? IDesign.SampleRate => sampleRate;

    /// <summary>How far under the peak a tolerance applies.</summary>
    public double HeldDb { get; init; } = UsualHeldDb;

    /// <summary>The most tolerance that rounding may take, where the design has used some itself.</summary>
    public double SpareDb { get; init; } = double.PositiveInfinity;

    public double GainDb => gainDb;

    /// <summary>The greatest gain, to which a tolerance is relative.</summary>
    public abstract double PeakDb { get; }

    /// <summary>A frequency well inside the passband, where a structure can set its gain.</summary>
    public abstract double PassbandCentreHz { get; }

    public abstract ImmutableArray<double> Grid { get; }

    /// <summary>Taps, or sections that are paired, ordered, and have the gain spread among them.</summary>
    public abstract DigitalFilter Coefficients { get; }

    public abstract ResponsePoint At(double hertz);

    public IEnumerable<TimePoint> TimeResponse(Excitation excitation, int count) => Coefficients.TimeResponse(excitation, count);
}
