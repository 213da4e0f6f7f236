using System.Text.Json.Nodes;
using FilterGen.Design.Digital;
using FilterGen.Design.Iir;
using FilterGen.Design.Prototypes;
using FilterGen.Design.Requests;
using FilterGen.Reports.Charts;

namespace FilterGen.Reports.Designs;

/// <summary>The report of a filter from a low-pass prototype, whose design is digital, analog or both.</summary>
internal sealed class PrototypeReport(PrototypeFilter filter) : DesignReport
{
    public override void AddJson(JsonObject json, FilterDesigns designs)
    {
        if (designs.Analog is AnalogDesign analog)
        {
            json["analog"] = PrototypeJson.Analog(filter, analog);
        }

        if (designs.Digital is { } digital)
        {
            json["digital"] = DigitalJson(digital);
        }

        PrototypeJson.AddCharacteristic(json, filter, (IPrototypeDesign)(designs.Analog ?? designs.Primary));
    }

    public override JsonObject DigitalJson(DigitalDesign design) =>
        PrototypeJson.Digital(filter, (BilinearDesign)design);

    public override IEnumerable<string> Listing(string name, FilterDesigns designs)
    {
        List<string> lines = [];
        if (designs.Digital is BilinearDesign digital)
        {
            lines.AddRange(PrototypeListing.Digital(name, filter, digital));
        }

        if (designs.Analog is AnalogDesign analog)
        {
            if (lines.Count > 0)
            {
                lines.Add("");
            }

            lines.AddRange(PrototypeListing.Analog(name, filter, analog));
        }

        return lines;
    }

    /// <summary>The primary design, unless only circuits were built; then each design that circuits follow.</summary>
    public override IEnumerable<DesignSection> Sections(FilterDesigns designs, TargetOverlays overlays)
    {
        if (!overlays.Digital.IsEmpty || overlays.Circuits.IsEmpty)
        {
            yield return FiniteOrderSection(designs.Primary, filter.Mask, overlays.Digital);
        }

        foreach (IEnumerable<Overlay> circuits in overlays.Circuits.GroupBy(circuit => circuit.PlotGroup))
        {
            yield return FiniteOrderSection(
                circuits.First().Design,
                filter.Mask,
                [.. circuits.Select(circuit => circuit.Curve)],
                inTime: circuits.Any(circuit => circuit.ShowsTimeResponse)
            );
        }
    }
}
