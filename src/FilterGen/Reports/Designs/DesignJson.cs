using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;
using FilterGen.Design.Digital;
using FilterGen.Design.Masks;
using FilterGen.Design.Rates;
using FilterGen.Design.Requests;

namespace FilterGen.Reports.Designs;

/// <summary>
/// A design as JSON, for <c>design --json</c>, report.json and exports; and the parts that all kinds of filter share.
/// </summary>
internal static class DesignJson
{
    private static readonly JsonSerializerOptions Layout = new()
    {
        WriteIndented = true,
        NewLine = "\n",
        Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
    };

    public static string ToText(JsonObject json) => json.ToJsonString(Layout) + "\n";

    public static JsonObject Describe(string? name, FilterDesigns designs)
    {
        var json = new JsonObject
        {
            ["name"] = name,
            ["family"] = designs.Request.FamilyKey,
            ["band"] = designs.Request.BandKey,
        };
        DesignReport.For(designs.Request).AddJson(json, designs);
        return json;
    }

    /// <inheritdoc cref="DesignReport.DigitalJson"/>
    public static JsonObject Digital(FilterRequest filter, DigitalDesign design) =>
        DesignReport.For(filter).DigitalJson(design);

    /// <summary>The value of the key <c>digital</c> for a design that is known only by its coefficients.</summary>
    public static JsonObject Direct(FilterRequest filter, DigitalDesign design)
    {
        var json = new JsonObject { ["order"] = design.Coefficients.Order, ["peak_db"] = design.FindPeakDb() };
        AddMaskFit(json, filter.Fit(design));
        json["sample_rate"] = design.SampleRate;
        AddCoefficients(json, design.Coefficients);
        return json;
    }

    /// <summary>
    /// Adds <c>convention</c>; and those of <c>taps</c>, <c>combs</c>, <c>sos</c> and <c>delay_samples</c> that the
    /// filter has, which are all in series. With changes of rate, see <see cref="RateJson.AddCoefficients"/>.
    /// </summary>
    public static void AddCoefficients(JsonObject json, DigitalFilter filter)
    {
        if (filter is Equivalent whole)
        {
            RateJson.AddCoefficients(json, whole);
            return;
        }

        var flat = FlatFilter.Of(filter);
        json["convention"] = Conventions.Of(filter);
        if (!flat.Taps.IsEmpty)
        {
            json["taps"] = Numbers(flat.Taps);
        }

        if (!flat.Combs.IsEmpty)
        {
            json["combs"] = new JsonArray([.. flat.Combs.Select(CombJson)]);
        }

        if (!flat.Sections.IsEmpty)
        {
            json["sos"] = new JsonArray([.. flat.Sections.Select(section => Numbers(section.Row))]);
        }

        if (filter.Delay > 0)
        {
            json["delay_samples"] = filter.Delay;
        }
    }

    /// <summary>Adds <c>mask</c>, if the filter has one.</summary>
    public static void AddMaskFit(JsonObject json, MaskFit? fit)
    {
        if (fit is null)
        {
            return;
        }

        // An imported filter may have a null in the mask's passband.
        json["mask"] = new JsonObject
        {
            ["met"] = fit.IsMet,
            ["ripple_db"] = double.IsFinite(fit.RippleDb) ? fit.RippleDb : null,
            ["attenuation_db"] = fit.AttenuationDb,
        };
    }

    /// <summary>An array of numbers. Adding zero turns -0 into 0.</summary>
    public static JsonArray Numbers(IEnumerable<double> values) =>
        [.. values.Select(value => JsonValue.Create(value + 0.0))];

    public static JsonArray Sos(Cascade cascade) => [.. cascade.Sections.Select(section => Numbers(section.Row))];

    private static JsonObject CombJson(Comb comb) =>
        new()
        {
            ["period"] = comb.Period,
            ["b"] = Numbers([comb.Section.B0, comb.Section.B1]),
            ["a"] = Numbers([1, comb.Section.A1]),
        };
}
