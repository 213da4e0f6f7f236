using FilterGen.Design.Digital;

namespace FilterGen.Design.Taps;

/// <summary>
/// The symmetric taps with the least peak error in limits that change with frequency. It is the Remez exchange on a
/// grid, so between the points the error may be about 1% more.
/// </summary>
internal static class GridMinimax
{
    /// <param name="length">At least 2.</param>
    /// <param name="grid">Ascending, with some 16 points for each ripple.</param>
    public static FirCandidate Design(int length, IReadOnlyList<Corridor> grid)
    {
        var form = new TapForm(length);
        Corridor[] points = [.. grid.Where(point => form.Q(point.Cycles) != 0)];
        Corridor[] bound = [.. points.Where(point => !point.IsFree)];
        if (bound.Length < ExtremalSet.PointCount(form))
        {
            return FirCandidate.Failed;
        }

        (ExtremalSet extrema, _) = RemezExchange.Run(
            current => FindPeaks(points, current),
            bound.Min(point => point.Deviation),
            Start(form, bound)
        );
        return Judge(extrema.ComputeTaps(), points);
    }

    /// <summary>Symmetric taps with their peak error on a grid.</summary>
    public static FirCandidate Judge(double[] taps, IEnumerable<Corridor> grid) =>
        taps.All(double.IsFinite)
            ? new([.. taps], grid.Max(point => point.ErrorOf(Fir.Amplitude(taps, point.Cycles))))
            : FirCandidate.Failed;

    private static ExtremalSet Start(TapForm form, Corridor[] bound)
    {
        int[] chosen = LejaExtrema.PickGreedily(
            [.. bound.Select(point => double.CosPi(2 * point.Cycles))],
            [.. bound.Select(point => form.Q(point.Cycles) / point.Deviation)],
            ExtremalSet.PointCount(form)
        );
        Array.Sort(chosen);
        ExtremalSet Fit(int firstUpper) =>
            ExtremalSet.Fit(
                form,
                [.. chosen.Select((index, i) => i % 2 == firstUpper ? bound[index].Upper : bound[index].Lower)]
            );

        ExtremalSet rising = Fit(firstUpper: 0);
        return rising.LevelledError >= 0 ? rising : Fit(firstUpper: 1);
    }

    private static IEnumerable<ErrorPeak> FindPeaks(Corridor[] points, ExtremalSet extrema)
    {
        double[] amplitudes = Array.ConvertAll(points, point => extrema.Amplitude(point.Cycles));
        IEnumerable<ErrorPeak> PeaksOf(Extremum[] side)
        {
            double[] errors = [.. side.Select((limit, i) => limit.ErrorOf(amplitudes[i]))];
            for (int i = 0; i < errors.Length; i++)
            {
                double neighbour = Math.Max(errors[Math.Max(i - 1, 0)], errors[Math.Min(i + 1, errors.Length - 1)]);
                if (errors[i] >= neighbour && errors[i] > extrema.LevelledError)
                {
                    yield return new(side[i], errors[i]);
                }
            }
        }

        return PeaksOf(Array.ConvertAll(points, point => point.Upper))
            .Concat(PeaksOf(Array.ConvertAll(points, point => point.Lower)));
    }
}
