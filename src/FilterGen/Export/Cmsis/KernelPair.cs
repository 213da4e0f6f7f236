using FilterGen.Design.Chains;
using FilterGen.Design.Digital;
using FilterGen.Design.Multirate;
using FilterGen.Emit;
using FilterGen.Export.Rounding;
using FilterGen.FixedPoint.Guarantees;
using FilterGen.Numerics;

namespace FilterGen.Export.Cmsis;

/// <summary>One header for a chain of both taps and sections: an FIR kernel and a biquad cascade, in series.</summary>
internal static class KernelPair
{
    public static Exported Write(ExportRequest request, CmsisType type)
    {
        var chain = (ChainDesign)request.Design;
        ILookup<bool, StageDesign> byIsTaps = chain.Stages.ToLookup(stage =>
            PlainForms.IsTaps(stage.Design.Coefficients)
        );
        ExportRequest[] parts = [Part(request, "fir", [.. byIsTaps[true]]), Part(request, "iir", [.. byIsTaps[false]])];

        // The signal between the two is as narrow as a sample, so the one that can enlarge it less goes first.
        CmsisExport[] kernels =
        [
            .. parts
                .OrderBy(part => part.Design.Coefficients.SumImpulseMagnitudes())
                .Select(part => CmsisExport.Of(part, type)),
        ];
        DigitalFilter rounded = Series.Of([.. kernels.Select(kernel => kernel.Table.Restored)]);
        ResponseGuarantee response = ResponseGuarantee.Measure(request.Filter, chain, rounded, request.ToleranceDb);
        ImmutableArray<Finding> ofWhole =
        [
            Finding.OfResponse(request.Filter, response, type.Remedy),
            Between(kernels[0], kernels[1]),
        ];
        var view = new
        {
            Banner = request.BannerFor(rounded),
            Findings = ofWhole.SelectMany(finding => finding.Lines).ToArray(),
            First = new { kernels[0].Name, Header = kernels[0].Header.Text },
            Second = new { kernels[1].Name, Header = kernels[1].Header.Text },
        };
        return new(Templates.Render("export/cmsis-pair.sbn", view), [.. ofWhole, .. kernels.SelectMany(Named)]);
    }

    /// <summary>Some of a chain's stages, as a filter of their own.</summary>
    private static ExportRequest Part(ExportRequest whole, string suffix, ImmutableArray<StageDesign> stages) =>
        whole with
        {
            Name = $"{whole.Name}_{suffix}",
            Filter = new FilterChain([.. stages.Select(stage => stage.Stage)]).Whole,
            Design = stages is [var only] ? only.Design : ChainDesign.Of(stages),
        };

    private static Finding Between(CmsisExport first, CmsisExport second)
    {
        string firstGain = Quantity.Rounded(first.Table.Restored.SumImpulseMagnitudes(), 3);
        string secondPeak = Quantity.Rounded(second.Table.Restored.SumImpulseMagnitudes(), 3);
        return new(
            $"the header has two kernels: run {first.Name}, and then {second.Name} on its output. "
                + "The figures of each are for its own input. "
                + $"The worst-case input comes out of the first {firstGain} times as large, "
                + $"and the second can enlarge the first's error {secondPeak} times."
        );
    }

    private static IEnumerable<Finding> Named(CmsisExport kernel) =>
        kernel.Header.Findings.Select(finding => finding with { Text = $"{kernel.Name}: {finding.Text}" });
}
