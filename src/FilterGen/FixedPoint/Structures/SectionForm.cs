using FilterGen.Design.Digital;

namespace FilterGen.FixedPoint.Structures;

/// <summary>A structure for one section.</summary>
/// <param name="Key">The name in a specification and in reports.</param>
/// <param name="Title">For comments.</param>
/// <param name="Explanation">Lines for the head of a generated file.</param>
/// <param name="Lay">Takes a section, and how many bits to move its inner state's binary point.</param>
/// <param name="CanStretch">Whether that number has any effect.</param>
internal sealed record SectionForm(
    string Key,
    string Title,
    ImmutableArray<string> Explanation,
    Func<Section, int, SectionLayout> Lay,
    bool CanStretch = false
)
{
    public static SectionForm Transposed { get; } =
        new(
            "df2t",
            "transposed direct form II",
            ["In transposed direct form II, the states are the partial sums of that equation."],
            (s, _) => new TransposedSection(s)
        );

    public static SectionForm Direct { get; } =
        new("df1", "direct form I", ["In direct form I, the states are the past inputs and outputs."], (s, _) =>
            new DirectSection(s, feedsBack: false)
        );

    public static SectionForm ErrorFeedback { get; } =
        new(
            "df1-ef",
            "direct form I with error feedback",
            ["With error feedback, direct form I also keeps what rounding dropped, and adds it back."],
            (s, _) => new DirectSection(s, feedsBack: true)
        );

    public static SectionForm Delta { get; } =
        new(
            "delta",
            "delta form",
            ["In delta form, each state is a running sum, and the second feeds the first."],
            (s, stretch) => new DeltaSection(s, stretch),
            CanStretch: true
        );

    public static SectionForm StateVariable { get; } =
        new(
            "state-variable",
            "state-variable form",
            ["In state-variable form, a high-pass signal is summed to a band-pass one, and that to a low-pass one."],
            (s, stretch) => new StateVariableSection(s, stretch),
            CanStretch: true
        );

    /// <summary>Only for a section that is an all-pass.</summary>
    public static SectionForm Wave { get; } =
        new(
            "allpass",
            "wave digital all-pass",
            [
                "A wave digital all-pass takes one multiply for each pole, "
                    + "and stays an all-pass however that is rounded.",
            ],
            (s, _) => new WaveSection(s)
        );

    /// <summary>Another for such a section, under the same key.</summary>
    public static SectionForm Resonator { get; } =
        new(
            Wave.Key,
            "state-variable all-pass",
            [
                "A state-variable all-pass is the input less twice a band-pass signal, "
                    + "and stays an all-pass however that is rounded.",
            ],
            (s, _) => new ResonatorSection(s)
        );

    /// <summary>Those that can hold any section, the likeliest to win first.</summary>
    public static ImmutableArray<SectionForm> General { get; } =
    [Delta, StateVariable, Transposed, ErrorFeedback, Direct];
}
