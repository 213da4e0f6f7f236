namespace FilterGen.Diagnostics;

/// <summary>Collects the faults in an input, so that its author sees them all at once.</summary>
internal sealed class Problems
{
    private const int MaxShown = 20;

    private readonly List<Problem> _found = [];
    private readonly HashSet<Origin> _unreadable = [];

    /// <summary>How many faults have been added, including those that will not be shown.</summary>
    public int Count { get; private set; }

    /// <summary>Remarks that do not stop the input from being used.</summary>
    public List<string> Warnings { get; } = [];

    public void Warn(string message) => Warnings.Add(message);

    /// <summary>Records a fault.</summary>
    /// <param name="origin">Where the key is.</param>
    /// <param name="key">The path of the key.</param>
    /// <param name="message">The fault and its remedy.</param>
    /// <param name="excerpt">The line to show, if the fault lies in another file.</param>
    public void Add(Origin origin, string key, string message, string? excerpt = null)
    {
        Count++;
        if (!_unreadable.Contains(origin))
        {
            _found.Add(new Problem(origin.Line, origin.Describe(key, message), excerpt ?? origin.Excerpt));
        }
    }

    /// <summary>
    /// Records a line that cannot be read. Faults that are later found on it follow from this one, and are not shown.
    /// </summary>
    public void AddUnreadable(Origin origin, string key, string message)
    {
        Add(origin, key, message);
        _unreadable.Add(origin);
    }

    public void ThrowIfAny()
    {
        if (_found.Count > 0)
        {
            throw new InvalidInputException(DescribeAll());
        }
    }

    private string DescribeAll()
    {
        List<Problem> all = [.. _found.OrderBy(problem => problem.Line).DistinctBy(problem => problem.Text)];
        List<Problem> shown = [.. all.Take(MaxShown)];
        List<string> lines = [];
        for (int i = 0; i < shown.Count; i++)
        {
            // Faults of one line share its excerpt, which follows the last of them.
            bool nextSharesExcerpt = i + 1 < shown.Count && shown[i + 1].Excerpt == shown[i].Excerpt;
            lines.Add(nextSharesExcerpt ? shown[i].Text : shown[i].Text + shown[i].Excerpt);
        }

        if (all.Count > MaxShown)
        {
            lines.Add(Invariant($"and {all.Count - MaxShown} more."));
        }

        return string.Join('\n', lines);
    }

    /// <summary>A fault as it is shown, with the number of the line by which it is sorted.</summary>
    private sealed record Problem(int Line, string Text, string Excerpt);
}
