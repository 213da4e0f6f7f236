using FilterGen.Design.Digital;
using FilterGen.Design.Masks;
using FilterGen.Design.Rates;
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
    public static IEnumerable<string> Heading(string name, FilterRequest filter, IDesign design) =>
        [$"{name}: {filter.Headline(design)}", .. Facts(filter, design).Select(fact => fact.ToString())];

    /// <summary>A design's facts, and how it sits in its mask.</summary>
    public static IEnumerable<Fact> Facts(FilterRequest filter, IDesign design) =>
        [.. filter.Facts(design), .. Verdict(filter.Fit(design))];

    /// <summary>How a design sits in its mask; nothing without one.</summary>
    public static IEnumerable<Fact> Verdict(MaskFit? fit) =>
        fit is null ? [] : [new(fit.IsMet ? "Meets the mask" : "MISSES THE MASK", fit.ToString())];

    /// <summary>Each kind of coefficients that a filter has, under its difference equation.</summary>
    public static IEnumerable<string> Coefficients(DigitalFilter filter)
    {
        var flat = FlatFilter.Of(filter);
        List<string> lines = [];
        if (Conventions.OfTaps(filter) is { } ofTaps)
        {
            lines.AddRange(["  Taps, from h[0] on:", $"  {ofTaps}", .. TapRows(filter, flat)]);
        }

        if (Conventions.OfCombs(filter) is { } ofCombs)
        {
            lines.AddRange([
                "  Combs as N b0 b1 a0 a1:",
                $"  {ofCombs}",
                .. flat.Combs.Select(comb => Row(CombRow(comb))),
            ]);
        }

        if (Conventions.OfSections(filter) is { } ofSections)
        {
            lines.Add("  Sections as b0 b1 b2 a0 a1 a2, with the feedback subtracted as in SciPy:");
            lines.AddRange([$"  {ofSections}", .. flat.Sections.Select(section => Row(section.Row))]);
        }

        return lines;
    }

    /// <summary>The period N, and b0, b1, a0 and a1 in powers of z^-N.</summary>
    public static ImmutableArray<double> CombRow(Comb comb) =>
        [comb.Period, comb.Section.B0, comb.Section.B1, 1, comb.Section.A1];

    /// <summary>The taps of a moving average in a few words; null for any other taps.</summary>
    public static string? DescribeEqualTaps(DigitalFilter filter) =>
        filter.Parts.Where(part => part is Fir or Boxcar).ToArray() is [Boxcar only]
            ? Invariant($"{only.Length} taps, each {Quantity.Exact(only.Tap)}")
            : null;

    /// <summary>A line of numbers at full precision. Adding zero turns -0 into 0.</summary>
    public static string Row(IEnumerable<double> values) =>
        "    " + string.Join(", ", values.Select(value => Quantity.Exact(value + 0.0)));

    private static IEnumerable<string> TapRows(DigitalFilter filter, FlatFilter flat) =>
        (DescribeEqualTaps(filter) ?? DescribeCic(filter)) is { } words
            ? [$"    {words}"]
            : flat.Taps.Chunk(TermsPerLine).Select(Row);

    private static string? DescribeCic(DigitalFilter filter) =>
        filter is Cic cic
            ? Invariant($"those of {Quantity.Count(cic.Count, "moving average")} of {cic.Length} samples in series, ")
                + $"times {Quantity.Exact(cic.Gain)}"
            : null;
}
