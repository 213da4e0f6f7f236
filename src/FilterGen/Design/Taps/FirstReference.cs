using MathNet.Numerics.LinearAlgebra;

namespace FilterGen.Design.Taps;

/// <summary>
/// Where the exchange starts. The ripples of a long filter are spread as charge is over conductors in the shape of its
/// bands: with a density of |q(x)| / sqrt|product of (x - edge)| in x = cos(2 pi f). The polynomial q has a root in
/// each transition, placed so that the potential there steps by the logarithm of the two bands' deviations, over the
/// degree. From equal steps, a long filter's first error would be lost in rounding.
/// </summary>
internal static class FirstReference
{
    private const int Nodes = 1024;
    private const double MaxStep = 3;

    public static Reference Of(int length, Outline outline)
    {
        ImmutableArray<Plateau> bands = outline.Plateaus;
        double[][] charges = Charges(bands, degree: (length - 1) / 2.0);
        int total = Reference.PointCount(length);
        Reference With(int[] counts, int sign) =>
            new(
                length,
                [
                    .. bands
                        .SelectMany(
                            (band, b) =>
                                Places(band, charges[b], counts[b], endsAtZero: length % 2 == 0 && band.High == 0.5)
                                    .Select(cycles => (band, cycles))
                        )
                        .Select(
                            (place, i) =>
                                new Extremum(
                                    place.cycles,
                                    i % 2 == 0 ? sign : -sign,
                                    place.band.Gain,
                                    place.band.Deviation
                                )
                        ),
                ]
            );

        // A band of k points has k - 1 steps. Then points move between bands while the error, a lower bound on the
        // best, rises.
        int[] shares = new int[bands.Length];
        for (int point = 0; point < total; point++)
        {
            shares[Enumerable.Range(0, bands.Length).MinBy(b => (shares[b] - 0.5) / charges[b][^1])]++;
        }

        Dictionary<string, double> known = [];
        double Merit(int[] counts) =>
            known.TryGetValue(string.Join(' ', counts), out double merit)
                ? merit
                : known[string.Join(' ', counts)] = Math.Abs(With(counts, 1).Error) is >= 0 and var error ? error : 0;
        while (Moves(shares).MaxBy(Merit) is { } next && Merit(next) > 1.001 * Merit(shares))
        {
            shares = next;
        }

        return With(shares, 1) is { Error: >= 0 } reference ? reference : With(shares, -1);
    }

    private static IEnumerable<int[]> Moves(int[] counts) =>
        from giver in Enumerable.Range(0, counts.Length)
        from taker in Enumerable.Range(0, counts.Length)
        where giver != taker && counts[giver] > 1
        select counts
            .Select(
                (count, b) =>
                    count
                    + (
                        b == taker ? 1
                        : b == giver ? -1
                        : 0
                    )
            )
            .ToArray();

    /// <summary>
    /// Points with equal charge between them. An even length has a zero at one half, so its last point stops short.
    /// </summary>
    private static IEnumerable<double> Places(Plateau band, double[] charge, int count, bool endsAtZero) =>
        Enumerable
            .Range(0, count)
            .Select(i =>
            {
                double share =
                    count > 1 ? i / (count - (endsAtZero ? 0.5 : 1))
                    : band.Low == 0 ? 1
                    : band.High == 0.5 ? 0
                    : 0.5;
                int found = Array.BinarySearch(charge, share * charge[^1]),
                    node = Math.Min(found >= 0 ? found : ~found - 1, Nodes - 1);
                return share == 1
                    ? band.High
                    : At(
                        band.Low,
                        band.High,
                        node + (((share * charge[^1]) - charge[node]) / (charge[node + 1] - charge[node]))
                    );
            });

    /// <summary>For each band, the charge up to each of its nodes.</summary>
    private static double[][] Charges(ImmutableArray<Plateau> bands, double degree)
    {
        (double Low, double High)[] gaps = [.. bands.Zip(bands.Skip(1), (below, above) => (below.High, above.Low))];
        double[] edges = [.. gaps.SelectMany(gap => new[] { gap.Low, gap.High })];

        // Distances in x are taken as products of sines, which stay accurate in a narrow band, and q is expanded about
        // an edge.
        static double Distance(double f, double edge) => double.SinPi(f + edge) * double.SinPi(f - edge);
        IEnumerable<(double X, double Weight)> Rule(double low, double high) =>
            Enumerable
                .Range(0, Nodes)
                .Select(node =>
                {
                    double f = At(low, high, node + 0.5),
                        root = Math.Sqrt(
                            Math.Abs(edges.Aggregate(1.0, (product, edge) => product * Distance(f, edge)))
                        );
                    return (
                        Distance(f, edges[0]),
                        root > 0
                            ? Math.PI * Math.PI * (high - low) * double.SinPi((node + 0.5) / Nodes) / (Nodes * root)
                            : 0
                    );
                });

        double[][] moments =
        [
            .. gaps.Select(gap =>
                Enumerable
                    .Range(0, gaps.Length + 1)
                    .Select(power => Rule(gap.Low, gap.High).Sum(n => n.Weight * Math.Pow(n.X, power)))
                    .ToArray()
            ),
        ];
        double Step(int gap)
        {
            // The step across a transition of width w is about pi^2 w when the root stands at its edge, which it must
            // not pass.
            double most = MaxStep * Math.PI * (gaps[gap].High - gaps[gap].Low),
                step = Math.Log(bands[gap + 1].Deviation / bands[gap].Deviation) / degree;
            return ((gaps.Length - gap) % 2 == 0 ? 1 : -1) * Math.Clamp(step, -most, most);
        }

        double[] q =
        [
            .. Matrix<double>
                .Build.Dense(gaps.Length, gaps.Length, (gap, power) => moments[gap][power])
                .Solve(Vector<double>.Build.Dense(gaps.Length, gap => Step(gap) - moments[gap][^1])),
            1,
        ];
        return
        [
            .. bands.Select(band =>
            {
                double sum = 0;
                return (double[])
                    [
                        0,
                        .. Rule(band.Low, band.High)
                            .Select(n => sum += n.Weight * Math.Abs(MathNet.Numerics.Polynomial.Evaluate(n.X, q))),
                    ];
            }),
        ];
    }

    /// <summary>Chebyshev's spacing, which takes up the density's poles at the ends.</summary>
    private static double At(double low, double high, double node) =>
        low + ((high - low) * Math.Pow(double.SinPi(node / (2 * Nodes)), 2));
}
