namespace FilterGen.Design.Taps;

/// <summary>
/// Chooses the extremal frequencies that the Remez exchange starts from, by the <see cref="EquilibriumMeasure"/> of the
/// bands. From equal steps, a long filter's first levelled error would be lost in rounding.
/// </summary>
internal sealed class InitialExtrema
{
    // A point moves to another band only if that raises the levelled error by more than this factor.
    private const double MinImprovement = 1.001;

    private readonly int _length;
    private readonly EquilibriumMeasure[] _measures;
    private readonly Dictionary<string, double> _errorsByCounts = [];

    private InitialExtrema(int length, EquilibriumMeasure[] measures)
    {
        _length = length;
        _measures = measures;
    }

    public static ExtremalSet Choose(int length, ToleranceScheme scheme)
    {
        var search = new InitialExtrema(length, EquilibriumMeasure.Solve(scheme.Bands, degree: (length - 1) / 2.0));
        int[] counts = search.Rebalance(search.Apportion());
        ExtremalSet extrema = search.Fit(counts, firstSign: 1);
        return extrema.LevelledError >= 0 ? extrema : search.Fit(counts, firstSign: -1);
    }

    /// <summary>Every way to move one point to another band that leaves no band empty.</summary>
    private static IEnumerable<int[]> Moves(int[] counts)
    {
        for (int giver = 0; giver < counts.Length; giver++)
        {
            for (int taker = 0; taker < counts.Length; taker++)
            {
                if (giver != taker && counts[giver] > 1)
                {
                    int[] moved = [.. counts];
                    moved[giver]--;
                    moved[taker]++;
                    yield return moved;
                }
            }
        }
    }

    /// <summary>
    /// The number of points for each band, in proportion to its charge. A band of k points has k - 1 steps.
    /// </summary>
    private int[] Apportion()
    {
        int[] counts = new int[_measures.Length];
        for (int point = 0; point < ExtremalSet.PointCount(new TapForm(_length)); point++)
        {
            int sparsest = Enumerable.Range(0, counts.Length).MinBy(b => (counts[b] - 0.5) / _measures[b].Charge);
            counts[sparsest]++;
        }

        return counts;
    }

    /// <summary>Moves points between bands while the levelled error, a lower bound on the optimum, rises.</summary>
    private int[] Rebalance(int[] counts)
    {
        while (Moves(counts).MaxBy(ErrorWith) is { } next && ErrorWith(next) > MinImprovement * ErrorWith(counts))
        {
            counts = next;
        }

        return counts;
    }

    private double ErrorWith(int[] counts)
    {
        string key = string.Join(' ', counts);
        if (!_errorsByCounts.TryGetValue(key, out double error))
        {
            double levelled = Fit(counts, firstSign: 1).LevelledError;
            error = double.IsNaN(levelled) ? 0 : Math.Abs(levelled);
            _errorsByCounts[key] = error;
        }

        return error;
    }

    private ExtremalSet Fit(int[] counts, int firstSign)
    {
        List<Extremum> points = [];
        int sign = firstSign;
        foreach ((EquilibriumMeasure measure, int count) in _measures.Zip(counts))
        {
            ToleranceBand band = measure.Band;
            for (int i = 0; i < count; i++)
            {
                double cycles = measure.Quantile(ShareOfCharge(band, i, count));
                points.Add(new Extremum(cycles, sign, band.Gain, band.Deviation));
                sign = -sign;
            }
        }

        return ExtremalSet.Fit(new TapForm(_length), [.. points]);
    }

    /// <summary>The share of a band's charge that lies below one of its points. The steps hold equal charge.</summary>
    private double ShareOfCharge(ToleranceBand band, int index, int count)
    {
        if (count > 1)
        {
            // An even length has a zero at half the sample rate, so its last point stops half a step short.
            bool endsAtZero = _length % 2 == 0 && band.EndsAtNyquist;
            double steps = count - (endsAtZero ? 0.5 : 1);
            return index / steps;
        }

        // A lone point stands beside the transition, or in the middle where there is one on each side.
        return band switch
        {
            { StartsAtDc: true } => 1,
            { EndsAtNyquist: true } => 0,
            _ => 0.5,
        };
    }
}
