using FilterGen.FixedPoint.Guarantees;

namespace FilterGen.FixedPoint.Searching;

/// <summary>Every plan that a search has tried, in order, with its datapath or the reason why it was refused.</summary>
internal sealed class SearchLog
{
    private readonly OrderedDictionary<Plan, Entry> _entries = [];

    /// <summary>The datapaths that have not been refused, the best first.</summary>
    public IEnumerable<BuiltPlan> Ranked =>
        _entries.Values.Select(entry => entry.Accepted).OfType<BuiltPlan>().OrderBy(built => built.Rank);

    /// <summary>The reasons why plans were refused, in the order in which the plans were first tried.</summary>
    public IEnumerable<CannotMeetException> Refusals =>
        _entries.Values.Select(entry => entry.Refusal).OfType<CannotMeetException>();

    public bool Contains(Plan plan) => _entries.ContainsKey(plan);

    /// <summary>The datapath of a plan that was tried; null if it has been refused.</summary>
    public BuiltPlan? AcceptedFor(Plan plan) => _entries[plan].Accepted;

    /// <summary>The kind of change that first led to a plan.</summary>
    public Change ChangeOf(Plan plan) => _entries[plan].Change;

    public void Add(BuiltPlan built, Change change) =>
        _entries.Add(built.Plan, new(built.Plan, change, built, Refusal: null));

    /// <summary>Records a plan that could not be built.</summary>
    public void Add(Plan plan, Change change, CannotMeetException refusal) =>
        _entries.Add(plan, new(plan, change, Built: null, refusal));

    /// <summary>Takes a datapath out of the ranking.</summary>
    public void Refuse(BuiltPlan built, CannotMeetException refusal) =>
        _entries[built.Plan] = _entries[built.Plan] with { Refusal = refusal };

    /// <summary>The winner, then the best of each structure and kind of change, cheapest first.</summary>
    public IEnumerable<Candidate> Candidates(BuiltPlan winner, Func<Plan, string> describeVariation)
    {
        IEnumerable<Entry> accepted = Ranked.Select(built => _entries[built.Plan]);
        IEnumerable<Entry> refused = _entries.Values.Where(entry => entry.Refusal is not null);
        double SortCost(Entry entry) => entry.Plan == winner.Plan ? 0 : entry.Cost ?? double.PositiveInfinity;
        return accepted
            .Concat(refused)
            .DistinctBy(entry => (entry.Plan.StructureKey, entry.Change))
            .OrderBy(SortCost)
            .Select(entry => new Candidate(
                entry.Plan.StructureKey,
                describeVariation(entry.Plan),
                entry.Cost,
                entry.Built?.Proof.NoiseLsb,
                DescribeLoss(entry, winner)
            ));
    }

    /// <summary>Why a plan lost; null for the winner.</summary>
    private static string? DescribeLoss(Entry entry, BuiltPlan winner)
    {
        if (entry.Plan == winner.Plan)
        {
            return null;
        }

        return entry.Refusal?.Cause ?? Candidate.DescribeExtraCost(entry.Cost / winner.Cost.Total);
    }

    /// <summary>A plan that failed the final check has both a datapath and a refusal.</summary>
    private sealed record Entry(Plan Plan, Change Change, BuiltPlan? Built, CannotMeetException? Refusal)
    {
        public BuiltPlan? Accepted => Refusal is null ? Built : null;

        public double? Cost => Built?.Cost.Total;
    }
}
