using FilterGen.Design.Iir;
using FilterGen.Design.Masks;
using FilterGen.Design.Prototypes;
using FilterGen.Design.Responses;

namespace FilterGen.Circuits.Parts;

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
        _limits = [.. inside, .. rest];
        _rippleDb = rippleDb;
        _offsetDb = offsetDb;
        PassbandPoints = inside.Length;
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

    /// <summary>The frequencies of the limits. The passband's come first.</summary>
    public ImmutableArray<double> Hertz { get; }

    public int PassbandPoints { get; }

    public IEnumerable<double> PassbandHertz => Hertz.Take(PassbandPoints);

    /// <summary>How far losses may lower the whole passband.</summary>
    private double InsertionLossDb { get; init; }

    /// <summary>The limits of a mask, raised by the flat gain of the circuit's ends.</summary>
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
        double centre = canExceedDesign ? offsetDb - (mask.RippleDb / 2) : offsetDb;
        double reach = canExceedDesign ? mask.RippleDb / 2 : mask.RippleDb;
        IEnumerable<Limit> passband = Points(mask.Passbands, design, grid)
            .Select(hertz => new Limit(hertz, Kind.Around, centre, reach));
        IEnumerable<Limit> stopband = Ceilings(
            mask.Stopbands,
            design,
            grid,
            _ => offsetDb - mask.AttenuationDb,
            offsetDb
        );
        IEnumerable<Limit> transition = Points(canExceedDesign ? mask.Transitions : [], design, grid)
            .Select(hertz => new Limit(hertz, Kind.NotFarAbove, offsetDb, mask.RippleDb));
        return new ResponseLimits(passband, stopband.Concat(transition), mask.RippleDb, offsetDb)
        {
            InsertionLossDb = insertionLossDb,
        };
    }

    /// <summary>
    /// Limits that keep close to a reference in the design's passband and, if <paramref name="withStopband"/>, not far
    /// above it elsewhere.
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
        double edgeLevel = PrototypeText.PassbandLevel(filter, design) ?? LossLevels.HalfPower;
        ImmutableArray<double> edges = design.EdgesAt(edgeLevel);
        var bands = new Mask(filter.Band, edges, edges, 0, 0);
        double floorLossDb = filter.Family.StopbandRipples
            ? Math.Min(FloorDb, LossLevels.ToDecibels(design.Prototype.Levels.Stop) - MaxRiseDb)
            : FloorDb;
        double CeilingDb(double hertz) => Math.Max(referenceDb(hertz) + MaxRiseDb, offsetDb - floorLossDb);

        IEnumerable<Limit> passband = Points(bands.Passbands, design, grid)
            .Select(hertz => new Limit(hertz, Kind.Around, referenceDb(hertz), toleranceDb));
        IEnumerable<Limit> stopband = Ceilings(withStopband ? bands.Stopbands : [], design, grid, CeilingDb, offsetDb)
            .Select(limit => new Limit(limit.Hertz, Kind.NotFarAbove, limit.Db - MaxRiseDb, MaxRiseDb));
        return new ResponseLimits(passband, stopband, rippleDb: null, offsetDb);
    }

    /// <summary>A model's response at <see cref="Hertz"/>, with its nominal values.</summary>
    public double[] Decibels(ICircuitModel model) => Decibels(model, model.Values.AsSpan());

    /// <summary>A model's response at <see cref="Hertz"/>, with other values.</summary>
    public double[] Decibels(ICircuitModel model, ReadOnlySpan<double> values)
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
        // A mask's passband is judged as a whole, by its lowest and highest points.
        int wholePoints = _rippleDb is null ? 0 : PassbandPoints;
        double usage = 0;
        for (int i = wholePoints; i < decibels.Length; i++)
        {
            usage = Math.Max(usage, Math.Abs(_limits[i].Error(decibels[i])));
        }

        return _rippleDb is { } rippleDb ? Math.Max(usage, RippleUsage(decibels, rippleDb)) : usage;
    }

    public double Usage(ICircuitModel model) => Usage(Decibels(model));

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
    )
    {
        bool isThinned = grid == design.Grid;
        bool IsEdge(Limit limit) => bands.Any(band => limit.Hertz == band.Low || limit.Hertz == band.High);
        bool IsClose(Limit limit) => design.At(limit.Hertz).MagnitudeDb + offsetDb > limit.Db - FarBelowDb;
        return Points(bands, design, grid)
            .Select(hertz => new Limit(hertz, Kind.Under, ceilingDb(hertz), Reach: 0))
            .Where((limit, i) => !isThinned || i % Thinning == 0 || IsEdge(limit) || IsClose(limit));
    }

    /// <summary>The passband may vary and rise by the ripple, and fall by the insertion loss as well.</summary>
    private double RippleUsage(double[] decibels, double rippleDb)
    {
        double low = double.PositiveInfinity;
        double high = double.NegativeInfinity;
        for (int i = 0; i < PassbandPoints; i++)
        {
            low = Math.Min(low, decibels[i] - _offsetDb);
            high = Math.Max(high, decibels[i] - _offsetDb);
        }

        return Math.Max(Math.Max(high - low, high) / rippleDb, -low / (rippleDb + InsertionLossDb));
    }

    /// <summary>The limit at one frequency.</summary>
    private readonly record struct Limit(double Hertz, Kind Kind, double Db, double Reach)
    {
        public double Error(double decibels) =>
            Kind switch
            {
                Kind.Around => (decibels - Db) / Reach,
                Kind.NotFarAbove => Math.Max(0, decibels - Db) / Reach,
                Kind.Under => Math.Pow(10, (decibels - Db) / 20),
            };
    }
}
