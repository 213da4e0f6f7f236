using System.Text.Json.Nodes;
using FilterGen.Design.Digital;
using FilterGen.Design.Masks;
using FilterGen.Design.Requests;
using FilterGen.Design.Responses;
using FilterGen.Design.Shaped;
using FilterGen.Reports.Charts;

namespace FilterGen.Reports.Designs;

/// <summary>The report of a Hilbert transformer, a differentiator or a multiband filter.</summary>
internal sealed class ShapedReport(ShapedFilter filter) : DesignReport
{
    public override void AddJson(JsonObject json, FilterDesigns designs) =>
        json["digital"] = DigitalJson(filter.ToDigital(designs.Primary));

    public override JsonObject DigitalJson(DigitalDesign design)
    {
        ShapedFit fit = filter.FitOf(design);
        JsonObject json = DesignJson.Direct(filter, design);
        json["limits"] = new JsonObject
        {
            ["met"] = filter.StatesLimits ? fit.IsMet : null,
            ["bands"] = new JsonArray([.. fit.Bands.Select(BandJson)]),
            ["elsewhere_db"] = Finite(fit.GapHighDb),
        };
        return json;
    }

    public override IEnumerable<string> Listing(string name, FilterDesigns designs) =>
        DesignListing.Digital(name, filter, filter.ToDigital(designs.Primary));

    public override IEnumerable<DesignSection> Sections(FilterDesigns designs, TargetOverlays overlays)
    {
        IDesign design = designs.Primary;
        var shaped = new ShapedPlots(filter, design, overlays.Digital);
        var time = new TimePlots(design, overlays.Digital);
        ImmutableArray<Plot> plots =
        [
            shaped.DrawWhole(),
            shaped.DrawPassbandError(),
            new ResponsePlot(design, mask: null, overlays.Digital).DrawGroupDelay(),
            .. RootPlot.Draw(design, overlays.Digital),
            time.Draw(Excitation.Impulse),
            time.Draw(Excitation.Step),
        ];
        return [new(design, plots)];
    }

    public override IEnumerable<Plot> StagePlots(DigitalDesign design, Mask? mask)
    {
        var shaped = new ShapedPlots(filter, design, realisations: []);
        return [shaped.DrawWhole(), shaped.DrawPassbandError()];
    }

    private JsonObject BandJson(BandFit fit)
    {
        ShapedBand band = fit.Band;
        var json = new JsonObject { ["from"] = filter.Limits.IsSlope ? 0 : band.Range.Low, ["to"] = band.Range.High };
        if (band.IsPassband)
        {
            json["gain_db"] = band.LevelDb;
            json["ripple_db"] = Finite(fit.RippleDb);
        }
        else
        {
            json["attenuation_db"] = Finite(-fit.HighDb);
        }

        return json;
    }

    /// <summary>Too few taps may leave a null in a passband.</summary>
    private static double? Finite(double? db) => db is { } value && double.IsFinite(value) ? value : null;
}
