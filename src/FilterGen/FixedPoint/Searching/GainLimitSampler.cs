using System.Numerics;
using FilterGen.Design.Digital;
using FilterGen.Design.Masks;
using FilterGen.Design.Responses;
using FilterGen.FixedPoint.Guarantees;
using FilterGen.Numerics;

namespace FilterGen.FixedPoint.Searching;

/// <summary>Chooses the frequencies of a <see cref="GainLimits"/>, and the limits at each.</summary>
/// <param name="goal">The filter to be rounded.</param>
/// <param name="limits">Gives the tolerance, which is the limit where there is no mask, and the fidelity.</param>
/// <param name="guardBand">See <see cref="Plan.GuardBand"/>.</param>
/// <param name="followsDesign">
/// Whether the tolerance holds in a mask's passband too, and the guard band narrows the limit on the phase.
/// </param>
internal sealed class GainLimitSampler(SectionGoal goal, FixedPointLimits limits, double guardBand, bool followsDesign)
{
    private const int PeakSteps = 16;
    private const double MaxPhaseErrorDegrees = 45;

    // A smaller rise between two points of the grid may be only rounding.
    private const double MinRiseDb = 1e-9;

    // The fractional parts of its multiples are spread evenly, however few are taken.
    private const double GoldenRatioFraction = 0.6180339887498949;

    private readonly Mask? _mask = goal.Whole.Mask;
    private readonly DigitalDesign _design = goal.Whole.Design;
    private readonly GainEnvelope? _envelope = goal.Whole.Request.Envelope(
        goal.Whole.Design,
        limits.ToleranceDb,
        ResponseGuarantee.DefaultFloorDb
    );

    private bool LimitsPhase => _mask is null || followsDesign;

    public GainLimits Sample()
    {
        DesignPoint[] points = ChoosePoints();
        ImmutableArray<GainLimit> gainLimits = [.. points.Select(LimitAt)];
        double fullPhaseMargin = LimitsPhase ? GuardedPower(limits.ToleranceDb, designDb: 0) : double.MaxValue;
        return new(gainLimits, MaxRipple(points), MaxPhaseTangent(), fullPhaseMargin, ErrorLimitAt(points, gainLimits));
    }

    /// <summary>The <see cref="ResponseMargin.Ratio"/> of the design's own gains.</summary>
    private static double MarginOfDesign(ImmutableArray<GainLimit> gainLimits, ImmutableArray<Complex> gains)
    {
        (GainLimit Limit, double Power)[] points =
        [
            .. gainLimits.Zip(gains, (limit, gain) => (limit, Math.Pow(gain.Magnitude, 2))),
        ];
        double maxScale = points.Min(point => point.Limit.MaxPower / point.Power);
        double minScale = points
            .Where(point => point.Limit.MinPower > 0)
            .Max(point => point.Limit.MinPower / point.Power);
        return Math.Sqrt(maxScale / minScale);
    }

    /// <summary>
    /// The design's grid, the frequencies where a limit changes, and the design's crests and troughs.
    /// </summary>
    private DesignPoint[] ChoosePoints()
    {
        DesignPoint[] grid = [.. _design.Grid.Select(PointAt)];
        IEnumerable<double> edges = _mask is null
            ? ResponseGuarantee.Boundaries(_design).Concat(_envelope?.Edges ?? [])
            : _mask.PassEdges.Concat(_mask.StopEdges);
        IEnumerable<DesignPoint> points = grid.Concat(edges.Concat(Extrema(grid)).Select(PointAt));

        // The order is scattered, so that a filter that misses shows it within a few points.
        return [.. points.Index().OrderBy(point => point.Index * GoldenRatioFraction % 1).Select(point => point.Item)];
    }

    private DesignPoint PointAt(double hertz) => new(hertz, goal.UnroundedDbAt(hertz));

    /// <summary>The frequencies of the crests and troughs, where a design comes nearest its mask.</summary>
    private IEnumerable<double> Extrema(DesignPoint[] grid)
    {
        int[] signs = [1, -1];
        for (int i = 1; i < grid.Length - 1; i++)
        {
            DesignPoint before = grid[i - 1];
            DesignPoint after = grid[i + 1];
            double db = grid[i].Db;
            foreach (int sign in signs)
            {
                if (sign * (db - before.Db) > MinRiseDb && sign * (db - after.Db) >= 0 && double.IsFinite(db))
                {
                    yield return ScalarSearch
                        .Peak(hertz => sign * goal.UnroundedDbAt(hertz), before.Hertz, after.Hertz, PeakSteps)
                        .At;
                }
            }
        }
    }

