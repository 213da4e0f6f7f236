using FilterGen.Design.Digital;
using FilterGen.FixedPoint.Guarantees;

namespace FilterGen.FixedPoint.Structures;

/// <summary>A section in its place.</summary>
/// <param name="Layout">Its structure.</param>
/// <param name="Branch">0, or 1 for the second of a pair.</param>
/// <param name="Stage">Its position in that branch.</param>
/// <param name="Exponent">The power of two that brings its gain near what the design has for it.</param>
internal sealed record Part(SectionLayout Layout, int Branch, int Stage, int Exponent)
{
    public ExactSection Linear(ImmutableArray<double> coefficients) =>
        Layout.Linear(coefficients).Scaled(Math.ScaleB(1, Exponent));
}

/// <summary>
/// Sections in series; or two such branches, whose outputs are added or subtracted. One multiply then sets the gain.
/// </summary>
/// <param name="Parts">Branch by branch, from the input.</param>
/// <param name="Sign">The weight of the second branch; 0 where there is none.</param>
internal sealed record Network(ImmutableArray<Part> Parts, int Sign)
{
    /// <summary>The key of a cascade whose sections differ in structure.</summary>
    public const string Mixed = "mixed";

    public int SectionStages => Parts.Max(part => part.Stage) + 1;

    public Structure Structure
    {
        get
        {
            SectionForm[] forms = [.. Parts.Select(part => part.Layout.Form).Distinct()];
            return new(
                forms.All(form => form.Key == forms[0].Key) ? forms[0].Key : Mixed,
                [
                    Sign == 0
                        ? "The sections are in series."
                        : $"The filter is the {(Sign > 0 ? "sum" : "difference")} of two branches, "
                            + "each of all-pass sections in series.",
                    "Each section is, with the feedback subtracted as in SciPy,",
                    $"  {Section.Convention}",
                    .. forms.SelectMany(form => form.Explanation),
                    "Shifts, and at most one multiply at the end, set the gain.",
                ]
            )
            {
                Sections = [.. Parts.Select(part => part.Layout.Form.Key)],
            };
        }
    }

    /// <param name="sections">Scaled so that the gain up to each peaks at 1.</param>
    /// <param name="layouts">The same in their structures.</param>
    public static Network Cascade(IReadOnlyList<Section> sections, IEnumerable<SectionLayout> layouts)
    {
        List<Part> parts = [];
        double missing = 0;
        foreach ((int index, SectionLayout layout) in layouts.Index())
        {
            missing += Math.Log2(
                Math.Abs(SectionLayout.Lead(sections[index]) / SectionLayout.Lead(layout.Linear(layout.Ideal).Nearest))
            );
            parts.Add(new(layout, 0, index, (int)Math.Round(missing)));
            missing -= parts[^1].Exponent;
        }

        return new([.. parts], 0);
    }

    /// <param name="pair">The two branches.</param>
    /// <param name="resonates">Whether the sections that suit it take the state-variable form.</param>
    public static Network Pair(AllpassPair pair, bool resonates = false)
    {
        SectionLayout Lay(Section section) =>
            (resonates && ResonatorSection.Suits(section) ? SectionForm.Resonator : SectionForm.Wave).Lay(section, 0);
        return new(
            [
                .. new[] { pair.First, pair.Second }.SelectMany(
                    (branch, number) => branch.Select((section, stage) => new Part(Lay(section), number, stage, 0))
                ),
            ],
            pair.Sign
        );
    }
}
