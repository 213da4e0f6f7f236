using FilterGen.Design.Digital;
using FilterGen.Emit;
using FilterGen.Export.Rounding;

namespace FilterGen.Export.Cmsis;

/// <summary>A C header with a CMSIS-DSP kernel's table, the calls that use it, and what to expect of it.</summary>
/// <param name="Name">What the names in it start with.</param>
/// <param name="Table">What the kernel runs.</param>
/// <param name="Header">The text, and its findings.</param>
internal sealed record CmsisExport(string Name, CmsisTable Table, Exported Header)
{
    /// <param name="request">A filter that is all taps or all sections.</param>
    /// <param name="type">The kernel's number type.</param>
    public static CmsisExport Of(ExportRequest request, CmsisType type)
    {
        request = PlainForms.Recast(request);
        DigitalFilter ideal = request.Design.Coefficients;
        CmsisTable table = ideal is Fir fir
            ? FirTable.Build(request, fir, type)
            : new BiquadTable(request, (Cascade)ideal, type).Build();
        KernelBehaviour behaviour = KernelSimulation.Run(table, request.Design);
        ImmutableArray<Finding> findings =
        [
            Finding.OfResponse(request.Filter, table.Response, type.Remedy),
            .. table.Findings,
            .. KernelFindings.Describe(table, behaviour, request.Design.FindPeakDb()),
        ];

        string template = ideal is Fir ? "export/cmsis-fir.sbn" : "export/cmsis-biquad.sbn";
        var view = new CmsisView(request, table, findings);
        return new(view.Name, table, new Exported(Templates.Render(template, view), findings));
    }
}
