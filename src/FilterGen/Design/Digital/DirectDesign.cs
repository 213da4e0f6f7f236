using FilterGen.Design.Responses;
using FilterGen.Numerics;

namespace FilterGen.Design.Digital;

/// <summary>
/// A design that is nothing but its coefficients, so that its peak and corners have to be found on its response.
/// </summary>
/// <param name="coefficients">With the gain in them.</param>
/// <param name="gainDb">The nominal gain.</param>
/// <param name="grid">Frequencies in hertz that show every ripple and null.</param>
internal class DirectDesign(DigitalFilter coefficients, double gainDb, ImmutableArray<double> grid)
    : DigitalDesign(coefficients.SampleRate, gainDb)
{
    private double? _peakDb;

    /// <summary>A copy, for a derived design that adds what it knows of its origin.</summary>
    protected DirectDesign(DirectDesign other)
        : this(other.Coefficients, other.GainDb, other.Grid)
    {
        HeldDb = other.HeldDb;
        SpareDb = other.SpareDb;
    }

    public override DigitalFilter Coefficients => coefficients;

    public override ImmutableArray<double> Grid => grid;

    public override double PeakDb => _peakDb ??= Search.Maximum(hertz => At(hertz).MagnitudeDb, grid);

    /// <summary>
    /// An end of the axis where that is near the peak, because a wrong gain is most easily seen on DC.
    /// </summary>
    public override double PassbandCentreHz =>
        Levels[0] > PeakDb - 3 ? 0
        : Levels[^1] > PeakDb - 3 ? grid[^1]
        : grid[Array.IndexOf(Levels, Levels.Max())];

    /// <summary>The least gain on the grid.</summary>
    public double FloorDb => Levels.Min();

    /// <summary>This design without its delay line.</summary>
    public virtual DirectDesign Undelayed =>
        coefficients is Cascade { Delay: > 0 } cascade
            ? new(cascade with { Delay = 0 }, GainDb, grid) { HeldDb = HeldDb, SpareDb = SpareDb }
            : this;

    private double[] Levels => field ??= [.. grid.Select(hertz => At(hertz).MagnitudeDb)];

    /// <param name="fir">Without the gain.</param>
    /// <param name="gainDb">The nominal gain.</param>
    /// <param name="edges">Band edges in hertz, where ripples crowd together.</param>
    public static DirectDesign Of(Fir fir, double gainDb, IEnumerable<double> edges) =>
        new(
            fir.Scaled(Math.Pow(10, gainDb / 20)),
            gainDb,
            FrequencyGrid.ForTaps(fir.Taps.Length, fir.SampleRate, edges)
        );

    public override ResponsePoint At(double hertz) => coefficients.At(hertz);

    /// <summary>Every frequency at which the gain passes a level, ascending.</summary>
    public ImmutableArray<double> Crossings(double db) =>
        [
            .. Enumerable
                .Range(1, grid.Length - 1)
                .Where(i => Levels[i - 1] > db != Levels[i] > db)
                .Select(i =>
                    Search.Boundary(hertz => At(hertz).MagnitudeDb > db == Levels[i - 1] > db, grid[i - 1], grid[i])
                ),
        ];
}
