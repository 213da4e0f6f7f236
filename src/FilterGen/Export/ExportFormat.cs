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
/// <param name="HoldsDelay">Whether it has a place for a delay line ahead of the sections.</param>
internal sealed record ExportFormat(
    string Key,
    Func<DigitalFilter, bool> Holds,
    Func<ExportRequest, Exported> Write,
    bool TakesBits = false,
    bool HoldsDelay = false
)
{
    public static ImmutableArray<ExportFormat> All { get; } =
    [
        new("sos-csv", filter => filter is Cascade, CsvExport.Write),
        new("taps-csv", filter => filter is Fir, CsvExport.Write),
        new("json", _ => true, JsonExport.Write, HoldsDelay: true),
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

    /// <summary>Makes the file. A format without a place for a delay line is given the sections alone.</summary>
    public Exported Export(ExportRequest request)
    {
        int delay = request.Design.Coefficients.Delay;
        if (delay == 0 || HoldsDelay)
        {
            return Write(request);
        }

        Exported sections = Write(request with { Design = ((DirectDesign)request.Design).Undelayed });
        var warning = new Finding(
            Invariant($"the file holds only the sections. Put a delay line of {delay} samples ahead of them."),
            IsWarning: true
        );
        return sections with { Findings = sections.Findings.Add(warning) };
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
