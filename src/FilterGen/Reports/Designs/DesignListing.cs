using FilterGen.Design.Digital;
using FilterGen.Design.Requests;
using FilterGen.Design.Responses;
using FilterGen.Numerics;

namespace FilterGen.Reports.Designs;

/// <summary>A design as text for a terminal; and the parts of that text that all kinds of filter share.</summary>
internal static class DesignListing
{
    public const int TermsPerLine = 4;

    public static IEnumerable<string> Lines(string name, FilterDesigns designs) =>
        DesignReport.For(designs.Request).Listing(name, designs);

    /// <summary>A digital design's heading and coefficients.</summary>
    public static IEnumerable<string> Digital(string name, FilterRequest filter, DigitalDesign design) =>
        [.. Heading(name, filter, design), "", .. Coefficients(design.Coefficients)];

    /// <summary>The headline, the facts, and how the design sits in its mask.</summary>
    public static IEnumerable<string> Heading(string name, FilterRequest filter, IDesign design)
    {
        List<Fact> facts = [.. filter.Facts(design)];
        if (filter.Fit(design) is { } fit)
        {
            facts.Add(new(fit.IsMet ? "Meets the mask" : "MISSES THE MASK", fit.ToString()));
        }

        return [$"{name}: {filter.Headline(design)}", .. facts.Select(fact => fact.ToString())];
    }

    public static IEnumerable<string> Coefficients(DigitalFilter filter)
    {
        string convention = $"  {filter.Convention}";
        if (filter is Fir fir)
        {
            return ["  Taps, from h[0] on:", convention, .. fir.Taps.Chunk(TermsPerLine).Select(Row)];
        }

        return
        [
            "  Sections as b0 b1 b2 a0 a1 a2, with the feedback subtracted as in SciPy:",
            convention,
            .. ((Cascade)filter).Sections.Select(section => Row(section.Row)),
        ];
    }

    /// <summary>A line of numbers at full precision. Adding zero turns -0 into 0.</summary>
    public static string Row(IEnumerable<double> values) =>
        "    " + string.Join(", ", values.Select(value => Quantity.Exact(value + 0.0)));
}
