using FilterGen.Design.Digital;
using FilterGen.Emit;
using FilterGen.Export.Rounding;
using FilterGen.Numerics;

namespace FilterGen.Export;

/// <summary>
/// Any filter as one table at full precision. H is the product of some factors, and each factor is the sum of
/// b z^-delay over its rows, divided by the sum of a z^-delay.
/// </summary>
internal static class ChainCsvExport
{
    public static Exported Write(ExportRequest request)
    {
        string[] rows =
        [
            .. FactorsOf(FlatFilter.Of(request.Design.Coefficients))
                .SelectMany((terms, index) => terms.Select(term => Row(index + 1, term))),
        ];
        return new(Templates.Render("export/chain-csv.sbn", new { request.Banner, Rows = rows }), []);
    }

    private static IEnumerable<Term[]> FactorsOf(FlatFilter flat)
    {
        if (flat.Delay > 0)
        {
            yield return [new(0, 0, 1), new(flat.Delay, 1, 0)];
        }

        if (!flat.Taps.IsEmpty)
        {
            yield return [.. flat.Taps.Select((tap, k) => new Term(k, tap, k == 0 ? 1 : 0))];
        }

        foreach (Comb comb in flat.Combs)
        {
            yield return [new(0, comb.Section.B0, 1), new(comb.Period, comb.Section.B1, comb.Section.A1)];
        }

        foreach (Section section in flat.Sections)
        {
            yield return [new(0, section.B0, 1), new(1, section.B1, section.A1), new(2, section.B2, section.A2)];
        }
    }

    /// <summary>Adding zero takes the sign off a negative zero.</summary>
    private static string Row(int factor, Term term) =>
        Invariant($"{factor},{term.Delay},{Quantity.Exact(term.B + 0.0)},{Quantity.Exact(term.A + 0.0)}");

    /// <summary>The weights of one power of 1/z in a factor's numerator and denominator.</summary>
    private readonly record struct Term(int Delay, double B, double A);
}
