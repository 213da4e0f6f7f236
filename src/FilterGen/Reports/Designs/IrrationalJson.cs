using System.Text.Json.Nodes;
using FilterGen.Design.Digital;
using FilterGen.Design.Fractional;
using FilterGen.Design.Masks;
using FilterGen.Design.Responses;

namespace FilterGen.Reports.Designs;

/// <summary>What an <see cref="IrrationalFilter"/> adds to the JSON of a design and of a target.</summary>
internal static class IrrationalJson
{
    /// <summary>The value of the key <c>digital</c> where there are neither taps nor a fit.</summary>
    public static JsonObject Exact(IrrationalFilter filter, SampledAnalysis analysis)
    {
        var json = new JsonObject { ["order"] = null, ["sample_rate"] = filter.SampleRate };
        AddModelError(json, filter, analysis);
        return json;
    }

    /// <summary>The value of the key <c>digital</c> for taps or a fit.</summary>
    public static JsonObject Approximated(IrrationalFilter filter, ApproximatedDesign design)
    {
        Approximation approximation = design.Approximation;
        JsonObject json = DesignJson.Direct(filter, approximation.Design);
        json["scale"] = approximation.Scale;
        if (approximation is RationalFit fit)
        {
            json["order"] = fit.Order;
            json["delay_samples"] = fit.Design.Coefficients.Delay;
            json["fit"] = Error(fit.Error, fit.ReferenceResponse.Band);
        }
        else if (approximation is Truncation truncation)
        {
            json["truncation"] = new JsonObject
            {
                ["error"] = Finite(truncation.Worst.Share),
                ["error_at_hz"] = truncation.Worst.Hertz,
                ["within_tolerance_hz"] = Range(truncation.Band),
            };
        }

        AddModelError(json, filter, design.Analysis);
        return json;
    }

    /// <summary>Adds to a digital target's object the scale, and a fit's error with rounded coefficients.</summary>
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

    /// <summary>Null in place of infinity or NaN, which JSON cannot hold.</summary>
    public static double? Finite(double? value) => value is { } number && double.IsFinite(number) ? number : null;

    private static void AddModelError(JsonObject json, IrrationalFilter filter, SampledAnalysis analysis)
    {
        if (filter.Model is not TwoPort port || analysis.ModelError is not { } modelError)
        {
            return;
        }

        JsonObject error = Error(modelError.Worst, modelError.Band);
        error["within_tolerance_hz"] = Range(modelError.Kept);
        json["discretization"] = port.Rule.Key;
        json["model_error"] = error;
    }

    private static JsonArray? Range(FrequencyRange? range) =>
        range is { } given ? DesignJson.Numbers([given.Low, given.High]) : null;
}
