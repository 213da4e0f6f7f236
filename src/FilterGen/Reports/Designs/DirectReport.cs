using System.Text.Json.Nodes;
using FilterGen.Design.Digital;
using FilterGen.Design.Requests;

namespace FilterGen.Reports.Designs;

/// <summary>The report of a filter that is only its digital coefficients: an FIR, a biquad or an import.</summary>
internal sealed class DirectReport(FilterRequest filter) : DesignReport
{
    public override void AddJson(JsonObject json, FilterDesigns designs) =>
        json["digital"] = DigitalJson(filter.ToDigital(designs.Primary));

    public override JsonObject DigitalJson(DigitalDesign design) => DesignJson.Direct(filter, design);

    public override IEnumerable<string> Listing(string name, FilterDesigns designs) =>
        DesignListing.Digital(name, filter, filter.ToDigital(designs.Primary));

    public override IEnumerable<DesignSection> Sections(FilterDesigns designs, TargetOverlays overlays) =>
        [FiniteOrderSection(designs.Primary, filter.Mask, overlays.Digital)];
}
