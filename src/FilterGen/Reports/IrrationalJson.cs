using System.Text.Json.Nodes;
using FilterGen.Circuits.TwoPorts;
using FilterGen.Design.Digital;
using FilterGen.Design.Fractional;
using FilterGen.Design.Masks;
using FilterGen.Design.Responses;

namespace FilterGen.Reports;

/// <summary>What a filter of no finite order adds to the JSON of a design and of a target.</summary>
internal static class IrrationalJson
{
    public static void AddDesign(JsonObject json, IrrationalFilter filter, Approximation? approximation)
    {
        (json["stability"], json["stability_detail"]) = (filter.Stability.Key, filter.Verdict);
        if (filter.Model is TwoPort port)
        {
            (json["quantity"], json["unit"], json["analog"]) = (
                port.QuantityKey,
                port.Unit,
                new JsonObject { ["order"] = null, ["delay_s"] = port.DelaySeconds }
            );
        }

        if (filter.SampleRate is null)
        {
            return;
        }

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

        if (filter is { Model: TwoPort { Rule: var rule }, ModelError: { } gap })
        {
            (digital["discretization"], digital["model_error"]) = (rule.Key, Error(gap.Worst, gap.Band));
            digital["model_error"]!["within_tolerance_hz"] = Range(gap.Kept);
        }

        json["digital"] = digital;
    }

    public static void AddDatapath(JsonObject json, IrrationalFilter filter, DigitalFilter quantised)
    {
        json["scale"] = filter.Approximation!.Scale;
        if (filter.Approximation is RationalFit fit)
        {
            json["fit"] = Error(fit.Measure(quantised), fit.ReferenceResponse.Band);
        }
    }

    public static void AddCircuit(JsonObject json, TwoPortCircuit circuit)
    {
        json["source_ohm"] = Finite(circuit.Goal.Port.Ends.SourceOhms);
        json["load_ohm"] = Finite(circuit.Goal.Port.Ends.LoadOhms);
        json["topology"] = circuit.Topology;
        json["cells"] = (circuit as LineLadder)?.Cells;
        json["fit"] = Error(circuit.Error, circuit.Goal.Band);
        json["fidelity_db"] = circuit.FidelityDb;
        json["elements"] = new JsonArray([
            .. circuit is LossyLine line
                ? [Element("O1", "line", line.Line.Metres, "in", "out")]
                : Array.Empty<JsonObject>(),
            .. circuit.Parts.Select(part => Element(part.Name, part.Kind, part.Value, part.From, part.To)),
        ]);
    }

    private static JsonObject Element(string name, string kind, double value, string from, string to) =>
        new()
        {
            ["name"] = name,
            ["kind"] = kind,
            ["value"] = value,
            ["nodes"] = new JsonArray(from, to),
        };

    private static JsonObject Error(Deviation error, FrequencyRange band) =>
        new()
        {
            ["band_hz"] = Range(band),
            ["error_db"] = Finite(error.Db),
            ["error_deg"] = Finite(error.Degrees),
        };

    private static JsonArray? Range(FrequencyRange? range) =>
        range is var (low, high) ? DesignJson.Numbers([low, high]) : null;

    private static double? Finite(double? value) => value is { } number && double.IsFinite(number) ? number : null;
}
