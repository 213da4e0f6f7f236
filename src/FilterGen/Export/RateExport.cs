using FilterGen.Design.Digital;
using FilterGen.Design.Multirate;
using FilterGen.Design.Rates;
using FilterGen.Design.Requests;
using FilterGen.Export.Rounding;
using FilterGen.Numerics;

namespace FilterGen.Export;

/// <summary>
/// Exports a filter with changes of rate in a format that holds one filter. The file gets the equivalent filter, and
/// both a comment and a warning give the factors, for which it has no place.
/// </summary>
internal static class RateExport
{
    /// <summary>The one filter that stands for the steps; null where they are several and one is recursive.</summary>
    public static DigitalDesign? AsOneFilter(MultirateDesign design) =>
        design switch
        {
            { Steps: [var only] } => only.Design,
            { Whole.IsFinite: true } => new DirectDesign(design.Whole.Parts[0], design.GainDb, design.Grid),
            _ => null,
        };

    /// <param name="request">Its design is a <see cref="MultirateDesign"/> that can be one filter.</param>
    /// <param name="export">Writes a filter at one rate.</param>
    public static Exported Write(ExportRequest request, Func<ExportRequest, Exported> export)
    {
        var design = (MultirateDesign)request.Design;
        DigitalDesign one = AsOneFilter(design)!;
        bool isByHand = design.Stages is [{ Design: not SteppedDesign }];
        FilterRequest filter = isByHand
            ? design.Stages[0].Stage.Filter
            : new RecastFilter(new(request.Filter, design), (DirectDesign)one);
        RateChange rate = design.Steps is [var only] ? only.Rate : design.Whole.Rate;
        string rates = RateText.Rates(design.Whole.InputRate, design.Whole.OutputRate);
        var warning = new Finding(
            $"the file holds one filter at {Quantity.Hertz(one.SampleRate)}, and not the change of rate. "
                + $"To go from {rates}, {Instructions(rate)}.",
            IsWarning: true
        );
        Exported exported = export(request with { Filter = filter, Design = one, Remarks = [.. warning.Lines] });
        return exported with { Findings = exported.Findings.Add(warning) };
    }

    private static string Instructions(RateChange rate)
    {
        string zeros = Quantity.Count(rate.Up - 1, "zero");
        string up = Invariant($"put {zeros} after each input sample and multiply by {rate.Up} before the filter");
        string down = Invariant($"keep one in {rate.Down} of the filter's outputs, starting with the first");
        return rate switch
        {
            (1, 1) => "nothing more is needed",
            (1, _) => down,
            (_, 1) => up,
            _ => $"{up}, and {down}",
        };
    }
}
