using System.Numerics;
using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;
using FilterGen.Design;

namespace FilterGen.Reports;

/// <summary>A design as JSON, for <c>design --json</c> and report.json.</summary>
internal static class DesignJson
{
    // ln of the values that are comfortably inside a double's range.
    private const double LargestLog = 600;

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
            AddCharacteristic(part, filter, digital);
            json["digital"] = part;
        }

        AddCharacteristic(json, filter, filter.AnalogIfAny ?? filter.Primary);
        return json;
    }

    private static void AddCharacteristic(JsonObject json, FilterDesign filter, IDesign design)
    {
        (ImmutableArray<double> top, ImmutableArray<double> bottom) = design.Prototype.Characteristic.Coefficients();
        if (bottom.Length == 1)
        {
            json["characteristic"] = Numbers(top);
        }
        else if (!bottom.IsEmpty)
        {
            json["characteristic_ratio"] = new JsonObject { ["numerator"] = Numbers(top), ["denominator"] = Numbers(bottom) };
        }

        if (design.Prototype.Characteristic is FactoredCharacteristic factored)
        {
            json["characteristic_roots"] = new JsonArray([.. Roots.Squared(factored.ReflectionZeros).Select(x => Numbers([x.Real, x.Imaginary]))]);
        }

        if (filter.Family.OptimumOf(design.Prototype.Characteristic) is { } optimum)
        {
            (json["goal"], json["optimum"]) = (optimum.Goal, Math.Abs(optimum.LogValue) < LargestLog ? Math.Exp(optimum.LogValue) : null);
        }
    }

    private static JsonObject Common(FilterDesign filter, IDesign design)
    {
        var json = new JsonObject { ["order"] = design.Prototype.Characteristic.Order, ["cutoff_hz"] = Numbers(design.EdgesAt(LossLevels.HalfPower)) };
        if (DesignText.PassbandLevel(filter, design) is { } level)
        {
            (json["passband_hz"], json["ripple_db"]) = (Numbers(design.EdgesAt(level)), LossLevels.ToDecibels(level));
        }

        if (design.NullsHz is { IsEmpty: false } nulls)
        {
            json["nulls_hz"] = Numbers(nulls);
        }

        if (filter.Fit(design) is { } fit)
        {
            json["mask"] = new JsonObject { ["met"] = fit.IsMet, ["ripple_db"] = fit.RippleDb, ["attenuation_db"] = fit.AttenuationDb };
        }

        return json;
    }

    public static JsonObject Analog(FilterDesign filter, AnalogDesign design)
    {
        // A gain beyond a double, as in a narrow band of high order, is moved into the scale.
        double logStretch = Math.Abs(design.LogGain) > LargestLog && design.ZerosAtInfinity > 0 ? design.LogGain / design.ZerosAtInfinity : 0;
        double stretch = Math.Exp(logStretch);
        JsonArray Pairs(ImmutableArray<Complex> roots) => [.. Roots.WithConjugates(roots).Select(root => Numbers([root.Real / stretch, root.Imaginary / stretch]))];

        JsonObject json = Common(filter, design);
        (json["scale"], json["zeros"], json["poles"]) = (Math.Tau * design.ScaleHz * stretch, Pairs(design.Zeros), Pairs(design.Poles));
        json["gain"] = Math.Exp(design.LogGain - (design.ZerosAtInfinity * logStretch));
        return json;
    }
}
