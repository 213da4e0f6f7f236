namespace FilterGen.Design.Taps;

/// <summary>
/// The Remez multiple exchange: fit the filter whose error alternates at the extremal frequencies, move those to the
/// peaks of its error, and repeat. The levelled error rises and the peak error falls until they meet at the optimum.
/// </summary>
internal static class RemezExchange
{
    private const int MaxExchanges = 200;
    private const int MaxStalledExchanges = 4;
    private const double AmplitudeRounding = 1e-16;

    // These two are relative to the levelled error.
    private const double Tolerance = 1e-8;
    private const double MinProgress = 1e-10;

    /// <summary>The extremal set whose filter has the least peak error, and that error.</summary>
    public static (ExtremalSet Extrema, double PeakError) Run(ExchangeLimits limits, ExtremalSet initial) =>
        Run(current => ErrorPeakSearch.Find(limits, current), limits.SmallestDeviation, initial);

    /// <summary>The same for any limits.</summary>
    /// <param name="findPeaks">Gives the peaks of a filter's error that exceed its levelled error.</param>
    /// <param name="smallestDeviation">The tightest of the limits.</param>
    /// <param name="initial">Where it starts.</param>
    public static (ExtremalSet Extrema, double PeakError) Run(
        Func<ExtremalSet, IEnumerable<ErrorPeak>> findPeaks,
        double smallestDeviation,
        ExtremalSet initial
    )
    {
        double noise = AmplitudeRounding / smallestDeviation;
        ExtremalSet current = initial;
        (ExtremalSet Extrema, double PeakError) best = (initial, double.PositiveInfinity);
        int stalled = 0;
        for (int turn = 0; turn < MaxExchanges && stalled < MaxStalledExchanges; turn++)
        {
            List<ErrorPeak> peaks = FindCandidates(findPeaks(current), current);
            double peakError = peaks.Max(peak => peak.Error);
            if (peakError < best.PeakError)
            {
                best = (current, peakError);
            }

            bool hasConverged = peakError <= (current.LevelledError * (1 + Tolerance)) + noise;
            if (hasConverged || Exchange(current, peaks) is not { } next)
            {
                break;
            }

            bool hasProgressed =
                next.LevelledError - current.LevelledError > MinProgress * Math.Abs(current.LevelledError);
            stalled = hasProgressed ? 0 : stalled + 1;
            current = next;
        }

        return best;
    }

    /// <summary>The peaks of the error together with the present extremal frequencies, ascending.</summary>
    private static List<ErrorPeak> FindCandidates(IEnumerable<ErrorPeak> peaks, ExtremalSet extrema)
    {
        IEnumerable<ErrorPeak> present = extrema.Points.Select(point => new ErrorPeak(point, extrema.LevelledError));

        // While the levelled error is negative, a point may be a peak of the other sign too, but cannot be taken twice.
        HashSet<(double Cycles, int Sign)> opposites = [.. extrema.Points.Select(point => (point.Cycles, -point.Sign))];
        IEnumerable<ErrorPeak> found = peaks.Where(peak => !opposites.Contains((peak.Point.Cycles, peak.Point.Sign)));
        return [.. found.Concat(present).OrderBy(peak => peak.Point.Cycles)];
    }

    /// <summary>The next extremal set; null where rounding has broken the iteration.</summary>
    private static ExtremalSet? Exchange(ExtremalSet current, List<ErrorPeak> peaks)
    {
        int count = current.Points.Length;
        List<ErrorPeak> kept = KeepAlternating(peaks);
        DropLeast(kept, count);
        if (kept.Count < count)
        {
            return null;
        }

        // In exact arithmetic the levelled error never falls.
        ExtremalSet next = ExtremalSet.Fit(current.Form, [.. kept.Select(peak => peak.Point)]);
        return current.LevelledError - next.LevelledError < Math.Abs(current.LevelledError) / 2 ? next : null;
    }

    /// <summary>Keeps the greatest of each run of peaks that have the same sign.</summary>
    private static List<ErrorPeak> KeepAlternating(List<ErrorPeak> peaks)
    {
        List<ErrorPeak> kept = [];
        foreach (ErrorPeak peak in peaks)
        {
            if (kept.Count == 0 || kept[^1].Point.Sign != peak.Point.Sign)
            {
                kept.Add(peak);
            }
            else if (peak.Error > kept[^1].Error)
            {
                kept[^1] = peak;
            }
        }

        return kept;
    }

    /// <summary>
    /// Removes the least peaks until at most <paramref name="count"/> are left. The signs must still alternate, so an
    /// end can go alone, and any other peak takes its lesser neighbour with it.
    /// </summary>
    private static void DropLeast(List<ErrorPeak> peaks, int count)
    {
        while (peaks.Count > count)
        {
            int last = peaks.Count - 1;
            if (peaks.Count == count + 1)
            {
                peaks.RemoveAt(peaks[0].Error < peaks[last].Error ? 0 : last);
                return;
            }

            int least = peaks.Index().MinBy(peak => peak.Item.Error).Index;
            if (least == 0 || least == last)
            {
                peaks.RemoveAt(least);
            }
            else
            {
                bool isNextLesser = peaks[least + 1].Error < peaks[least - 1].Error;
                peaks.RemoveRange(isNextLesser ? least : least - 1, 2);
            }
        }
    }
}
