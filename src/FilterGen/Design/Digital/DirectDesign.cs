using FilterGen.Design.Responses;
using FilterGen.Numerics;

namespace FilterGen.Design.Digital;

/// <summary>
/// A design that is nothing but its coefficients, so that its peak and corners have to be found on its response.
/// </summary>
/// <param name="coefficients">The coefficients, with the gain in them.</param>
/// <param name="gainDb">The nominal gain.</param>
/// <param name="grid">Frequencies in hertz that show every ripple and null.</param>
internal class DirectDesign(DigitalFilter coefficients, double gainDb, ImmutableArray<double> grid)
    : DigitalDesign(coefficients.SampleRate, gainDb)
{
    private const double NearPeakDb = 3;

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

    public override double FindPeakDb() => _peakDb ??= ScalarSearch.Maximum(hertz => At(hertz).MagnitudeDb, grid);

    /// <summary>
    /// An end of the axis where that is near the peak, because a wrong gain is most easily seen on DC.
    /// </summary>
    public override double FindPassbandCentreHz()
    {
        if (GridLevelsDb[0] > FindPeakDb() - NearPeakDb)
        {
            return 0;
        }

        if (GridLevelsDb[^1] > FindPeakDb() - NearPeakDb)
        {
            return grid[^1];
        }

        return grid[Array.IndexOf(GridLevelsDb, GridLevelsDb.Max())];
    }

    /// <summary>The least gain on the grid.</summary>
    public double FindFloorDb() => GridLevelsDb.Min();

    /// <summary>This design without its delay line.</summary>
    public virtual DirectDesign Undelayed =>
        coefficients is Cascade { Delay: > 0 } cascade
            ? new(cascade with { Delay = 0 }, GainDb, grid) { HeldDb = HeldDb, SpareDb = SpareDb }
            : this;

    /// <summary>The gain at each point of the grid. It is shared, so it must not be changed.</summary>
    public double[] GridLevelsDb => field ??= [.. grid.Select(hertz => At(hertz).MagnitudeDb)];

    /// <param name="fir">The taps, without the gain.</param>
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
    public ImmutableArray<double> Crossings(double db)
    {
        List<double> crossings = [];
        for (int i = 1; i < grid.Length; i++)
        {
            bool startsAbove = GridLevelsDb[i - 1] > db;
            bool endsAbove = GridLevelsDb[i] > db;
            if (startsAbove != endsAbove)
            {
                crossings.Add(ScalarSearch.Boundary(hertz => IsAbove(hertz) == startsAbove, grid[i - 1], grid[i]));
            }
        }

        return [.. crossings];

        bool IsAbove(double hertz) => At(hertz).MagnitudeDb > db;
    }
}
