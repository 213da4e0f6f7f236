using FilterGen.Diagnostics;
using FilterGen.Keys;

namespace FilterGen.Specs.Filters;

/// <summary>The kinds of filter, and the keys of [filter] that follow from them.</summary>
internal static class FilterKinds
{
    public static ImmutableArray<FilterKind> All { get; } =
    [
        PrototypeReader.Kind,
        FirReader.Kind,
        QuadratureReader.Hilbert,
        QuadratureReader.Slope,
        MultibandReader.Kind,
        BiquadReader.Kind,
        MovingAverageReader.Kind,
        CombReader.Kind,
        ImportReader.Kind,
        OperatorReader.Kind,
        LineReader.Kind,
        SectionReader.Kind,
        LinkwitzRileyReader.Kind,
        RationalReader.Kind,
        ResamplerReader.Kind,
        CicReader.Kind,
    ];

    public static ChoiceKey<string> FamilyKey { get; } = DeclareFamily();

    /// <summary>The keys that every filter has.</summary>
    public static KeyGroup Common { get; } =
        new(
            "Every family",
            "specification.md#filter",
            new([FamilyKey, SharedKeys.SampleRate, SharedKeys.Gain, .. RateKeys.All])
        );

    public static ImmutableArray<KeyGroup> Groups { get; } = [Common, .. All.SelectMany(kind => kind.Groups)];

    /// <summary>The keys that [filter] takes with one family or another.</summary>
    public static ImmutableArray<string> KeyNames { get; } = Groups.Names();

    public static FilterKind Of(string family) => All.Single(kind => kind.Families.Any(word => word.Text == family));

    /// <summary>The keys that [filter] takes with one family.</summary>
    public static ImmutableArray<string> KeyNamesOf(string family) =>
        Groups.Where(group => group == Common || group.Families.Contains(family)).Names();

    /// <summary>The families that take a key, in words that complete "unless the family is".</summary>
    public static string OwnersOf(string key)
    {
        string OwnersIn(FilterKind kind)
        {
            IEnumerable<KeyGroup> owners = kind.Groups.Where(group => group.Keys.Names.Contains(key));
            return UserText.List([.. owners.Select(group => group.FamiliesText)], "or");
        }

        return string.Join(", or ", All.Select(OwnersIn).Where(owners => owners.Length > 0));
    }

    private static ChoiceKey<string> DeclareFamily()
    {
        Word[] families = [.. All.SelectMany(kind => kind.Families)];
        return new("family", [.. families.Select(word => new Choice<string>(word.Text, word.Text, word.Aliases))])
        {
            Help = "The kind of filter. `filtergen compare` shows the IIR families on one mask.",
            Details = "Only that command needs no family.",
            HintIfMissing = UserText.Suggest("", families.Select(word => word.Text)),
        };
    }
}
