using FilterGen.Design.Digital;
using FilterGen.Design.Masks;
using FilterGen.Design.Responses;
using FilterGen.Numerics;

namespace FilterGen.Design.Rational;

/// <summary>The analog gain that a digital filter stands for, and where the two are compared.</summary>
/// <param name="analog">The analog filter.</param>
/// <param name="sampleRate">The digital filter's.</param>
/// <param name="gainDb">What the digital filter has beyond the analog one.</param>
internal sealed class AnalogCurve(TransferFunction analog, double sampleRate, double gainDb)
{
    /// <summary>Where the band ends, in cycles a sample. Every digital gain must level off soon after.</summary>
    public const double BandEnd = 0.45;

    // No rounded coefficients follow a curve to the bottom of a null, so the comparison ends this far under 0 dB.
    private const double DepthDb = 80;
    private const double DepthBesideNotchDb = 60;

    // The even points show the ripples of a fit, which may be closer together than any roots.
    private const int EvenPoints = 181;

    public TransferFunction Analog => analog;

    public double SampleRate => sampleRate;

    public double GainDb => gainDb;

    public FrequencyRange Band => new(0, BandEnd * sampleRate);

    /// <summary>The gains are compared where the analog one is above this.</summary>
    public double FloorDb => gainDb - (HasNotch ? DepthBesideNotchDb : DepthDb);

    private bool HasNotch => analog.Zeros.Any(zero => zero.Imaginary > 0 && Band.Contains(zero.Magnitude));

    public double MagnitudeDb(double hertz) => analog.MagnitudeDb(hertz) + gainDb;

    /// <summary>Where a digital filter is given exactly the analog gain: at 0 dB, or else at the band's peak.</summary>
    public double FindAnchorHz() =>
        Band.Contains(analog.UnityHz) ? analog.UnityHz : Band.PointsOf(analog.Grid).MaxBy(MagnitudeDb);

    /// <summary>The least gain that is compared.</summary>
    public double FindLowestDb() => Math.Max(FloorDb, -ScalarSearch.Maximum(f => -MagnitudeDb(f), GridWith([])));

    /// <summary>The greatest distance between a filter's gain and this curve.</summary>
    public double MeasureErrorDb(DigitalFilter filter) =>
        StretchesAboveFloor(GridWith(filter.OwnGrid))
            .Select(stretch => ScalarSearch.Maximum(hertz => ErrorDb(filter, hertz), stretch))
            .DefaultIfEmpty(0)
            .Max();

    /// <summary>The frequency up to which a filter's gain stays within a tolerance of this curve.</summary>
    public double FindReachHz(DigitalFilter filter, double toleranceDb)
    {
        bool IsWithin(double hertz) => MagnitudeDb(hertz) < FloorDb || ErrorDb(filter, hertz) <= toleranceDb;

        ImmutableArray<double> grid = GridWith(filter.OwnGrid);
        int kept = grid.TakeWhile(IsWithin).Count();
        if (kept == 0)
        {
            return 0;
        }

        return kept == grid.Length ? Band.High : ScalarSearch.Boundary(IsWithin, grid[kept - 1], grid[kept]);
    }

    private double ErrorDb(DigitalFilter filter, double hertz) =>
        Math.Abs(filter.At(hertz).MagnitudeDb - MagnitudeDb(hertz));

    private ImmutableArray<double> GridWith(IEnumerable<double> more)
    {
        IEnumerable<double> even = FrequencyGrid.Spread(Band, EvenPoints);
        return [.. even.Union(analog.Grid.Concat(more).Where(Band.Contains)).Order()];
    }

    /// <summary>The runs of a grid where the curve is above the floor, each out to where it meets the floor.</summary>
    private IEnumerable<double[]> StretchesAboveFloor(ImmutableArray<double> grid)
    {
        double floorDb = FloorDb;
        bool IsAbove(double hertz) => MagnitudeDb(hertz) >= floorDb;

        double low = 0;
        bool wasAbove = IsAbove(0);
        for (int i = 1; i < grid.Length; i++)
        {
            if (IsAbove(grid[i]) == wasAbove)
            {
                continue;
            }

            double crossing = ScalarSearch.Boundary(hertz => IsAbove(hertz) == wasAbove, grid[i - 1], grid[i]);
            if (wasAbove)
            {
                yield return new FrequencyRange(low, crossing).PointsOf(grid);
            }

            low = Math.BitIncrement(crossing);
            wasAbove = !wasAbove;
        }

        if (wasAbove)
        {
            yield return new FrequencyRange(low, Band.High).PointsOf(grid);
        }
    }
}
