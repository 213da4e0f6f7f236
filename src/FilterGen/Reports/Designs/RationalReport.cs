using System.Text.Json.Nodes;
using FilterGen.Design.Digital;
using FilterGen.Design.Figures;
using FilterGen.Design.Masks;
using FilterGen.Design.Rational;
using FilterGen.Design.Requests;
using FilterGen.Reports.Charts;

namespace FilterGen.Reports.Designs;

/// <summary>The report of a filter that is given by its H(s): that, and how near its digital form comes.</summary>
internal sealed class RationalReport(RationalFilter filter) : DesignReport
{
    // The plot of the error spans this many times the tolerance each way; or the whole error, up to the limit.
    private const double ShownTolerances = 1.5;
    private const double MaxShownErrorDb = 20;

    /// <summary>Adds how far the design's coefficients, or a target's, lie from the analog curve.</summary>
    public static void AddError(JsonObject json, DiscretizedDesign design, DigitalFilter coefficients)
    {
        AnalogCurve curve = design.Curve;
        json[design.Mapping == AnalogMapping.Fit ? "fit" : "model_error"] = new JsonObject
        {
            ["band_hz"] = DesignJson.Numbers([curve.Band.Low, curve.Band.High]),
            ["floor_db"] = curve.FloorDb,
            ["error_db"] = IrrationalJson.Finite(curve.MeasureErrorDb(coefficients)),
            ["tolerance_db"] = design.ToleranceDb,
            ["within_tolerance_hz"] = DesignJson.Numbers([0, curve.FindReachHz(coefficients, design.ToleranceDb)]),
        };
    }

    public override void AddJson(JsonObject json, FilterDesigns designs)
    {
        TransferFunction transfer = filter.Transfer;
        var analog = new JsonObject
        {
            ["order"] = transfer.Order,
            ["unity_hz"] = IrrationalJson.Finite(transfer.UnityHz),
        };
        PrototypeJson.AddRoots(analog, transfer);
        json["analog"] = analog;
        if (designs.Digital is { } digital)
        {
            json["digital"] = DigitalJson(digital);
        }
    }

    public override JsonObject DigitalJson(DigitalDesign design)
    {
        JsonObject json = DesignJson.Direct(filter, design);
        json["discretization"] = filter.Mapping.ToString().ToLowerInvariant();
        AddError(json, (DiscretizedDesign)design, design.Coefficients);
        return json;
    }

    public override IEnumerable<string> Listing(string name, FilterDesigns designs)
    {
        IEnumerable<string> analog =
        [
            .. DesignListing.Heading(name, filter, filter.Transfer),
            "",
            .. PrototypeListing.RootLines(filter.Transfer),
        ];
        return designs.Digital is { } digital
            ? [.. DesignListing.Digital(name, filter, digital), "", .. analog]
            : analog;
    }

    public override IEnumerable<DesignSection> Sections(FilterDesigns designs, TargetOverlays overlays) =>
        [designs.Digital is DiscretizedDesign digital ? DigitalSection(digital, overlays.Digital) : AnalogSection()];

    private static DesignSection DigitalSection(DiscretizedDesign design, IReadOnlyList<Curve> realisations)
    {
        AnalogCurve curve = design.Curve;
        double gain = Math.Pow(10, curve.GainDb / 20);
        Trace[] traces =
        [
            new("analog", hertz => gain * curve.Analog.At(hertz).Gain, IsReference: true),
            new("design", hertz => design.At(hertz).Gain),
            .. realisations.Select(built => new Trace(built.Name, hertz => built.Filter.At(hertz).Gain)),
        ];
        FrequencyRange range = Viewport.Whole(design, mask: null).Hertz;
        BodePlot bode = BodePlot.Sample(range, design.Grid, traces);
        double errorDb = Math.Min(curve.MeasureErrorDb(design.Coefficients), MaxShownErrorDb);
        double shownDb = Math.Max(ShownTolerances * design.ToleranceDb, errorDb);
        return new(
            design,
            [
                new(bode.DrawMagnitude("dB"), "The gain, beside that of the analog filter."),
                bode.DrawErrors(shownDb, "The distance from the analog filter").First(),
                new(bode.DrawPhase(), "The phase, beside that of the analog filter."),
                .. FiniteOrderSection(design, mask: null, realisations).Plots.Skip(1),
            ]
        );
    }

    private DesignSection AnalogSection()
    {
        if (filter.Transfer.IsProper)
        {
            return FiniteOrderSection(filter.Transfer, mask: null, realisations: []);
        }

        var response = new ResponsePlot(filter.Transfer, mask: null, realisations: []);
        return new(filter.Transfer, [response.DrawWhole(), response.DrawGroupDelay()]);
    }
}
