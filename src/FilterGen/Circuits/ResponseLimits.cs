using FilterGen.Design.Iir;
using FilterGen.Design.Masks;
using FilterGen.Design.Prototypes;
using FilterGen.Design.Responses;

namespace FilterGen.Circuits;

/// <summary>What a circuit's response must stay within, at a set of frequencies that shows every ripple.</summary>
internal sealed class ResponseLimits
{
    /// <summary>
    /// A <see cref="Usage(double[])"/> that is safe, though the points can miss the very top of a ripple.
    /// </summary>
    public const double Enough = 0.99;

    // Where the design is far under its limit, its own grid is thinned to every eighth point.
    private const double FarBelowDb = 30;
    private const int Thinning = 8;

    // Without a mask, the stopband may rise this much, or to the floor.
    private const double MaxRiseDb = 3;
    private const double FloorDb = 60;

    private readonly Limit[] _limits;
    private readonly double? _rippleDb;
    private readonly double _offsetDb;

    private ResponseLimits(IEnumerable<Limit> passband, IEnumerable<Limit> rest, double? rippleDb, double offsetDb)
    {
        Limit[] inside = [.. passband];
        (_limits, PassbandPoints, _rippleDb, _offsetDb) = ([.. inside, .. rest], inside.Length, rippleDb, offsetDb);
        Hertz = [.. _limits.Select(limit => limit.Hertz)];
    }

    private enum Kind
    {
        /// <summary>Within Reach of Db.</summary>
        Around,

        /// <summary>At most Reach above Db.</summary>
        NotFarAbove,

        /// <summary>At most Db.</summary>
        Under,
    }

    /// <summary>The passband's points come first.</summary>
    public ImmutableArray<double> Hertz { get; }

    public int PassbandPoints { get; }

    private double InsertionLossDb { get; init; }

    public static ResponseLimits Of(
        Mask mask,
        AnalogDesign design,
        ImmutableArray<double> grid,
        double offsetDb,
        bool canExceedDesign,
        double insertionLossDb
    )
    {
        // A circuit that cannot rise above the design does best to stay at its top; one that can, in the middle.
        double centre = canExceedDesign ? offsetDb - (mask.RippleDb / 2) : offsetDb,
            reach = canExceedDesign ? mask.RippleDb / 2 : mask.RippleDb;
        return new(
            Points(mask.Passbands, design, grid).Select(hertz => new Limit(hertz, Kind.Around, centre, reach)),
            [
                .. Ceilings(mask.Stopbands, design, grid, _ => offsetDb - mask.AttenuationDb, offsetDb),
                .. Points(canExceedDesign ? mask.Transitions : [], design, grid)
                    .Select(hertz => new Limit(hertz, Kind.NotFarAbove, offsetDb, mask.RippleDb)),
            ],
            mask.RippleDb,
            offsetDb
        )
        {
            InsertionLossDb = insertionLossDb,
        };
    }

    /// <summary>
    /// Close to a reference in the design's passband and, if <paramref name="withStopband"/>, not far above it
    /// elsewhere.
    /// </summary>
    public static ResponseLimits Following(
        Func<double, double> referenceDb,
        PrototypeFilter filter,
        AnalogDesign design,
        ImmutableArray<double> grid,
        double offsetDb,
        double toleranceDb,
        bool withStopband
    )
    {
        ImmutableArray<double> edges = design.EdgesAt(
            PrototypeText.PassbandLevel(filter, design) ?? LossLevels.HalfPower
        );
        var bands = new Mask(filter.Band, edges, edges, 0, 0);
        double floor =
            offsetDb
            - (
                filter.Family.StopbandRipples
                    ? Math.Min(FloorDb, LossLevels.ToDecibels(design.Prototype.Levels.Stop) - MaxRiseDb)
                    : FloorDb
            );

        return new(
            Points(bands.Passbands, design, grid)
                .Select(hertz => new Limit(hertz, Kind.Around, referenceDb(hertz), toleranceDb)),
            Ceilings(
                    withStopband ? bands.Stopbands : [],
                    design,
                    grid,
                    hertz => Math.Max(referenceDb(hertz) + MaxRiseDb, floor),
                    offsetDb
                )
                .Select(limit => limit with { Kind = Kind.NotFarAbove, Db = limit.Db - MaxRiseDb, Reach = MaxRiseDb }),
            rippleDb: null,
            offsetDb
        );
    }

