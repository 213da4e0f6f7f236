using FilterGen.Design.Digital;

namespace FilterGen.FixedPoint.Structures;

/// <summary>Lays a section out in one structure.</summary>
/// <param name="section">The section.</param>
/// <param name="stateShift">How many more fraction bits than usual its inner state gets.</param>
internal delegate SectionLayout LayoutFactory(Section section, int stateShift);

/// <summary>A structure for one section.</summary>
/// <param name="Key">The name in a specification and in reports.</param>
/// <param name="Title">Its name in comments.</param>
/// <param name="Explanation">Lines for the head of a generated file.</param>
/// <param name="LayOut">Lays a section out, with its inner state's binary point moved by some bits.</param>
/// <param name="CanShiftState">Whether it has an inner state whose binary point can move.</param>
internal sealed record SectionForm(
    string Key,
    string Title,
    ImmutableArray<string> Explanation,
    LayoutFactory LayOut,
    bool CanShiftState = false
)
{
    public static SectionForm Transposed { get; } =
        new(
            "df2t",
            "transposed direct form II",
            ["In transposed direct form II, the states are the partial sums of that equation."],
            (section, _) => new TransposedSection(section)
        );

    public static SectionForm Direct { get; } =
        new("df1", "direct form I", ["In direct form I, the states are the past inputs and outputs."], (section, _) =>
            new DirectSection(section, hasErrorFeedback: false)
        );

    public static SectionForm ErrorFeedback { get; } =
        new(
            "df1-ef",
            "direct form I with error feedback",
            ["With error feedback, direct form I also keeps what rounding dropped, and adds it back."],
            (section, _) => new DirectSection(section, hasErrorFeedback: true)
        );

    public static SectionForm Delta { get; } =
        new(
            "delta",
            "delta form",
            ["In delta form, each state is a running sum, and the second feeds the first."],
            (section, stateShift) => new DeltaSection(section, stateShift),
            CanShiftState: true
        );

    public static SectionForm StateVariable { get; } =
        new(
            "state-variable",
            "state-variable form",
            ["In state-variable form, a high-pass signal is summed to a band-pass one, and that to a low-pass one."],
            (section, stateShift) => new StateVariableSection(section, stateShift),
            CanShiftState: true
        );

    /// <summary>This form holds only a section that is an all-pass.</summary>
    public static SectionForm Wave { get; } =
        new(
            "allpass",
            "wave digital all-pass",
            [
                "A wave digital all-pass takes one multiply for each pole, "
                    + "and stays an all-pass however that is rounded.",
            ],
            (section, _) => new WaveSection(section)
        );

    /// <summary>A second form for an all-pass, under the key of <see cref="Wave"/>.</summary>
    public static SectionForm Resonator { get; } =
        new(
            Wave.Key,
            "state-variable all-pass",
            [
                "A state-variable all-pass is the input less twice a band-pass signal, "
                    + "and stays an all-pass however that is rounded.",
            ],
            (section, _) => new ResonatorSection(section)
        );

    /// <summary>The forms that can hold any section, the likeliest to win first.</summary>
    public static ImmutableArray<SectionForm> General { get; } =
    [Delta, StateVariable, Transposed, ErrorFeedback, Direct];
}
