using FilterGen.IO.Toml;

namespace FilterGen.Keys;

/// <summary>
/// The one declaration of a key of a specification. It is data: readers read through it, and the JSON Schema and the
/// manual's reference are written from it. A name that means different things in different places has a declaration for
/// each.
/// </summary>
internal abstract record Key(string Name)
{
    /// <summary>What the key means, in whole sentences of plain text. Editors show it.</summary>
    public required string Help { get; init; }

    /// <summary>What the manual adds to the help, in Markdown. Links start from docs/.</summary>
    public string? Details { get; init; }

    /// <summary>The clause that completes "this key has no effect unless"; null if it always has one.</summary>
    public string? Condition { get; init; }

    /// <summary>What a user who leaves out a required key is told; null for an optional key.</summary>
    public string? HintIfMissing { get; init; }

    /// <summary>The default in words, where no single value says it.</summary>
    public string? DefaultHelp { get; init; }

    /// <summary>Whether a target's key of the same name is about something else, so that none points to it.</summary>
    public bool IsUnrelatedToTargetKey { get; init; }

    public bool IsRequired => HintIfMissing is not null;

    /// <summary>What holds without the key, for a person; null if there is nothing to say.</summary>
    public string? DefaultText => DefaultHelp ?? DescribeDefault();

    public abstract ValueKind Kind { get; }

    /// <summary>The words that it takes, if any.</summary>
    public virtual IReadOnlyList<Word> Words => [];

    /// <summary>The numbers that it takes; null if it takes none.</summary>
    public virtual NumberRange? Range => null;

    /// <summary>Records a fault in the table if the key has a value of another kind, or out of range.</summary>
    public abstract void Check(TableReader table);

    public sealed override string ToString() => Name;

    protected abstract string? DescribeDefault();
}

/// <summary>A key with the type of its value. The type is nullable, and null stands for absent or wrong.</summary>
internal abstract record Key<T>(string Name) : Key(Name)
{
    public T? Default { get; init; }

    /// <summary>The value as written. A fault is recorded in the table.</summary>
    public abstract T? ReadFrom(TableReader table);

    public sealed override void Check(TableReader table) => ReadFrom(table);

    protected sealed override string? DescribeDefault() => Default is null ? null : Describe(Default);

    /// <summary>A value as a specification would write it.</summary>
    protected virtual string Describe(T value) => Invariant($"{value}");
}
