using FilterGen.Design.Chains;
using FilterGen.Design.Digital;

namespace FilterGen.Export.Rounding;

/// <summary>
/// The two forms that other tools know, taps and sections. A moving average can be written as taps, and a short comb
/// can be factored into sections.
/// </summary>
internal static class PlainForms
{
    /// <summary>The longest comb that is factored.</summary>
    public const int MaxPeriod = Factors.MaxDegree;

    /// <summary>The most taps that are rounded. Checking them takes time as the square of their number.</summary>
    public const int MaxRoundedTaps = ChainDesign.MaxTaps;

    public static bool IsTaps(DigitalFilter filter) => filter.Parts.All(part => part is Fir or Boxcar);

    public static bool IsSections(DigitalFilter filter) =>
        filter.Parts.All(part => part is Cascade or Comb { Period: <= MaxPeriod });

    /// <summary>The number of taps that its FIR filters and moving averages make together.</summary>
    public static int CountTaps(DigitalFilter filter) => 1 + filter.Parts.Where(IsTaps).Sum(part => part.Order);

    /// <summary>A request for a filter that is all taps or all sections, with a design that has that form.</summary>
    public static ExportRequest Recast(ExportRequest request)
    {
        DigitalDesign design = request.Design;
        DigitalFilter filter = design.Coefficients;
        if (filter is Fir or Cascade)
        {
            return request;
        }

        DigitalFilter plain = IsTaps(filter)
            ? new Fir(FlatFilter.Of(filter).Taps, filter.SampleRate)
            : Sections(filter);
        var recast = new DirectDesign(plain, design.GainDb, design.GridFor(plain));
        return request with { Filter = new RecastFilter(new(request.Filter, design), recast), Design = recast };
    }

    private static Cascade Sections(DigitalFilter filter) =>
        ChainDesign.Join([.. filter.Parts.OfType<Cascade>(), .. filter.Parts.OfType<Comb>().Select(Factored)]).Cascade;

    private static Cascade Factored(Comb comb)
    {
        double[] gap = new double[comb.Period - 1];
        Section section = comb.Section;
        return Factors.Of([section.B0, .. gap, section.B1], [1, .. gap, section.A1]).ToCascade(comb.SampleRate).Cascade;
    }
}
