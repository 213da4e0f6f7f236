using FilterGen.Design.Digital;
using FilterGen.FixedPoint.Structures;

namespace FilterGen.FixedPoint.Searching;

/// <summary>The choices that fix a datapath. Its coefficients and word lengths follow from them.</summary>
/// <param name="Design">The design, or another with its margin spent differently.</param>
/// <param name="Sections">The cascade from the input on; empty for the pair of all-passes.</param>
/// <param name="HasShortCoefficients">
/// Whether coefficients are as cheap as the response allows, not as long as a word.
/// </param>
/// <param name="Truncates">Whether products are rounded down.</param>
/// <param name="StepBits">The output is a multiple of 2 to this power.</param>
internal sealed record Plan(
    DigitalDesign Design,
    SectionChoices Sections,
    bool HasShortCoefficients,
    bool Truncates,
    int StepBits = 0
)
{
    public const double DefaultGuardBand = 0.02;

    /// <summary>A <see cref="DigitsPerGroup"/> that puts all the digits of a coefficient in one group.</summary>
    public const int AllDigits = 64;

    /// <summary>The values of <see cref="DigitsPerGroup"/> that are worth trying.</summary>
    public static ImmutableArray<int> GroupSizes { get; } = [1, 2, AllDigits];

    /// <summary>
    /// The share of the design's distance from each limit that the coefficients may not use. It allows for what lies
    /// between the frequencies that the search looks at.
    /// </summary>
    public double GuardBand { get; init; } = DefaultGuardBand;

    /// <summary>Whether a pair of all-passes takes the state-variable form where that suits.</summary>
    public bool UsesResonators { get; init; }

    /// <summary>Whether each stage fills its words, even at the price of a shift between two.</summary>
    public bool FillsWords { get; init; }

    /// <summary>
    /// Bits at the top of every word that are left unused, which moves the shifts at the filter's ends.
    /// </summary>
    public int SpareBits { get; init; }

    /// <summary>Where products are sums of shifts: the most signed digits that share one rounding.</summary>
    public int DigitsPerGroup { get; init; } = AllDigits;

    /// <summary>The random seed of <see cref="CoefficientAnnealing"/>; null for no annealing.</summary>
    public int? AnnealingSeed { get; init; }

    public bool IsAllpassPair => Sections.Count == 0;

    public string StructureKey
    {
        get
        {
            if (IsAllpassPair)
            {
                return SectionForm.Wave.Key;
            }

            SectionForm first = Sections[0].Form;
            return Sections.All(section => section.Form == first) ? first.Key : SectionNetwork.Mixed;
        }
    }

    /// <summary>The design's own sections, which a <see cref="SectionChoice"/> refers to.</summary>
    public ImmutableArray<Section> DesignSections => ((Cascade)Design.Coefficients).Sections;

    /// <summary>The plan with a default for each choice that has no effect on its coefficients.</summary>
    public Plan WithoutWordChoices() =>
        this with
        {
            Truncates = false,
            StepBits = 0,
            FillsWords = false,
            SpareBits = 0,
            DigitsPerGroup = AllDigits,
        };

    /// <summary>Lays each section out in its structure.</summary>
    /// <exception cref="CannotMeetException">The plan is for a pair of all-passes that the design lacks.</exception>
    public SectionNetwork ToNetwork() => IsAllpassPair ? ToAllpassPair() : ToCascade();

    private SectionNetwork ToAllpassPair()
    {
        if (AllpassPair.Find(Design) is not { } pair)
        {
            throw new CannotMeetException(
                "structure",
                "this filter is not the sum or difference of two all-passes, "
                    + Invariant($"or has over {AllpassPair.MaxSections} sections"),
                "Use another structure, or a Butterworth, Chebyshev or elliptic filter of odd order."
            );
        }

        return SectionNetwork.Pair(pair, UsesResonators);
    }

    private SectionNetwork ToCascade()
    {
        ImmutableArray<Section> sections = ArrangeSections();
        return SectionNetwork.Cascade(
            sections,
            Sections.Zip(sections, (choice, section) => choice.Form.LayOut(section, choice.StateShift))
        );
    }

    /// <summary>
    /// The design's poles and zeros in the planned order and pairing, with their gains levelled again.
    /// </summary>
    private ImmutableArray<Section> ArrangeSections()
    {
        ImmutableArray<Section> designed = DesignSections;
        if (Sections.Index().All(choice => choice.Item.Poles == choice.Index && choice.Item.Zeros == choice.Index))
        {
            return designed;
        }

        Section Paired(SectionChoice choice) =>
            designed[choice.Zeros] with
            {
                A1 = designed[choice.Poles].A1,
                A2 = designed[choice.Poles].A2,
            };
        return SectionArranger.Rescaled(
            Sections.Select(Paired),
            [.. Design.Grid.Select(hertz => hertz / Design.SampleRate)]
        );
    }
}