    public double[] Decibels(ChainModel model, ReadOnlySpan<double> values)
    {
        double[] decibels = new double[_limits.Length];
        for (int i = 0; i < decibels.Length; i++)
        {
            decibels[i] = model.Decibels(_limits[i].Hertz, values);
        }

        return decibels;
    }

    /// <summary>
    /// Each point's distance from its aim, as a share of what is allowed. If all are within 1, the limits are met.
    /// </summary>
    public double[] Errors(double[] decibels)
    {
        double excused = Math.Clamp(_offsetDb - decibels.Take(PassbandPoints).Max(), 0, InsertionLossDb);
        double[] errors = new double[_limits.Length];
        for (int i = 0; i < errors.Length; i++)
        {
            errors[i] = _limits[i].Error(decibels[i] + (i < PassbandPoints ? excused : 0));
        }

        return errors;
    }

    /// <summary>The greatest share of any limit that a response takes; it meets them all up to 1.</summary>
    public double Usage(double[] decibels)
    {
        double usage = 0,
            low = double.PositiveInfinity,
            high = double.NegativeInfinity;
        for (int i = 0; i < decibels.Length; i++)
        {
            if (i < PassbandPoints && _rippleDb is not null)
            {
                (low, high) = (Math.Min(low, decibels[i] - _offsetDb), Math.Max(high, decibels[i] - _offsetDb));
            }
            else
            {
                usage = Math.Max(usage, Math.Abs(_limits[i].Error(decibels[i])));
            }
        }

        return _rippleDb is { } ripple
            ? Math.Max(usage, Math.Max(Math.Max(high - low, high) / ripple, -low / (ripple + InsertionLossDb)))
            : usage;
    }

    public double Usage(ChainModel model) => Usage(Decibels(model, model.Values.AsSpan()));

    /// <summary>The point outside the passband that comes nearest its limit; of equals, the deepest.</summary>
    public int TightestStopbandPoint(double[] decibels) =>
        Enumerable
            .Range(PassbandPoints, decibels.Length - PassbandPoints)
            .DefaultIfEmpty(0)
            .MaxBy(i => (_limits[i].Kind == Kind.Under, Math.Round(decibels[i] - _limits[i].Db, 6), -decibels[i]));

    /// <summary>The greatest distance in dB from the aim, in the passband.</summary>
    public double PassbandDeviation(double[] decibels) =>
        _limits.Take(PassbandPoints).Select((limit, i) => Math.Abs(decibels[i] - limit.Db)).Max();

    private static IEnumerable<double> Points(
        ImmutableArray<FrequencyRange> bands,
        AnalogDesign design,
        ImmutableArray<double> grid
    ) => bands.SelectMany(band => band.PointsOf(grid)).Select(hertz => Math.Max(hertz, design.NearDc));

    private static IEnumerable<Limit> Ceilings(
        ImmutableArray<FrequencyRange> bands,
        AnalogDesign design,
        ImmutableArray<double> grid,
        Func<double, double> ceilingDb,
        double offsetDb
    ) =>
        Points(bands, design, grid)
            .Select(hertz => new Limit(hertz, Kind.Under, ceilingDb(hertz), 0))
            .Where(
                (limit, i) =>
                    i % Thinning == 0
                    || grid != design.Grid
                    || bands.Any(band => limit.Hertz == band.Low || limit.Hertz == band.High)
                    || design.At(limit.Hertz).MagnitudeDb + offsetDb > limit.Db - FarBelowDb
            );

    private readonly record struct Limit(double Hertz, Kind Kind, double Db, double Reach)
    {
        public double Error(double decibels) =>
            Kind switch
            {
                Kind.Around => (decibels - Db) / Reach,
                Kind.NotFarAbove => Math.Max(0, decibels - Db) / Reach,
                _ => Math.Pow(10, (decibels - Db) / 20),
            };
    }
}
