namespace FilterGen.Circuits;

/// <summary>Values for a ladder, the parts that they make, and how far those lie from the design.</summary>
internal sealed class ValueSet(double[] values, Ladder ladder, double distance, ValueJudge judge)
{
    public double[] Values => values;

    public Ladder Ladder => ladder;

    public int Parts { get; } = ladder.Parts.Count();

    public double Distance => distance;

    /// <summary>This is slow, so it is found only for the values that might be chosen.</summary>
    public JudgedLadder Judged => field ??= judge.Judge(ladder);
}

/// <summary>
/// Ranks the values that keep a circuit's limits: first those near the design, then those with fewer parts, then
/// the closer.
/// </summary>
/// <param name="judge">Of the limits.</param>
/// <param name="nearRadius">The distance from the design beyond which a circuit is another filter.</param>
internal sealed class Shortlist(ValueJudge judge, double nearRadius)
{
    // Enough to tell yields apart that differ by more than YieldSlack, as every set gets the same random numbers.
    private const int YieldTrials = 1000;
    private const double YieldSlack = 0.02;
    private const int MaxYields = 12;

    private readonly List<ValueSet> _sets = [];

    /// <summary>Null until some values keep the limits.</summary>
    public ValueSet? Best => Ranked.FirstOrDefault(set => set.Judged.Holds);

    private IEnumerable<ValueSet> Ranked =>
        _sets.OrderBy(set => !IsNear(set)).ThenBy(set => set.Parts).ThenBy(set => (float)set.Distance);

    public bool IsNear(ValueSet set) => set.Distance <= nearRadius;

    public void Add(ValueSet set)
    {
        if (!_sets.Exists(other => other.Values.SequenceEqual(set.Values)))
        {
            _sets.Add(set);
        }
    }

    /// <summary>Of the values within a radius of the design, the first whose yield is about the highest.</summary>
    public ValueSet? BestForYield(double radius, double tolerance)
    {
        var rivals = Ranked
            .Where(set => set.Distance <= radius)
            .Take(MaxYields)
            .Select(set => (Set: set, Yield: judge.Yield(set.Ladder, tolerance, YieldTrials)))
            .ToArray();
        double highest = rivals
            .OrderByDescending(rival => rival.Yield)
            .FirstOrDefault(rival => rival.Set.Judged.Holds)
            .Yield;
        return Array.Find(rivals, rival => rival.Yield >= highest - YieldSlack && rival.Set.Judged.Holds).Set;
    }
}
