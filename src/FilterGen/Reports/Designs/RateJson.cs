using System.Text.Json.Nodes;
using FilterGen.Design.Digital;
using FilterGen.Design.Multirate;
using FilterGen.Design.Rates;

namespace FilterGen.Reports.Designs;

/// <summary>Filters with changes of rate as JSON.</summary>
internal static class RateJson
{
    /// <summary>
    /// Adds the rates and the two forms in which a script may run the filter: <c>taps</c>, which are those of the
    /// equivalent filter if it is finite, and <c>steps</c>.
    /// </summary>
    public static void AddCoefficients(JsonObject json, Equivalent whole)
    {
        AddRates(json, whole.Rate, whole.SampleRate);
        json["convention"] = DescribeConvention(whole);
        if (whole.IsFinite)
        {
            json["taps"] = DesignJson.Numbers(whole.ImpulseResponse);
        }

        json["steps"] = new JsonArray([.. whole.Stages.Select(StepJson)]);
    }

    /// <summary>Adds the kept band, and the rejection and the delay of a design or of its rounded form.</summary>
    public static void AddFigures(JsonObject json, MultirateDesign design, DirectDesign built)
    {
        var whole = (Equivalent)built.Coefficients;
        (double least, double most) = MultirateText.MeasureDelays(whole, design.KeptBand);
        json["kept_band_hz"] = DesignJson.Numbers([design.KeptBand.Hertz.Low, design.KeptBand.Hertz.High]);
        json["rejection_db"] = design.MeasureRejection(built) is { Db: var db } && double.IsFinite(db) ? db : null;
        json["linear_phase"] = whole.HasLinearPhase;
        json["group_delay_s"] = DesignJson.Numbers([least, most]);
    }

    /// <summary>Adds <c>sample_rate</c>, which is the input's, and the other rates and factors.</summary>
    public static void AddRates(JsonObject json, RateChange rate, double filterRate)
    {
        json["sample_rate"] = filterRate / rate.Up;
        json["output_rate"] = filterRate / rate.Down;
        json["interpolate"] = rate.Up;
        json["decimate"] = rate.Down;
        json["filter_rate"] = filterRate;
    }

    private static string DescribeConvention(Equivalent whole)
    {
        const string OfSteps =
            "each of the steps in turn puts interpolate - 1 zeros after every sample, multiplies by interpolate, "
            + "filters, and keeps every decimate-th sample from the first on";
        return whole.IsFinite ? $"{whole.Convention}, whose taps these are. Or {OfSteps}" : OfSteps;
    }

    private static JsonObject StepJson(RatedFilter step)
    {
        var json = new JsonObject { ["description"] = RateText.Describe(step) };
        AddRates(json, step.Rate, step.Filter.SampleRate);
        DesignJson.AddCoefficients(json, step.Filter);
        return json;
    }
}
