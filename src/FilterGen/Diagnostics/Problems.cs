namespace FilterGen.Diagnostics;

/// <summary>Collects the faults in an input, so that its author sees them all at once.</summary>
internal sealed class Problems
{
    private const int MaxShown = 20;

    private readonly List<(Origin Origin, string Text, string Excerpt)> _found = [];
    private readonly HashSet<Origin> _unreadable = [];

    public int Count { get; private set; }

    /// <summary>What does not stop the input from being used.</summary>
    public List<string> Warnings { get; } = [];

    public void Warn(string message) => Warnings.Add(message);

    /// <param name="origin">Where the key is.</param>
    /// <param name="key">Its path.</param>
    /// <param name="message">The fault and its remedy.</param>
    /// <param name="excerpt">The line to show, if the fault lies in another file.</param>
    public void Add(Origin origin, string key, string message, string? excerpt = null)
    {
        Count++;
        if (!_unreadable.Contains(origin))
        {
            _found.Add((origin, origin.Describe(key, message), excerpt ?? origin.Excerpt));
        }
    }

    /// <summary>Whatever else is later found on such a line follows from this, and is not shown.</summary>
    public void AddUnreadable(Origin origin, string key, string message)
    {
        Add(origin, key, message);
        _unreadable.Add(origin);
    }

    public void ThrowIfAny()
    {
        if (_found.Count > 0)
        {
            var all = _found.OrderBy(problem => problem.Origin.Line).DistinctBy(problem => problem.Text).ToList();
            var shown = all.Take(MaxShown).ToList();

            // Faults of one line share its excerpt.
            IEnumerable<string> lines = shown.Select(
                (problem, i) =>
                    problem.Text
                    + (i + 1 < shown.Count && shown[i + 1].Excerpt == problem.Excerpt ? "" : problem.Excerpt)
            );
            throw new InvalidInputException(
                string.Join(
                    '\n',
                    all.Count > MaxShown ? lines.Append(Invariant($"and {all.Count - MaxShown} more.")) : lines
                )
            );
        }
    }
}
