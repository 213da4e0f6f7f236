using FilterGen.Diagnostics;

namespace FilterGen.Keys;

/// <summary>A set of keys with where they apply. It is one section of the manual's reference.</summary>
/// <param name="Title">The section's heading.</param>
/// <param name="Page">The page that explains the keys, as a link from docs/.</param>
/// <param name="Keys">The keys.</param>
internal sealed record KeyGroup(string Title, string Page, KeySet Keys)
{
    /// <summary>The families that the keys are for; empty if they are not for particular ones.</summary>
    public ImmutableArray<string> Families { get; init; } = [];

    /// <summary>Those families in words, to complete "unless the family is". By default they are listed.</summary>
    public string FamiliesText
    {
        get => field ?? UserText.List(Families, "or");
        init;
    }
}
