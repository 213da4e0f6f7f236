namespace FilterGen.BackEnds.C.Kernels;

/// <summary>What the templates of a kernel show. Each of the three parts gets this view as its argument, $1.</summary>
/// <param name="Folder">The folder under templates/ that holds those parts.</param>
internal abstract record KernelView(string Folder)
{
    /// <summary>The template of its fields in NAME_state.</summary>
    public string FieldsTemplate => $"{Folder}/fields.sbn";

    /// <summary>The template of the statements of NAME_init that clear them: arrays, by a volatile pointer.</summary>
    public string InitTemplate => $"{Folder}/init.sbn";

    /// <summary>The template of its functions.</summary>
    public string FunctionsTemplate => $"{Folder}/functions.sbn";

    /// <summary>Whether its functions stand after the graph's NAME_next, so that they can call that.</summary>
    public virtual bool IsDefinedAfterGraph => false;

    /// <summary>
    /// The template of the body of NAME_process, for a kernel that takes blocks; otherwise null. Such a kernel defines
    /// NAME_block(state, in, out, count), which runs the whole filter.
    /// </summary>
    public virtual string? BlockLoop => null;

    /// <summary>
    /// Whether the first release's header and source templates, which users may have copied, write it.
    /// </summary>
    public virtual bool IsKnownToReleasedTemplates => false;

    /// <summary>A phrase for what it gives, for comments; null where that is what it was given.</summary>
    public virtual string? OutputMeaning => null;

    /// <summary>The helpers that its code calls.</summary>
    public ImmutableHashSet<string> Helpers { get; init; } = [];
}
