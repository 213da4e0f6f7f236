using FilterGen.Numerics;

namespace FilterGen.Design.Masks;

/// <summary>A stretch of frequencies in hertz; <paramref name="High"/> may be infinite.</summary>
internal readonly record struct FrequencyRange(double Low, double High)
{
    public bool Holds(double hertz) => hertz >= Low && hertz <= High;

    /// <summary>The points of a grid that lie in this range, and its ends as far as the grid reaches.</summary>
    public double[] Within(ImmutableArray<double> grid)
    {
        (double low, double high) = this;
        return [low, .. grid.Where(f => f > low && f < high), .. high <= grid[^1] ? [high] : Array.Empty<double>()];
    }
}

/// <summary>The limits a response must stay within. Edges are in hertz, ascending.</summary>
internal sealed record Mask(
    Band Band,
    ImmutableArray<double> PassEdges,
    ImmutableArray<double> StopEdges,
    double RippleDb,
    double AttenuationDb
)
{
    public ImmutableArray<FrequencyRange> Passbands => Band.IsInverted() ? Outside(PassEdges) : Inside(PassEdges);

    public ImmutableArray<FrequencyRange> Stopbands => Band.IsInverted() ? Inside(StopEdges) : Outside(StopEdges);

    public ImmutableArray<FrequencyRange> Transitions =>
        [.. PassEdges.Zip(StopEdges, (pass, stop) => new FrequencyRange(Math.Min(pass, stop), Math.Max(pass, stop)))];

    /// <summary>Finds the extremes of a response, in dB about its nominal gain, in each part of the mask.</summary>
    public MaskFit Measure(Func<double, double> magnitudeDb, ImmutableArray<double> grid) =>
        Measure((range, sign) => Search.Maximum(f => sign * magnitudeDb(f), range.Within(grid)));

    /// <summary>The same, for a response that is known only at some frequencies.</summary>
    public MaskFit Measure(IReadOnlyList<(double Hertz, double Db)> points) =>
        Measure(
            (range, sign) =>
                points
                    .Where(point => range.Holds(point.Hertz))
                    .Select(point => sign * point.Db)
                    .DefaultIfEmpty(double.NegativeInfinity)
                    .Max()
        );

    private MaskFit Measure(Func<FrequencyRange, int, double> highestIn)
    {
        double Highest(ImmutableArray<FrequencyRange> ranges, int sign = 1) =>
            ranges.Max(range => highestIn(range, sign));
        return new MaskFit(
            this,
            -Highest(Passbands, -1),
            Highest(Passbands),
            -Highest(Stopbands),
            Highest(Transitions)
        );
    }

    private static ImmutableArray<FrequencyRange> Inside(ImmutableArray<double> edges) =>
        [new(edges.Length == 2 ? edges[0] : 0, edges[^1])];

    private static ImmutableArray<FrequencyRange> Outside(ImmutableArray<double> edges) =>
        edges.Length == 2
            ? [new(0, edges[0]), new(edges[1], double.PositiveInfinity)]
            : [new(edges[0], double.PositiveInfinity)];
}

/// <summary>How a response sits in a mask.</summary>
internal sealed record MaskFit(
    Mask Mask,
    double PassLowDb,
    double PassHighDb,
    double AttenuationDb,
    double TransitionHighDb
)
{
    /// <summary>The least ripple limit that the response would meet.</summary>
    public double RippleDb =>
        Math.Max(Math.Max(PassHighDb - PassLowDb, -PassLowDb), Math.Max(PassHighDb, TransitionHighDb));

    public double RippleMarginDb => Mask.RippleDb - RippleDb;

    public double AttenuationMarginDb => AttenuationDb - Mask.AttenuationDb;

    /// <summary>The distance to the nearest limit; negative where the mask is broken.</summary>
    public double MarginDb => Math.Min(RippleMarginDb, AttenuationMarginDb);

    /// <summary>
    /// A response that touches a limit exactly is still inside it, whichever way the arithmetic rounds.
    /// </summary>
    public bool IsMet => MarginDb >= -1e-9;

    /// <summary>The fit once up to <paramref name="lossDb"/> that the whole passband shares is excused.</summary>
    public MaskFit Excusing(double lossDb)
    {
        double excused = Math.Clamp(-PassHighDb, 0, lossDb);
        return this with { PassLowDb = PassLowDb + excused, PassHighDb = PassHighDb + excused };
    }

    public override string ToString() =>
        $"ripple {Quantity.Decibels(RippleDb)} (at most {Quantity.Rounded(Mask.RippleDb, 6)}), "
        + $"attenuation {Quantity.Decibels(AttenuationDb)} (at least {Quantity.Rounded(Mask.AttenuationDb, 6)})";
}
