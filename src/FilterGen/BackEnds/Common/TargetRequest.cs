namespace FilterGen.BackEnds.Common;

/// <summary>A target with the user's settings for it. Each back end derives its own.</summary>
internal abstract record TargetRequest(Target Target)
{
    /// <summary>With same_as, the request whose finished datapath or circuit this one takes.</summary>
    public TargetRequest? Leader { get; init; }

    /// <summary>What the user should know of how the settings were found.</summary>
    public ImmutableArray<string> Notes { get; init; } = [];

    /// <summary>How far rounding may move a digital filter's response; null for a target that rounds none.</summary>
    public virtual double? RoundingToleranceDb => null;

    /// <summary>
    /// Finds the datapath or the circuit, or throws <see cref="CannotMeetException"/>. The job's design is known to
    /// meet its mask.
    /// </summary>
    public abstract SearchResult Search(BuildJob job);

    /// <summary>This request as a follower, by same_as, of another that builds the same kind of design.</summary>
    public abstract TargetRequest Following(TargetRequest leader);

    /// <summary>This request with any settings that its followers make for it.</summary>
    public virtual TargetRequest Leading(IReadOnlyList<TargetRequest> followers) => this;

    /// <summary>The keys that this request's table may not have if it follows a leader, and a clause for why.</summary>
    public abstract (IEnumerable<string> Keys, string Cause) ConflictsWith(TargetRequest leader);

    /// <summary>Whether a key stays this target's own when it follows a leader.</summary>
    public virtual bool KeepsOwn(string key) => false;
}
