using System.Numerics;
using FilterGen.Design.Masks;
using FilterGen.Design.Responses;
using FilterGen.Numerics;

namespace FilterGen.Design.Fractional;

/// <summary>
/// An exact response over a band, at enough frequencies to show every turn of it, for approximations to be measured
/// against.
/// </summary>
/// <param name="Exact">The response.</param>
/// <param name="Band">The band.</param>
/// <param name="Hertz">The frequencies to fit at, ascending.</param>
/// <param name="CloseHertz">Several times as many frequencies, for judging what was fitted to the first.</param>
/// <param name="Top">The magnitude that a tenth of the band exceeds. A lossless resonance has no peak to go by.</param>
/// <param name="Floor">The magnitude under which an error is absolute.</param>
/// <param name="HasFloor">Whether the response goes under <paramref name="Floor"/> in the band.</param>
internal sealed record ReferenceResponse(
    ExactResponse Exact,
    FrequencyRange Band,
    ImmutableArray<double> Hertz,
    ImmutableArray<double> CloseHertz,
    double Top,
    double Floor,
    bool HasFloor
)
{
    // An error stops being relative this far under the top. A response that stays above the deep floor has that one.
    private const double FloorDb = 80;
    private const double DeepFloorDb = 120;

    private const int PointsPerDecade = 24;
    private const int MinPoints = 48;
    private const int MaxPoints = 3000;
    private const int ClosePointsPerStep = 4;

    // A step is split while a point inside it lies this far off the chord, as a share of the value there.
    private const double MaxBend = 0.02;
    private const int MaxSplits = 20;

    // That point is off centre, where a ripple of just the step's length cannot hide from it.
    private const double SplitShare = 0.47;

    // Points are added this far into the first and the last step.
    private static readonly double[] EndShares = [0.1, 0.3, 0.6];

    /// <summary>False where the response turns more often than the points can show.</summary>
    public bool IsResolved => Hertz.Length < MaxPoints;

    /// <summary>Finds the frequencies that show a response over a band.</summary>
    public static ReferenceResponse Sample(ExactResponse exact, FrequencyRange band)
    {
        double low = band.Low > 0 ? band.Low : 1e-4 * band.High;
        int count = Math.Max(MinPoints, (int)(PointsPerDecade * Math.Log10(band.High / low)));
        double[] spread = [.. FrequencyGrid.Spread(band with { Low = low }, count)];
        double top = spread
            .Select(hertz => exact.Gain(hertz).Magnitude)
            .Where(double.IsFinite)
            .OrderDescending()
            .ElementAtOrDefault(spread.Length / 10);

        // A fit swings fastest at the ends of its band, and a root at DC shapes the response however near one looks.
        IEnumerable<double> nearEnds = EndShares.SelectMany(share =>
            new[] { double.Lerp(spread[0], spread[1], share), double.Lerp(spread[^1], spread[^2], share) }
        );
        IEnumerable<double> nearDc =
            band.Low > 0 ? [] : FrequencyGrid.Spread(new(1e-6 * low, low), MinPoints).Prepend(0);
        double[] initial = [.. spread.Union(nearEnds).Union(nearDc).Order()];

        double floor = top * Math.Pow(10, -DeepFloorDb / 20);
        ImmutableArray<double> refined = Refine(exact, initial, floor);
        bool hasFloor = refined.Any(hertz => exact.Gain(hertz).Magnitude <= floor);
        if (hasFloor)
        {
            floor = top * Math.Pow(10, -FloorDb / 20);
            refined = Refine(exact, initial, floor);
        }

        return new(exact, band, refined, Subdivide(refined), top, floor, hasFloor);
    }

    /// <summary>A range in words, as in "from 10 Hz to 2 kHz".</summary>
    public static string Describe(FrequencyRange range) =>
        $"from {Quantity.Hertz(range.Low)} to {Quantity.Hertz(range.High)}";

    public Complex Gain(double hertz) => Exact.Gain(hertz);

    /// <summary>The greatest magnitude at any of <see cref="Hertz"/>.</summary>
    public double FindPeak() => Hertz.Max(hertz => Gain(hertz).Magnitude);

    /// <summary>How far a gain lies from the exact one.</summary>
    public Deviation At(double hertz, Complex actual) => Deviation.Between(actual, Gain(hertz), Floor);

    /// <summary>The greatest error of an approximation over the band.</summary>
    /// <param name="actual">The approximation.</param>
    /// <param name="grid">Frequencies that show its own turns.</param>
    public Deviation Measure(Func<double, Complex> actual, IEnumerable<double>? grid = null) =>
        Deviation.Worst(CloseHertz.Concat(InBand(grid)).Select(hertz => At(hertz, actual(hertz))));

    /// <summary>
    /// The widest stretch of the band, by ratio, over which an approximation keeps a tolerance; null if there is none.
    /// </summary>
    /// <param name="toleranceDb">The tolerance.</param>
    /// <param name="actual">The approximation.</param>
    /// <param name="grid">Frequencies that show its own turns.</param>
    public FrequencyRange? WidestBandWithin(
        double toleranceDb,
        Func<double, Complex> actual,
        IEnumerable<double>? grid = null
    )
    {
        List<FrequencyRange> runs = [];
        bool wasWithin = false;
        foreach (double hertz in CloseHertz.Union(InBand(grid)).Order())
        {
            bool isWithin = At(hertz, actual(hertz)).ToleranceDb <= toleranceDb;
            if (isWithin && wasWithin)
            {
                runs[^1] = runs[^1] with { High = hertz };
            }
            else if (isWithin)
            {
                runs.Add(new(hertz, hertz));
            }

            wasWithin = isWithin;
        }

        FrequencyRange[] stretches = [.. runs.Where(run => run.High > run.Low)];
        return stretches.Length == 0 ? null : stretches.MaxBy(run => run.High / run.Low);
    }

    /// <summary>Splits steps until the response, without its plain delay, is nearly straight across each.</summary>
    private static ImmutableArray<double> Refine(ExactResponse exact, double[] initial, double floor)
    {
        Complex Undelayed(double hertz) => exact.Gain(hertz) * Sums.Turn(-hertz * exact.DelaySeconds);

        SortedSet<double> all = [.. initial];
        List<(double Low, double High)> steps = [.. initial.Zip(initial.Skip(1))];
        for (int round = 0; round < MaxSplits && steps.Count > 0 && all.Count < MaxPoints; round++)
        {
            List<(double Low, double High)> halves = [];
            foreach ((double low, double high) in steps)
            {
                double middle = double.Lerp(low, high, SplitShare);
                Complex value = Undelayed(middle);
                Complex offChord = value - ((1 - SplitShare) * Undelayed(low)) - (SplitShare * Undelayed(high));
                if (offChord.Magnitude > MaxBend * Math.Max(value.Magnitude, floor))
                {
                    all.Add(middle);
                    halves.Add((low, middle));
                    halves.Add((middle, high));
                }
            }

            steps = halves;
        }

        return [.. all];
    }

    private static ImmutableArray<double> Subdivide(ImmutableArray<double> grid)
    {
        static IEnumerable<double> Across((double Low, double High) step) =>
            Enumerable
                .Range(0, ClosePointsPerStep)
                .Select(i => double.Lerp(step.Low, step.High, (double)i / ClosePointsPerStep));

        return [.. grid.Zip(grid.Skip(1)).SelectMany(Across), grid[^1]];
    }

    private IEnumerable<double> InBand(IEnumerable<double>? grid) => grid?.Where(Band.Contains) ?? [];
}
