using FilterGen.Numerics;

namespace FilterGen.Design.Masks;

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
        Measure((range, sign) => ScalarSearch.Maximum(f => sign * magnitudeDb(f), range.PointsOf(grid)));

    /// <summary>Finds the extremes of a response that is known only at some frequencies.</summary>
    public MaskFit Measure(IReadOnlyList<(double Hertz, double Db)> points)
    {
        double HighestIn(FrequencyRange range, int sign) =>
            points
                .Where(point => range.Contains(point.Hertz))
                .Select(point => sign * point.Db)
                .DefaultIfEmpty(double.NegativeInfinity)
                .Max();

        return Measure(HighestIn);
    }

    /// <param name="highestIn">Gives the greatest value in a range of the response times a sign.</param>
    private MaskFit Measure(Func<FrequencyRange, int, double> highestIn)
    {
        double Highest(ImmutableArray<FrequencyRange> ranges) => ranges.Max(range => highestIn(range, 1));
        double Lowest(ImmutableArray<FrequencyRange> ranges) => -ranges.Max(range => highestIn(range, -1));

        return new MaskFit(
            this,
            PassLowDb: Lowest(Passbands),
            PassHighDb: Highest(Passbands),
            AttenuationDb: -Highest(Stopbands),
            TransitionHighDb: Highest(Transitions)
        );
    }

    private static ImmutableArray<FrequencyRange> Inside(ImmutableArray<double> edges) =>
        [new(edges.Length == 2 ? edges[0] : 0, edges[^1])];

    private static ImmutableArray<FrequencyRange> Outside(ImmutableArray<double> edges) =>
        edges.Length == 2
            ? [new(0, edges[0]), new(edges[1], double.PositiveInfinity)]
            : [new(edges[0], double.PositiveInfinity)];
}
