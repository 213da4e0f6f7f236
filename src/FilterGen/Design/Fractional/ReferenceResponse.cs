using System.Numerics;
using FilterGen.Design.Masks;
using FilterGen.Design.Responses;
using FilterGen.Numerics;

namespace FilterGen.Design.Fractional;

/// <summary>
/// An exact response over a band, at enough frequencies to show every turn of it, for approximations to be measured
/// against.
/// </summary>
internal sealed class ReferenceResponse
{
    // How far under the response's top an error stops being relative. One that stays above the deeper floor has that.
    private const double FloorDb = 80;
    private const double DeepFloorDb = 120;

    private const int PointsPerDecade = 24;
    private const int MinPoints = 48;
    private const int MaxPoints = 3000;
    private const int Closer = 4;

    // A step is halved while its middle lies this far off the chord, as a share of the value there.
    private const double MaxBend = 0.02;
    private const int MaxHalvings = 20;

    private static readonly double[] EndShares = [0.1, 0.3, 0.6];

    private readonly ExactResponse _exact;

    public ReferenceResponse(ExactResponse exact, FrequencyRange band)
    {
        (_exact, Band) = (exact, band);
        double low = band.Low > 0 ? band.Low : 1e-4 * band.High;
        double[] spread =
        [
            .. FrequencyGrid.Spread(
                band with
                {
                    Low = low,
                },
                Math.Max(MinPoints, (int)(PointsPerDecade * Math.Log10(band.High / low)))
            ),
        ];

        // The top is what a tenth of the band exceeds: a lossless resonance has no peak to go by.
        Top = spread
            .Select(hertz => exact.Gain(hertz).Magnitude)
            .Where(double.IsFinite)
            .OrderDescending()
            .ElementAtOrDefault(spread.Length / 10);
        Floor = Top * Math.Pow(10, -DeepFloorDb / 20);

        // A fit swings fastest at the ends of its band, and a root at DC shapes the response however near one looks.
        IEnumerable<double> ends = EndShares.SelectMany(share =>
            new[] { double.Lerp(spread[0], spread[1], share), double.Lerp(spread[^1], spread[^2], share) }
        );
        IEnumerable<double> nearDc =
            band.Low > 0 ? [] : FrequencyGrid.Spread(new(1e-6 * low, low), MinPoints).Prepend(0);
        double[] first = [.. spread.Union(ends).Union(nearDc).Order()];
        (Hertz, IsResolved) = Refined(first);
        if (Hertz.Any(hertz => Gain(hertz).Magnitude <= Floor))
        {
            (Floor, HasFloor) = (Top * Math.Pow(10, -FloorDb / 20), true);
            (Hertz, IsResolved) = Refined(first);
        }
    }

    public FrequencyRange Band { get; }

    public ImmutableArray<double> Hertz { get; }

    /// <summary>False where the response turns more often than the points can show.</summary>
    public bool IsResolved { get; }

    public double Top { get; }

    /// <summary>The magnitude under which an error is absolute.</summary>
    public double Floor { get; }

    /// <summary>Whether the response goes under <see cref="Floor"/> in the band.</summary>
    public bool HasFloor { get; }

    /// <summary>Several times as many frequencies, for judging what was fitted to the first.</summary>
    public ImmutableArray<double> CloseHertz =>
        field.IsDefault
            ? field = [
                .. Hertz
                    .Zip(Hertz.Skip(1))
                    .SelectMany(step =>
                        Enumerable
                            .Range(0, Closer)
                            .Select(i => double.Lerp(step.First, step.Second, (double)i / Closer))
                    ),
                Hertz[^1],
            ]
            : field;

    public Complex Gain(double hertz) => _exact.Gain(hertz);

    public Deviation At(double hertz, Complex actual) => Deviation.Between(actual, Gain(hertz), Floor);

    /// <param name="actual">The approximation.</param>
    /// <param name="grid">Frequencies that show its own turns.</param>
    public Deviation Measure(Func<double, Complex> actual, IEnumerable<double>? grid = null) =>
        Deviation.Worst(CloseHertz.Concat(grid?.Where(Band.Contains) ?? []).Select(hertz => At(hertz, actual(hertz))));

    /// <summary>
    /// The widest stretch of the band, by ratio, over which an approximation keeps a tolerance; null if there is none.
    /// </summary>
    /// <inheritdoc cref="Measure" path="/param"/>
    public FrequencyRange? Keeps(Func<double, Complex> actual, IEnumerable<double>? grid, double toleranceDb)
    {
        List<FrequencyRange> runs = [];
        bool running = false;
        foreach (double hertz in CloseHertz.Union(grid?.Where(Band.Contains) ?? []).Order())
        {
            bool holds = At(hertz, actual(hertz)).ToleranceDb <= toleranceDb;
            if (holds && running)
            {
                runs[^1] = runs[^1] with { High = hertz };
            }
            else if (holds)
            {
                runs.Add(new(hertz, hertz));
            }

            running = holds;
        }

        return runs.Where(run => run.High > run.Low)
            .Cast<FrequencyRange?>()
            .MaxBy(run => run!.Value.High / run.Value.Low);
    }

    /// <summary>As in "from 10 Hz to 2 kHz".</summary>
    public static string Describe(FrequencyRange range) =>
        $"from {Quantity.Hertz(range.Low)} to {Quantity.Hertz(range.High)}";

    private (ImmutableArray<double> Hertz, bool IsResolved) Refined(double[] first)
    {
        Complex Undelayed(double hertz) => Gain(hertz) * Sums.Turn(-hertz * _exact.DelaySeconds);
        SortedSet<double> all = [.. first];
        List<(double Low, double High)> steps = [.. first.Zip(first.Skip(1))];
        for (int halvings = 0; halvings < MaxHalvings && steps.Count > 0 && all.Count < MaxPoints; halvings++)
        {
            // The point is off centre, where a ripple of just the step's length cannot hide from it.
            const double Share = 0.47;
            double Middle((double Low, double High) step) => double.Lerp(step.Low, step.High, Share);
            bool Bends((double Low, double High) step) =>
                Undelayed(Middle(step)) is var middle
                && (middle - ((1 - Share) * Undelayed(step.Low)) - (Share * Undelayed(step.High))).Magnitude
                    > MaxBend * Math.Max(middle.Magnitude, Floor);
            steps =
            [
                .. steps.Where(Bends).SelectMany(step => new[] { (step.Low, Middle(step)), (Middle(step), step.High) }),
            ];
            all.UnionWith(steps.Select(step => step.Low));
        }

        return ([.. all], all.Count < MaxPoints);
    }
}
