using System.Numerics;
using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;
using FilterGen.Design;

namespace FilterGen.Reports;

/// <summary>A design as JSON, for <c>design --json</c> and report.json.</summary>
internal static class DesignJson
{
    // ln of the gains that are comfortably inside a double's range.
    private const double LargestLogGain = 600;

    private static readonly JsonSerializerOptions Layout = new() { WriteIndented = true, NewLine = "\n", Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping };

    public static string ToText(JsonObject json) => json.ToJsonString(Layout) + "\n";

    public static JsonArray Numbers(IEnumerable<double> values) => [.. values.Select(value => JsonValue.Create(value + 0.0))];

    public static JsonArray Sos(Cascade cascade) => [.. cascade.Sections.Select(section => Numbers(section.Row))];

    public static JsonObject Describe(string name, FilterDesign filter)
    {
        var json = new JsonObject { ["name"] = name, ["family"] = filter.Family.Key, ["band"] = filter.Band.ToString().ToLowerInvariant() };
        if (filter.AnalogIfAny is { } analog)
        {
            json["analog"] = Analog(filter, analog);
        }

        if (filter.Digital is { } digital)
        {
            JsonObject part = Common(filter, digital);
            (part["sample_rate"], part["convention"], part["sos"]) = (digital.SampleRate, Section.Convention, Sos(digital.Cascade));
            json["digital"] = part;
        }

        if ((filter.AnalogIfAny ?? filter.Primary).Prototype.Characteristic.Coefficients() is { IsEmpty: false } coefficients)
        {
            json["characteristic"] = Numbers(coefficients);
        }

        return json;
    }

    private static JsonObject Common(FilterDesign filter, IDesign design)
    {
        var json = new JsonObject { ["order"] = design.Prototype.Characteristic.Order, ["cutoff_hz"] = Numbers(design.EdgesAt(LossLevels.HalfPower)) };
        if (DesignText.PassbandLevel(filter, design) is { } level)
        {
            (json["passband_hz"], json["ripple_db"]) = (Numbers(design.EdgesAt(level)), LossLevels.ToDecibels(level));
        }

        if (filter.Fit(design) is { } fit)
        {
            json["mask"] = new JsonObject { ["met"] = fit.IsMet, ["ripple_db"] = fit.RippleDb, ["attenuation_db"] = fit.AttenuationDb };
        }

        return json;
    }

    private static JsonObject Analog(FilterDesign filter, AnalogDesign design)
    {
        // A gain beyond a double, as in a narrow band of high order, is moved into the scale.
        double logStretch = Math.Abs(design.LogGain) > LargestLogGain && design.ZerosAtInfinity > 0 ? design.LogGain / design.ZerosAtInfinity : 0;
        double stretch = Math.Exp(logStretch);
        JsonArray Pairs(ImmutableArray<Complex> roots) => [.. Roots.WithConjugates(roots).Select(root => Numbers([root.Real / stretch, root.Imaginary / stretch]))];

        JsonObject json = Common(filter, design);
        (json["scale"], json["zeros"], json["poles"]) = (Math.Tau * design.ScaleHz * stretch, Pairs(design.Zeros), Pairs(design.Poles));
        json["gain"] = Math.Exp(design.LogGain - (design.ZerosAtInfinity * logStretch));
        return json;
    }
}
