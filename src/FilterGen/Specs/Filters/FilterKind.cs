using FilterGen.BackEnds.Common;
using FilterGen.Design.Requests;
using FilterGen.Keys;

namespace FilterGen.Specs.Filters;

/// <summary>A kind of filter, as a specification writes it: its families, their keys and its reader.</summary>
/// <param name="Families">The values of <c>family</c> that ask for it.</param>
/// <param name="Groups">Its keys beyond those of every filter, by the families that take them.</param>
/// <param name="Read">Reads a table for one of the families, and gives null where a problem was recorded.</param>
internal sealed record FilterKind(
    ImmutableArray<Word> Families,
    ImmutableArray<KeyGroup> Groups,
    Func<FilterTable, string, FilterRequest?> Read
)
{
    /// <summary>Whether it is only digital.</summary>
    public bool NeedsSampleRate { get; init; }

    /// <summary>A key that betrays this kind in a table whose family is missing or misspelt.</summary>
    public Key? TelltaleKey { get; init; }

    /// <summary>What to say of another kind's key that users are likely to write here.</summary>
    public ImmutableArray<(Key Key, string Message)> Advice { get; init; } = [];

    /// <summary>Finishes a sound request once the targets are known, and records its warnings.</summary>
    public Func<FilterRequest, FilterTable, ImmutableArray<TargetRequest>, FilterRequest> Complete { get; init; } =
        (request, _, _) => request;

    /// <summary>A kind whose families all have the same keys.</summary>
    public static FilterKind Of(
        ImmutableArray<Word> families,
        KeyGroup keys,
        Func<FilterTable, string, FilterRequest?> read
    ) => new(families, [keys with { Families = [.. families.Select(family => family.Text)] }], read);
}
