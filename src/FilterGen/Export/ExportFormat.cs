using FilterGen.Design.Digital;
using FilterGen.Diagnostics;
using FilterGen.Export.Cmsis;
using FilterGen.Export.Rounding;

namespace FilterGen.Export;

/// <summary>A form in which another tool takes coefficients.</summary>
/// <param name="Key">As the user spells it.</param>
/// <param name="Holds">Whether it has a layout for such a filter.</param>
/// <param name="Write">Makes the file.</param>
/// <param name="TakesBits">Whether the user may set the width of a coefficient.</param>
internal sealed record ExportFormat(
    string Key,
    Func<DigitalFilter, bool> Holds,
    Func<ExportRequest, Exported> Write,
    bool TakesBits = false
)
{
    public static ImmutableArray<ExportFormat> All { get; } =
    [
        new("sos-csv", filter => filter is Cascade, CsvExport.Write),
        new("taps-csv", filter => filter is Fir, CsvExport.Write),
        new("json", _ => true, JsonExport.Write),
        new("coe", filter => filter is Fir, CoeExport.Write, TakesBits: true),
        .. CmsisType.All.Select(type => new ExportFormat(
            type.FormatKey,
            _ => true,
            request => CmsisExport.Write(request, type)
        )),
    ];

    public static string Choices => List(All);

    /// <summary>In any letter case.</summary>
    public static ExportFormat Named(string key, Origin origin) =>
        All.FirstOrDefault(format => format.Key.Equals(key, StringComparison.OrdinalIgnoreCase))
        ?? throw origin.Error(
            $"{UserText.Quote(key)} is not a format. {UserText.Suggest(key, All.Select(format => format.Key))}"
        );

    /// <summary>Only JSON has a place for a delay line, so the others are given the sections alone.</summary>
    public Exported Export(ExportRequest request)
    {
        if (request.Design is not DirectDesign { Coefficients.Delay: > 0 and var delay } late || Key == "json")
        {
            return Write(request);
        }

        Exported sections = Write(request with { Design = late.Undelayed });
        return sections with
        {
            Findings =
            [
                .. sections.Findings,
                new(
                    Invariant($"the file holds only the sections. Put a delay line of {delay} samples ahead of them."),
                    IsWarning: true
                ),
            ],
        };
    }

    public void RequireHolds(DigitalFilter filter, Origin origin)
    {
        if (!Holds(filter))
        {
            string mismatch =
                filter is Fir
                    ? "second-order sections, and this is an FIR filter"
                    : "the taps of an FIR filter, and this is an IIR filter";
            throw origin.Error($"{Key} holds {mismatch}. Use {List(All.Where(format => format.Holds(filter)))}.");
        }
    }

    private static string List(IEnumerable<ExportFormat> formats) =>
        UserText.List([.. formats.Select(format => format.Key)], "or");
}
