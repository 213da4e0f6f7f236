using System.Numerics;
using FilterGen.Design.Digital;
using FilterGen.Design.Masks;
using FilterGen.Design.Responses;
using FilterGen.FixedPoint.Guarantees;
using FilterGen.Numerics;

namespace FilterGen.FixedPoint.Searching;

/// <summary>The limits on the squared gain at one frequency.</summary>
/// <param name="Sin">Of half its angle.</param>
/// <param name="Cos">The same.</param>
/// <param name="Least">Zero for no limit.</param>
/// <param name="Most">The upper limit.</param>
/// <param name="Turn">Turns the design's gain onto the real axis; zero where the phase is free.</param>
internal readonly record struct GainLimit(double Sin, double Cos, double Least, double Most, Complex Turn);

/// <summary>
/// The response and fidelity guarantees on a fixed grid, which is quick to test. Only <see cref="ResponseGuarantee"/>
/// and <see cref="Fidelity"/> accept a filter.
/// Without a mask the phase is limited too: by its gain alone, an all-pass could be rounded to a plain delay.
/// </summary>
internal sealed class GainLimits
{
    private const int PeakSteps = 16;
    private const double MaxDegrees = 45;

    /// <param name="mask">Null for none.</param>
    /// <param name="design">The filter to be rounded.</param>
    /// <param name="options">For the tolerance, which is the limit where there is no mask, and the fidelity.</param>
    /// <param name="reserve">
    /// The share of the design's distance from each limit that is kept back for what lies between the points.
    /// </param>
    /// <param name="followsDesign">
    /// Whether the tolerance holds in a mask's passband too, and the reserve for the phase.
    /// </param>
    public GainLimits(Mask? mask, DigitalDesign design, FixedPointOptions options, double reserve, bool followsDesign)
    {
        double toleranceDb = options.ToleranceDb;
        double Db(double hertz) => design.At(hertz).MagnitudeDb;
        double[] levels = [.. design.Grid.Select(Db)];
        IEnumerable<double> edges = mask is null
            ? ResponseGuarantee.Boundaries(design)
            : mask.PassEdges.Concat(mask.StopEdges);
        (double Hertz, double Db)[] points =
        [
            .. design.Grid.Zip(levels),
            .. edges.Concat(Turns(design, levels)).Select(hertz => (hertz, Db(hertz))),
        ];

        double Power(double limitDb, double idealDb) =>
            Math.Pow(10, (double.IsFinite(idealDb) ? double.Lerp(limitDb, idealDb, reserve) : limitDb) / 10);
        GainLimit Limit((double Hertz, double Db) point)
        {
            (double sin, double cos) = double.SinCosPi(point.Hertz / design.SampleRate);
            (double? least, double most) = mask is null
                ? ResponseGuarantee.LimitsDb(point.Db, design, toleranceDb)
                : ResponseGuarantee.LimitsDb(mask, point.Hertz, design.GainDb);
            if (followsDesign && least is { } floor)
            {
                (least, most) = (Math.Max(floor, point.Db - toleranceDb), Math.Min(most, point.Db + toleranceDb));
            }

            Complex turn =
                (mask is null || followsDesign) && least is not null
                    ? Complex.FromPolarCoordinates(1, -double.DegreesToRadians(design.At(point.Hertz).PhaseDegrees))
                    : 0;
            return new(
                sin,
                cos,
                least is { } low ? Power(low, point.Db) : 0,
                Power(most, Math.Max(point.Db, most - DigitalDesign.DefaultHeldDb)),
                turn
            );
        }

        // Scattered, so that a filter that misses shows it within a few points.
        points = [.. points.Index().OrderBy(point => point.Index * 0.6180339887498949 % 1).Select(point => point.Item)];
        Points = [.. points.Select(Limit)];
        double[] passband =
        [
            .. points
                .Where(point => mask?.Passbands.Any(band => band.Contains(point.Hertz)) == true)
                .Select(point => point.Db),
        ];
        MaxVariation = mask is null ? double.PositiveInfinity : Power(mask.RippleDb, passband.Max() - passband.Min());
        MaxTangent = double.TanPi(
            Math.Min(Deviation.Allowed(toleranceDb).Degrees, MaxDegrees) * (followsDesign ? 1 - reserve : 1) / 180
        );
        PhaseMargin = mask is null || followsDesign ? Power(toleranceDb, 0) : double.MaxValue;
        if (options.Fidelity.MaxError(design) is { } maxError)
        {
            ImmutableArray<Complex> gains = [.. points.Select(point => design.Coefficients.At(point.Hertz).Gain)];
            Error = new(gains, maxError * (1 - reserve), FullMargin(gains, maxError / design.PeakGain));
        }
    }

    public ImmutableArray<GainLimit> Points { get; }

    /// <summary>The greatest ratio between the squared gains at two points that have a lower limit.</summary>
    public double MaxVariation { get; }

    /// <summary>Of the greatest error in phase.</summary>
    public double MaxTangent { get; }

    /// <summary>What the design's own phase counts as, in the terms of <see cref="Room.Margin"/>.</summary>
    public double PhaseMargin { get; }

    /// <summary>Null where the fidelity has no limit.</summary>
    public ErrorLimit? Error { get; }

    /// <summary>
    /// The design's own margin in the response's limits, so that a search spends both at the same pace; or the change
    /// of power that the fidelity allows, if that is more.
    /// </summary>
    private double FullMargin(ImmutableArray<Complex> design, double relativeError)
    {
        (GainLimit Limit, double Power)[] points =
        [
            .. Points.Zip(design, (limit, gain) => (limit, Math.Pow(gain.Magnitude, 2))),
        ];
        double most = points.Min(point => point.Limit.Most / point.Power);
        double least = points.Where(point => point.Limit.Least > 0).Max(point => point.Limit.Least / point.Power);
        return Math.Max(Math.Sqrt(most / least), Math.Pow(1 + relativeError, 2));
    }

    /// <summary>The crests and troughs, where a design comes nearest its mask.</summary>
    private static IEnumerable<double> Turns(DigitalDesign design, double[] levels) =>
        from i in Enumerable.Range(1, Math.Max(levels.Length - 2, 0))
        from sign in Enumerable.Range(0, 2).Select(turn => 1 - (2 * turn))
        where
            sign * (levels[i] - levels[i - 1]) > 1e-9
            && sign * (levels[i] - levels[i + 1]) >= 0
            && double.IsFinite(levels[i])
        select Search
            .Peak(hertz => sign * design.At(hertz).MagnitudeDb, design.Grid[i - 1], design.Grid[i + 1], PeakSteps)
            .At;
}
