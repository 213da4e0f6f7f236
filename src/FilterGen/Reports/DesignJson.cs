using System.Numerics;
using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;
using FilterGen.Design.Digital;
using FilterGen.Design.Fractional;
using FilterGen.Design.Iir;
using FilterGen.Design.Masks;
using FilterGen.Design.Prototypes;
using FilterGen.Design.Requests;
using FilterGen.Design.Responses;

namespace FilterGen.Reports;

/// <summary>A design as JSON, for <c>design --json</c> and report.json.</summary>
internal static class DesignJson
{
    // ln of the values that are comfortably inside a double's range.
    private const double LargestLog = 600;

    private static readonly JsonSerializerOptions Layout = new()
    {
        WriteIndented = true,
        NewLine = "\n",
        Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
    };

    public static string ToText(JsonObject json) => json.ToJsonString(Layout) + "\n";

    public static JsonArray Numbers(IEnumerable<double> values) =>
        [.. values.Select(value => JsonValue.Create(value + 0.0))];

    public static JsonArray Sos(Cascade cascade) => [.. cascade.Sections.Select(section => Numbers(section.Row))];

    /// <summary>
    /// Adds <c>convention</c>, and <c>sos</c> or <c>taps</c>; and <c>delay_samples</c> where there is a delay line.
    /// </summary>
    public static void AddCoefficients(JsonObject json, DigitalFilter filter)
    {
        json["convention"] = filter.Convention;
        json.Add(
            filter is Fir fir
                ? new("taps", Numbers(fir.Taps))
                : KeyValuePair.Create("sos", (JsonNode?)Sos((Cascade)filter))
        );
        if (filter.Delay > 0)
        {
            json["delay_samples"] = filter.Delay;
        }
    }

    public static JsonObject Describe(string name, FilterDesigns designs)
    {
        FilterRequest filter = designs.Request;
        var json = new JsonObject
        {
            ["name"] = name,
            ["family"] = filter.FamilyKey,
            ["band"] = filter.BandKey,
        };
        if (filter is IrrationalFilter irrational)
        {
            IrrationalJson.AddDesign(json, irrational, designs);
            return json;
        }

        if (filter is not PrototypeFilter placed)
        {
            json["digital"] = Direct(filter, (DirectDesign)designs.Primary);
            return json;
        }

        if (designs.Analog is AnalogDesign analog)
        {
            json["analog"] = Analog(placed, analog);
        }

        if (designs.Digital is { } digital)
        {
            json["digital"] = Digital(filter, digital);
        }

        AddCharacteristic(json, placed, (IPrototypeDesign)(designs.Analog ?? designs.Primary));
        return json;
    }

    /// <summary>The value of the key <c>digital</c>.</summary>
    public static JsonObject Digital(FilterRequest filter, DigitalDesign design)
    {
        if (design is ApproximatedDesign finite)
        {
            return IrrationalJson.Digital((IrrationalFilter)filter, finite.Analysis, finite.Approximation);
        }

        if (design is not BilinearDesign bilinear)
        {
            return Direct(filter, (DirectDesign)design);
        }

        JsonObject json = Common((PrototypeFilter)filter, bilinear);
        json["sample_rate"] = design.SampleRate;
        AddCoefficients(json, design.Coefficients);
        AddCharacteristic(json, (PrototypeFilter)filter, bilinear);
        return json;
    }

    public static JsonObject Direct(FilterRequest filter, DirectDesign design)
    {
        var json = new JsonObject { ["order"] = design.Coefficients.Order, ["peak_db"] = design.PeakDb };
        AddFit(json, filter.Fit(design));
        json["sample_rate"] = design.SampleRate;
        AddCoefficients(json, design.Coefficients);
        return json;
    }

    private static void AddFit(JsonObject json, MaskFit? fit)
    {
        if (fit is not null)
        {
            // An imported filter may have a null in the mask's passband.
            json["mask"] = new JsonObject
            {
                ["met"] = fit.IsMet,
                ["ripple_db"] = double.IsFinite(fit.RippleDb) ? fit.RippleDb : null,
                ["attenuation_db"] = fit.AttenuationDb,
            };
        }
    }

    private static void AddCharacteristic(JsonObject json, PrototypeFilter filter, IPrototypeDesign design)
    {
        (ImmutableArray<double> top, ImmutableArray<double> bottom) = design.Prototype.Characteristic.Coefficients();
        if (bottom.Length == 1)
        {
            json["characteristic"] = Numbers(top);
        }
        else if (!bottom.IsEmpty)
        {
            json["characteristic_ratio"] = new JsonObject
            {
                ["numerator"] = Numbers(top),
                ["denominator"] = Numbers(bottom),
            };
        }

        if (design.Prototype.Characteristic is FactoredCharacteristic factored)
        {
            json["characteristic_roots"] = new JsonArray([
                .. Roots.Squared(factored.ReflectionZeros).Select(x => Numbers([x.Real, x.Imaginary])),
            ]);
        }

        if (filter.Family.OptimumOf(design.Prototype.Characteristic) is { } optimum)
        {
            (json["goal"], json["optimum"]) = (
                optimum.Goal,
                Math.Abs(optimum.LogValue) < LargestLog ? Math.Exp(optimum.LogValue) : null
            );
        }
    }

    private static JsonObject Common(PrototypeFilter filter, IPrototypeDesign design)
    {
        var json = new JsonObject
        {
            ["order"] = design.Prototype.Characteristic.Order,
            ["cutoff_hz"] = Numbers(design.EdgesAt(LossLevels.HalfPower)),
        };
        if (PrototypeText.PassbandLevel(filter, design) is { } level)
        {
            (json["passband_hz"], json["ripple_db"]) = (Numbers(design.EdgesAt(level)), LossLevels.ToDecibels(level));
        }

        if (design.NullsHz is { IsEmpty: false } nulls)
        {
            json["nulls_hz"] = Numbers(nulls);
        }

        AddFit(json, filter.Fit(design));
        return json;
    }

    public static JsonObject Analog(PrototypeFilter filter, AnalogDesign design)
    {
        // A gain beyond a double, as in a narrow band of high order, is moved into the scale.
        double logStretch =
            Math.Abs(design.LogGain) > LargestLog && design.ZerosAtInfinity > 0
                ? design.LogGain / design.ZerosAtInfinity
                : 0;
        double stretch = Math.Exp(logStretch);
        JsonArray Pairs(ImmutableArray<Complex> roots) =>
            [.. Roots.WithConjugates(roots).Select(root => Numbers([root.Real / stretch, root.Imaginary / stretch]))];

        JsonObject json = Common(filter, design);
        (json["scale"], json["zeros"], json["poles"]) = (
            Math.Tau * design.ScaleHz * stretch,
            Pairs(design.Zeros),
            Pairs(design.Poles)
        );
        json["gain"] = Math.Exp(design.LogGain - (design.ZerosAtInfinity * logStretch));
        return json;
    }
}
