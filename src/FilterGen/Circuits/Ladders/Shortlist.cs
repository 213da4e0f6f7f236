namespace FilterGen.Circuits.Ladders;

/// <summary>
/// Ranks the values that keep a circuit's limits: first those near the design, then those with fewer parts, then
/// the closer.
/// </summary>
/// <param name="nearRadius">The distance from the design beyond which a circuit is another filter.</param>
internal sealed class Shortlist(double nearRadius)
{
    // Enough to tell yields apart that differ by more than YieldSlack, as every set gets the same random numbers.
    private const int YieldTrials = 1000;
    private const double YieldSlack = 0.02;
    private const int MaxYields = 12;

    private readonly List<ValueSet> _sets = [];

    private IEnumerable<ValueSet> Ranked =>
        _sets.OrderBy(set => !IsNear(set)).ThenBy(set => set.PartCount).ThenBy(set => (float)set.Distance);

    /// <summary>The values of the highest rank; null until some keep the limits.</summary>
    public ValueSet? FindBest() => Ranked.FirstOrDefault(set => set.Judge().Holds);

    public bool IsNear(ValueSet set) => set.Distance <= nearRadius;

    public void Add(ValueSet set)
    {
        if (!_sets.Exists(other => other.Values.SequenceEqual(set.Values)))
        {
            _sets.Add(set);
        }
    }

    /// <summary>Of the values within a radius of the design, the first whose yield is about the highest.</summary>
    /// <param name="radius">The greatest distance from the design.</param>
    /// <param name="estimateYield">Gives a ladder's yield from so many trials.</param>
    public ValueSet? FindBestForYield(double radius, Func<Ladder, int, double> estimateYield)
    {
        (ValueSet Set, double Yield)[] rivals =
        [
            .. Ranked
                .Where(set => set.Distance <= radius)
                .Take(MaxYields)
                .Select(set => (set, estimateYield(set.Ladder, YieldTrials))),
        ];
        double highest = rivals
            .OrderByDescending(rival => rival.Yield)
            .Where(rival => rival.Set.Judge().Holds)
            .Select(rival => rival.Yield)
            .FirstOrDefault();
        return rivals
            .Where(rival => rival.Yield >= highest - YieldSlack)
            .Select(rival => rival.Set)
            .FirstOrDefault(set => set.Judge().Holds);
    }
}
