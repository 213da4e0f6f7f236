using System.Text.Json.Nodes;
using FilterGen.Design.Digital;
using FilterGen.Design.Figures;
using FilterGen.Design.Requests;

namespace FilterGen.Reports.Designs;

/// <summary>The report of a filter that is only its digital coefficients, such as an FIR or a biquad.</summary>
internal sealed class DirectReport(FilterRequest filter) : DesignReport
{
    public override void AddJson(JsonObject json, FilterDesigns designs) =>
        json["digital"] = DigitalJson(filter.ToDigital(designs.Primary));

    public override JsonObject DigitalJson(DigitalDesign design) => DesignJson.Direct(filter, design);

    public override IEnumerable<string> Listing(string name, FilterDesigns designs) =>
        DesignListing.Digital(name, filter, filter.ToDigital(designs.Primary));

    public override IEnumerable<DesignSection> Sections(FilterDesigns designs, TargetOverlays overlays)
    {
        // A comb or a moving average may have far more teeth than a plot has columns.
        DigitalDesign design = filter.ToDigital(designs.Primary);
        DigitalDesign drawn = design.Coefficients is Comb or Boxcar ? Sketch.Of(design, filter.Mask) : design;
        return [FiniteOrderSection(drawn, filter.Mask, overlays.Digital) with { Design = design }];
    }
}
