using FilterGen.Design.Requests;
using FilterGen.IO.Toml;
using FilterGen.Targets;

namespace FilterGen.BackEnds.Common;

/// <summary>Something that FilterGen can build for, such as one processor: a target file, read whole.</summary>
internal abstract record Target : TargetFile
{
    protected Target(TargetFile common)
        : base(common) { }

    public abstract IBackEnd BackEnd { get; }

    /// <summary>
    /// Whether it builds the digital design. If not, it builds the analog one.
    /// </summary>
    public abstract bool IsDigital { get; }

    /// <summary>Whether it builds a fixed-point datapath, which can be run on a recording.</summary>
    public virtual bool HasDatapath => false;

    /// <summary>Whether same_as may name another target, so that this one takes its result.</summary>
    public virtual bool CanFollow(Target leader) => leader.BackEnd == BackEnd;

    /// <summary>The request with every key at its default.</summary>
    public abstract TargetRequest DefaultRequest();

    /// <summary>Reads this target's table of a specification. Faults are recorded in the tables.</summary>
    public abstract TargetRequest ReadRequest(TableReader table, FilterContext filter);

    /// <summary>The request for a target that the command line names, and the specification has no table for.</summary>
    /// <param name="written">The requests of the tables that it does have.</param>
    public virtual TargetRequest RequestWithoutTable(IReadOnlyList<TargetRequest> written) => DefaultRequest();

    /// <summary>
    /// The key of [filter] that keeps this target from building a filter, and why; null if none does.
    /// </summary>
    public abstract (string Key, string Message)? ObstacleIn(FilterRequest filter);
}
