using FilterGen.Design.Digital;
using FilterGen.FixedPoint.Guarantees;

namespace FilterGen.FixedPoint.Structures;

/// <summary>
/// The arrangement of a recursive filter's sections, before any rounding: in series, or in two such branches whose
/// outputs are added or subtracted. One multiply, the output gain, comes last.
/// </summary>
/// <param name="Sections">Branch by branch, from the input.</param>
/// <param name="SecondBranchSign">The weight of the second branch: 1 or -1, or 0 where there is none.</param>
internal sealed record SectionNetwork(ImmutableArray<PlacedSection> Sections, int SecondBranchSign)
{
    /// <summary>The key of a cascade whose sections differ in structure.</summary>
    public const string Mixed = "mixed";

    public bool HasTwoBranches => SecondBranchSign != 0;

    /// <summary>The number of sections in the longer branch. Each is a stage of the graph.</summary>
    public int SectionStages => Sections.Select(section => section.Stage + 1).DefaultIfEmpty().Max();

    /// <summary>
    /// Puts sections in series, each with the power of two that keeps the gain so far near the design's.
    /// </summary>
    /// <param name="sections">The design's sections, scaled so that the gain up to each peaks at 1.</param>
    /// <param name="layouts">Each of those in its structure.</param>
    public static SectionNetwork Cascade(IReadOnlyList<Section> sections, IEnumerable<SectionLayout> layouts)
    {
        List<PlacedSection> placed = [];
        double missingBits = 0;
        foreach ((int index, SectionLayout layout) in layouts.Index())
        {
            double wantedLead = SectionLayout.Lead(sections[index]);
            double layoutLead = SectionLayout.Lead(layout.SectionOf(layout.IdealMultipliers).Nearest);
            missingBits += Math.Log2(Math.Abs(wantedLead / layoutLead));

            int exponent = (int)Math.Round(missingBits);
            placed.Add(new(layout, Branch: 0, Stage: index, exponent));
            missingBits -= exponent;
        }

        return new([.. placed], SecondBranchSign: 0);
    }

    /// <summary>Puts two branches of all-passes side by side.</summary>
    /// <param name="pair">The two branches.</param>
    /// <param name="usesResonators">Whether the sections that suit it take the state-variable form.</param>
    public static SectionNetwork Pair(AllpassPair pair, bool usesResonators)
    {
        PlacedSection Place(Section section, int branch, int stage)
        {
            SectionForm form =
                usesResonators && ResonatorSection.Suits(section) ? SectionForm.Resonator : SectionForm.Wave;
            return new(form.LayOut(section, stateShift: 0), branch, stage, GainExponent: 0);
        }

        IEnumerable<PlacedSection> first = pair.First.Select((section, stage) => Place(section, branch: 0, stage));
        IEnumerable<PlacedSection> second = pair.Second.Select((section, stage) => Place(section, branch: 1, stage));
        return new([.. first, .. second], pair.Sign);
    }

    /// <summary>The index of each section in a stage: one for each branch that is so long.</summary>
    public int[] SectionsIn(int stage) =>
        [.. Enumerable.Range(0, Sections.Length).Where(i => Sections[i].Stage == stage)];

    /// <summary>Names and explains the structure, for reports and generated files.</summary>
    public Structure Describe()
    {
        SectionForm[] forms = [.. Sections.Select(section => section.Layout.Form).Distinct()];
        string key = forms.All(form => form.Key == forms[0].Key) ? forms[0].Key : Mixed;
        string join = SecondBranchSign > 0 ? "sum" : "difference";
        ImmutableArray<string> description =
        [
            HasTwoBranches
                ? $"The filter is the {join} of two branches, each of all-pass sections in series."
                : "The sections are in series.",
            "Each section is, with the feedback subtracted as in SciPy,",
            $"  {Section.Convention}",
            .. forms.SelectMany(form => form.Explanation),
            "Shifts, and at most one multiply at the end, set the gain.",
        ];
        return new(key, description) { Sections = [.. Sections.Select(section => section.Layout.Form.Key)] };
    }
}
