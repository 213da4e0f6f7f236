using System.Text.Json.Nodes;
using FilterGen.Design.Chains;
using FilterGen.Design.Digital;
using FilterGen.Design.Figures;
using FilterGen.Design.Fractional;
using FilterGen.Design.Requests;
using FilterGen.Design.Responses;
using FilterGen.Reports.Charts;

namespace FilterGen.Reports.Designs;

/// <summary>The report of a chain: the whole, and each stage much as it would be reported alone.</summary>
internal sealed class ChainReport(ChainFilter chain) : DesignReport
{
    // In a longer chain, a stage's passband is drawn only if it has limits of its own.
    private const int MaxStagesInFull = 8;

    public override void AddJson(JsonObject json, FilterDesigns designs)
    {
        var design = (ChainDesign)designs.Primary;
        json["digital"] = DigitalJson(design);
        json["stages"] = new JsonArray([.. design.Stages.Select(StageJson)]);
    }

    public override JsonObject DigitalJson(DigitalDesign design) => DesignJson.Direct(chain, design);

    public override IEnumerable<string> Listing(string name, FilterDesigns designs)
    {
        var design = (ChainDesign)designs.Primary;
        List<string> lines = [$"{name}: {chain.Headline(design)}"];
        foreach (StageDesign stage in design.Stages)
        {
            lines.AddRange(["", ChainText.Heading(stage), .. FactsOf(stage).Select(fact => fact.ToString())]);
        }

        lines.AddRange(["", "The whole chain", .. ChainText.OfWhole(design).Select(fact => fact.ToString())]);
        return [.. lines, "", .. DesignListing.Coefficients(design.Coefficients)];
    }

    public override IEnumerable<DesignSection> Sections(FilterDesigns designs, TargetOverlays overlays)
    {
        var design = (ChainDesign)designs.Primary;
        DigitalDesign sketch = Sketch.Of(design, mask: null);
        ImmutableArray<Plot> plots = FiniteOrderSection(sketch, mask: null, overlays.Digital).Plots;
        var whole = new DesignSection(design, plots.InsertRange(1, StagesPlot.Draw(design, sketch)))
        {
            Words = (chain.Headline(design), [.. ChainText.Summary(design)]),
        };
        return [whole, .. design.Stages.Select(StageSection)];
    }

    /// <summary>A stage as it would be described alone.</summary>
    public static JsonObject StageJson(StageDesign stage)
    {
        FilterRequest filter = stage.Stage.Filter;
        IDesign primary = stage.Design is ApproximatedDesign finite ? finite.Analysis.Exact : stage.Design;
        return stage.Stage.Attempt(() =>
            DesignJson.Describe(stage.Stage.Name, new(filter, primary, stage.Design, AnalogOrNull(filter)))
        );
    }

    /// <summary>Warping can bring a mask within a family's reach, so there may be a digital design alone.</summary>
    private static IDesign? AnalogOrNull(FilterRequest filter)
    {
        try
        {
            return filter.DesignAnalog();
        }
        catch (CannotMeetException)
        {
            return null;
        }
    }

    private static ImmutableArray<Fact> FactsOf(StageDesign stage) =>
        [.. DesignListing.Facts(stage.Stage.Filter, stage.Design)];

    private DesignSection StageSection(StageDesign stage)
    {
        FilterRequest filter = stage.Stage.Filter;
        IEnumerable<Plot> plots = For(filter).StagePlots(Sketch.Of(stage.Design, filter.Mask), filter.Mask);
        bool showsPassband = chain.Stages.Length <= MaxStagesInFull || stage.Filter.HasOwnLimits;
        return new(stage.Design, [.. showsPassband ? plots : plots.Take(1)])
        {
            Words = (ChainText.Heading(stage), FactsOf(stage)),
        };
    }
}
