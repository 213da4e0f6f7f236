using System.Text.Json.Nodes;
using FilterGen.Design.Chains;
using FilterGen.Design.Digital;
using FilterGen.Design.Figures;
using FilterGen.Design.Masks;
using FilterGen.Design.Multirate;
using FilterGen.Design.Rates;
using FilterGen.Design.Requests;
using FilterGen.Design.Responses;
using FilterGen.Numerics;
using FilterGen.Reports.Charts;

namespace FilterGen.Reports.Designs;

/// <summary>The report of a filter with changes of rate: its equivalent filter, its stages and their steps.</summary>
internal sealed class RateReport(MultirateFilter filter) : DesignReport
{
    // A view of the kept band reaches this share of its width beyond it.
    private const double BandMargin = 0.2;

    public override void AddJson(JsonObject json, FilterDesigns designs)
    {
        var design = (MultirateDesign)designs.Primary;
        json["digital"] = DigitalJson(design);
        json["stages"] = new JsonArray([.. design.Stages.Select(StageJson)]);
    }

    public override JsonObject DigitalJson(DigitalDesign design)
    {
        var whole = (MultirateDesign)design;
        var json = new JsonObject { ["order"] = whole.Whole.Order, ["peak_db"] = whole.FindPeakDb() };
        DesignJson.AddMaskFit(json, whole.Only?.Fit);
        RateJson.AddFigures(json, whole, whole);
        RateJson.AddCoefficients(json, whole.Whole);
        return json;
    }

    public override IEnumerable<string> Listing(string name, FilterDesigns designs)
    {
        var design = (MultirateDesign)designs.Primary;
        List<string> lines = [$"{name}: {filter.Headline(design)}"];
        if (design.Only is { } only)
        {
            lines.AddRange(Lines([.. filter.Facts(design), .. DesignListing.Verdict(only.Fit)]));
        }
        else
        {
            lines.AddRange(
                design.Stages.SelectMany(stage => (string[])["", ChainText.Heading(stage), .. Lines(FactsOf(stage))])
            );
            lines.AddRange(["", "The whole chain", .. Lines(MultirateText.OfWhole(design, design))]);
        }

        return [.. lines, .. design.Whole.Stages.SelectMany(ListStep)];
    }

    public override IEnumerable<DesignSection> Sections(FilterDesigns designs, TargetOverlays overlays)
    {
        var design = (MultirateDesign)designs.Primary;
        yield return WholeSection(design, overlays.Digital);
        if (design.Only is null)
        {
            foreach (StageDesign stage in design.Stages)
            {
                yield return new(stage.Design, [.. PlotsOf(stage.Filter)])
                {
                    Words = (ChainText.Heading(stage), FactsOf(stage)),
                };
            }
        }

        if (design.Steps.Length > design.Stages.Length)
        {
            yield return new(design, [.. DrawSteps(design)]) { Words = ("The steps, each at its own rate", []) };
        }
    }

    private static IEnumerable<string> Lines(IEnumerable<Fact> facts) => facts.Select(fact => fact.ToString());

    private static ImmutableArray<Fact> FactsOf(StageDesign stage) =>
        [.. stage.Stage.Filter.Facts(stage.Design), .. DesignListing.Verdict(stage.Fit)];

    /// <summary>A stage as it would be described alone at its filter's rate, but for its rates and factors.</summary>
    private static JsonObject StageJson(StageDesign stage)
    {
        JsonObject json = ChainReport.StageJson(stage);
        RateJson.AddRates(json, stage.Stage.Rate, stage.Design.SampleRate);
        return json;
    }

    private static IEnumerable<string> ListStep(RatedFilter step, int index) =>
        [
            "",
            Invariant($"Step {index + 1}: {MultirateText.Describe(step)}"),
            .. RateSentence(step.Rate).Select(sentence => $"  {sentence}"),
            .. DesignListing.Coefficients(step.Filter),
        ];

    private static IEnumerable<string> RateSentence(RateChange rate)
    {
        if (rate.Up > 1)
        {
            yield return Invariant(
                $"x is {rate.Up} times the input, with {Quantity.Count(rate.Up - 1, "zero")} after each sample."
            );
        }

        if (rate.Down > 1)
        {
            yield return Invariant($"The output is y[0], y[{rate.Down}], y[{2 * rate.Down}], ...");
        }
    }

    private static IEnumerable<Plot> PlotsOf(DesignedFilter part) =>
        For(part.Request).StagePlots(Sketch.Of(part.Design, part.Mask), part.Mask);

    /// <summary>Each view is as deep as that of the whole, so that it shows the step's stopband.</summary>
    private IEnumerable<Plot> DrawSteps(MultirateDesign design)
    {
        Viewport whole = Viewport.Whole(design, filter.Mask);
        foreach ((int index, RateStep step) in design.Steps.Index())
        {
            var response = new ResponsePlot(Sketch.Of(step.Design, step.Filter.Mask), step.Filter.Mask, []);
            Chart chart = response.DrawWhole(step.Design.GainDb + whole.BottomDb - design.GainDb).Chart;
            yield return new(chart, Invariant($"Step {index + 1}, {MultirateText.Describe(step.Rated)}."));
        }
    }

    private DesignSection WholeSection(MultirateDesign design, ImmutableArray<Curve> realisations)
    {
        DigitalDesign sketch = Sketch.Of(design, filter.Mask);
        FrequencyRange kept = design.KeptBand.Hertz;
        double margin = BandMargin * (kept.High - kept.Low);
        var response = new ResponsePlot(sketch, filter.Mask, realisations)
        {
            PassbandHertz = new(Math.Max(kept.Low - margin, 0), Math.Min(kept.High + margin, design.Grid[^1])),
        };
        var time = new TimePlots(sketch, realisations);
        ImmutableArray<Plot> plots =
        [
            response.DrawWhole(),
            .. StagesPlot.Draw(design, sketch, filter.Mask),
            response.DrawPassband(),
            response.DrawGroupDelay(),
            .. design.Only is { Design.Coefficients: Cascade or Fir } only ? RootPlot.Draw(only.Design, []) : [],
            time.Draw(Excitation.Impulse),
            time.Draw(Excitation.Step),
        ];
        IEnumerable<Fact> facts = design.Only is null ? MultirateText.OfWhole(design, design) : filter.Facts(design);
        return new(design, plots) { Words = (filter.Headline(design), [.. facts]) };
    }
}
