using System.Text.Json.Nodes;
using FilterGen.Design.Digital;
using FilterGen.Design.Fractional;
using FilterGen.Design.Masks;
using FilterGen.Design.Requests;
using FilterGen.Design.Responses;

namespace FilterGen.Reports;

/// <summary>What a filter of no finite order adds to the JSON of a design and of a target.</summary>
internal static class IrrationalJson
{
    public static void AddDesign(JsonObject json, IrrationalFilter filter, FilterDesigns designs)
    {
        Stability stability = filter.FindStability(designs.Primary);
        json["stability"] = stability.Key;
        json["stability_detail"] = filter.Verdict(stability);
        if (filter.Model is TwoPort port)
        {
            (json["quantity"], json["unit"], json["analog"]) = (
                port.QuantityKey,
                port.Unit,
                new JsonObject { ["order"] = null, ["delay_s"] = port.DelaySeconds }
            );
        }

        if (designs.Digital is ApproximatedDesign finite)
        {
            json["digital"] = Digital(filter, finite.Analysis, finite.Approximation);
        }
        else if (filter.SampleRate is not null)
        {
            json["digital"] = Digital(filter, filter.Analyse((SampledResponse)designs.Primary), approximation: null);
        }
    }

    public static JsonObject Digital(IrrationalFilter filter, SampledAnalysis analysis, Approximation? approximation)
    {
        JsonObject digital = approximation is null
            ? new() { ["order"] = null, ["sample_rate"] = filter.SampleRate }
            : DesignJson.Direct(filter, approximation.Design);
        if (approximation is not null)
        {
            digital["scale"] = approximation.Scale;
        }

        if (approximation is RationalFit fit)
        {
            (digital["order"], digital["delay_samples"], digital["fit"]) = (
                fit.Order,
                fit.Design.Coefficients.Delay,
                Error(fit.Error, fit.ReferenceResponse.Band)
            );
        }
        else if (approximation is Truncation cut)
        {
            digital["truncation"] = new JsonObject
            {
                ["error"] = Finite(cut.Worst.Share),
                ["error_at_hz"] = cut.Worst.Hertz,
                ["within_tolerance_hz"] = Range(cut.Band),
            };
        }

        if (filter.Model is TwoPort { Rule: var rule } && analysis.ModelError is { } gap)
        {
            (digital["discretization"], digital["model_error"]) = (rule.Key, Error(gap.Worst, gap.Band));
            digital["model_error"]!["within_tolerance_hz"] = Range(gap.Kept);
        }

        return digital;
    }

    public static void AddDatapath(JsonObject json, Approximation approximation, DigitalFilter quantised)
    {
        json["scale"] = approximation.Scale;
        if (approximation is RationalFit fit)
        {
            json["fit"] = Error(fit.Measure(quantised), fit.ReferenceResponse.Band);
        }
    }

    public static JsonObject Error(Deviation error, FrequencyRange band) =>
        new()
        {
            ["band_hz"] = Range(band),
            ["error_db"] = Finite(error.Db),
            ["error_deg"] = Finite(error.Degrees),
        };

    private static JsonArray? Range(FrequencyRange? range) =>
        range is var (low, high) ? DesignJson.Numbers([low, high]) : null;

    public static double? Finite(double? value) => value is { } number && double.IsFinite(number) ? number : null;
}
