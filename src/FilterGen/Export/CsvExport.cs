using FilterGen.Design.Digital;
using FilterGen.Emit;
using FilterGen.Export.Rounding;
using FilterGen.Numerics;

namespace FilterGen.Export;

/// <summary>Sections or taps at full precision, under comments, as numpy.loadtxt reads them.</summary>
internal static class CsvExport
{
    public static Exported Write(ExportRequest request)
    {
        DigitalFilter filter = request.Design.Coefficients;
        (string template, IEnumerable<ImmutableArray<double>> rows) = filter is Fir fir
            ? ("export/taps-csv.sbn", fir.Taps.Select(tap => ImmutableArray.Create(tap)))
            : ("export/sos-csv.sbn", ((Cascade)filter).Sections.Select(section => section.Row));

        // Adding zero takes the sign off a negative zero.
        string[] lines = [.. rows.Select(row => string.Join(',', row.Select(value => Quantity.Exact(value + 0.0))))];
        return new(
            Templates.Render(
                template,
                new
                {
                    request.Banner,
                    filter.Convention,
                    Rows = lines,
                }
            ),
            []
        );
    }
}
