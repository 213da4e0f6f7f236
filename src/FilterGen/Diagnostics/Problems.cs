namespace FilterGen.Diagnostics;

/// <summary>Collects the faults in an input, so that its author sees them all at once.</summary>
internal sealed class Problems
{
    private const int MaxShown = 20;

    private readonly Findings _all;
    private readonly string? _subject;

    public Problems()
        : this(new Findings(), subject: null) { }

    private Problems(Findings all, string? subject)
    {
        _all = all;
        _subject = subject;
    }

    /// <summary>How many faults have been added, including those that will not be shown.</summary>
    public int Count => _all.Count;

    /// <summary>Remarks that do not stop the input from being used.</summary>
    public List<string> Warnings => _all.Warnings;

    /// <summary>The same collection, through which every fault and warning names one part of the input.</summary>
    /// <param name="subject">That part, such as a stage.</param>
    /// <param name="lines">Its lines. The faults that have been found on them so far name it too.</param>
    public Problems About(string subject, IReadOnlySet<Origin> lines)
    {
        foreach (Problem problem in _all.Found.Where(problem => lines.Contains(problem.Origin)))
        {
            problem.Subject ??= subject;
        }

        return new(_all, subject);
    }

    /// <param name="message">A whole message, which starts with its place.</param>
    public void Warn(string message) =>
        Warnings.Add(_subject is null ? message : $"{message} This is in {UserText.Printable(_subject)}.");

    public void Warn(Origin origin, string key, string message) =>
        Warnings.Add(origin.Describe(key, _subject, message));

    /// <summary>Records a fault.</summary>
    /// <param name="origin">Where the key is.</param>
    /// <param name="key">The path of the key.</param>
    /// <param name="message">The fault and its remedy.</param>
    /// <param name="excerpt">The line to show, if the fault lies in another file.</param>
    public void Add(Origin origin, string key, string message, string? excerpt = null)
    {
        _all.Count++;
        if (!_all.Unreadable.Contains(origin))
        {
            _all.Found.Add(new Problem(origin, key, message, excerpt ?? origin.Excerpt) { Subject = _subject });
        }
    }

    /// <summary>
    /// Records a line that cannot be read. Faults that are later found on it follow from this one, and are not shown.
    /// </summary>
    public void AddUnreadable(Origin origin, string key, string message)
    {
        Add(origin, key, message);
        _all.Unreadable.Add(origin);
    }

    public void ThrowIfAny()
    {
        if (_all.Found.Count > 0)
        {
            throw new InvalidInputException(DescribeAll());
        }
    }

    private string DescribeAll()
    {
        List<Problem> all = [.. _all.Found.OrderBy(problem => problem.Origin.Line).DistinctBy(problem => problem.Text)];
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

    /// <summary>A fault, and the line to show under it.</summary>
    private sealed record Problem(Origin Origin, string Key, string Message, string Excerpt)
    {
        public string? Subject { get; set; }

        public string Text => Origin.Describe(Key, Subject, Message);
    }

    /// <summary>What all the views of one collection share.</summary>
    private sealed class Findings
    {
        public List<Problem> Found { get; } = [];

        public HashSet<Origin> Unreadable { get; } = [];

        public List<string> Warnings { get; } = [];

        public int Count { get; set; }
    }
}