    private GainLimit LimitAt(DesignPoint point)
    {
        (double? minDb, double maxDb) = LimitsDbAt(point);
        double minPower = minDb is { } db ? GuardedPower(db, point.Db) : 0;

        // At a null, the distance to the limit is infinite, and a share of it would leave no room at all.
        double maxPower = GuardedPower(maxDb, Math.Max(point.Db, maxDb - DigitalDesign.DefaultHeldDb));

        // A stage's own limits reach further down, to where the whole has hardly any phase to keep.
        bool isHeld = minDb is not null && (_envelope is null || point.Db >= _design.FindPeakDb() - _design.HeldDb);
        Complex rotation =
            LimitsPhase && isHeld
                ? Complex.FromPolarCoordinates(1, -double.DegreesToRadians(_design.At(point.Hertz).PhaseDegrees))
                : 0;
        (double sin, double cos) = double.SinCosPi(point.Hertz / _design.SampleRate);
        return new(sin, cos, minPower, maxPower, rotation, goal.FrontGainAt(point.Hertz));
    }

    private (double? Min, double Max) LimitsDbAt(DesignPoint point)
    {
        (double? minDb, double maxDb) = GuaranteedLimitsAt(point.Hertz);
        if (followsDesign && minDb is { } floorDb)
        {
            return (Math.Max(floorDb, point.Db - limits.ToleranceDb), Math.Min(maxDb, point.Db + limits.ToleranceDb));
        }

        return (minDb, maxDb);
    }

    private LevelLimits GuaranteedLimitsAt(double hertz)
    {
        if (_mask is not null)
        {
            return ResponseGuarantee.LimitsDb(_mask, hertz, _design.GainDb);
        }

        return _envelope?.At(hertz)
            ?? ResponseGuarantee.LimitsDb(_design.At(hertz).MagnitudeDb, _design, limits.ToleranceDb);
    }

    /// <summary>A limit as a power ratio, moved towards the design's value by the guard band.</summary>
    private double GuardedPower(double limitDb, double designDb)
    {
        double guardedDb = double.IsFinite(designDb) ? double.Lerp(limitDb, designDb, guardBand) : limitDb;
        return Math.Pow(10, guardedDb / 10);
    }

    private double MaxRipple(DesignPoint[] points)
    {
        if (_mask is null)
        {
            return double.PositiveInfinity;
        }

        double[] passbandDb =
        [
            .. points.Where(point => _mask.Passbands.Any(band => band.Contains(point.Hertz))).Select(point => point.Db),
        ];
        return GuardedPower(_mask.RippleDb, passbandDb.Max() - passbandDb.Min());
    }

    private double MaxPhaseTangent()
    {
        double degrees = Math.Min(Deviation.Allowed(limits.ToleranceDb).Degrees, MaxPhaseErrorDegrees);
        double usableShare = followsDesign ? 1 - guardBand : 1;
        return double.TanPi(degrees * usableShare / 180);
    }

    private ErrorLimit? ErrorLimitAt(DesignPoint[] points, ImmutableArray<GainLimit> gainLimits)
    {
        if (limits.Fidelity.MaxError(_design) is not { } maxError)
        {
            return null;
        }

        // No error counts as the design's own margin in the response's limits, so that a search spends both at the same
        // pace; or as the change of power that the fidelity allows, if that is more.
        ImmutableArray<Complex> gains = [.. points.Select(point => _design.Coefficients.At(point.Hertz).Gain)];
        double allowedPowerRatio = Math.Pow(1 + (maxError / _design.FindPeakGain()), 2);
        double fullMargin = Math.Max(MarginOfDesign(gainLimits, gains), allowedPowerRatio);
        return new(gains, maxError * (1 - guardBand), fullMargin);
    }

    /// <summary>The gain at one frequency, before the sections are rounded.</summary>
    private readonly record struct DesignPoint(double Hertz, double Db);
}
