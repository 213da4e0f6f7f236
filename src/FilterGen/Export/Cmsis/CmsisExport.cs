using FilterGen.Design.Digital;
using FilterGen.Emit;
using FilterGen.Export.Rounding;

namespace FilterGen.Export.Cmsis;

/// <summary>A C header with a CMSIS-DSP kernel's table, the calls that use it, and what to expect of it.</summary>
internal static class CmsisExport
{
    public static Exported Write(ExportRequest request, CmsisType type)
    {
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
        string header = Templates.Render(template, new CmsisView(request, table, findings));
        return new Exported(header, findings);
    }
}
