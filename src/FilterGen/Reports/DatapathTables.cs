using System.Text.Json.Nodes;
using FilterGen.Design.Digital;
using FilterGen.Design.Responses;
using FilterGen.FixedPoint.Graph;
using FilterGen.FixedPoint.Guarantees;
using FilterGen.Numerics;
using FilterGen.Reports.Designs;

namespace FilterGen.Reports;

/// <summary>The parts of a digital target's report that are the same at one sample rate and at several.</summary>
internal static class DatapathTables
{
    // Only moving averages in series with other taps come to more.
    private const int MaxShownTaps = 1 << 14;

    /// <summary>The fidelity; under the default, also what that comes to in decibels and degrees.</summary>
    public static string DescribeFidelity(Fidelity reached, FidelityLimit limit, Deviation inPassband) =>
        limit.Db >= FidelityLimit.DefaultDb
            ? $"fidelity {reached}"
            : $"fidelity {reached} (the passband is up to {inPassband} from the design)";

    public static void AddFidelity(JsonObject json, Fidelity reached, FidelityLimit limit, Deviation inPassband)
    {
        json["fidelity_db"] = reached.Db;
        json["fidelity_limit_db"] = limit.Db;
        json["passband_error_db"] = inPassband.Db;
        json["passband_error_deg"] = inPassband.Degrees;
    }

    /// <summary>Adds the design that a target follows in place of the specification's.</summary>
    public static void AddReference(JsonObject json, DigitalDesign design)
    {
        JsonObject reference = [];
        DesignJson.AddCoefficients(reference, design.Coefficients);
        json["reference"] = reference;
    }

    /// <summary>Adds what the search chose, and what else it tried.</summary>
    public static void AddCandidates(JsonObject json, ImmutableArray<Candidate> candidates, string costUnit)
    {
        json["cost_unit"] = costUnit;
        json["estimated_cost"] = candidates.FirstOrDefault()?.Cost;
        json["candidates"] = new JsonArray([.. candidates.Select(CandidateJson)]);
    }

    public static string Shown(ImmutableArray<double> taps) =>
        taps.Length <= MaxShownTaps
            ? string.Join(", ", Printed(taps))
            : Invariant($"{taps.Length} taps, which report.json lists");

    public static string[] Printed(ImmutableArray<double> coefficients) =>
        [.. coefficients.Select(value => Quantity.Rounded(value, 12))];

    public static string[] CandidateRow(Candidate candidate) =>
        [
            candidate.Structure,
            candidate.Variation,
            candidate.Cost is { } cost ? Quantity.Exact(cost) : "",
            candidate.NoiseLsb is { } noise ? Quantity.Rounded(noise, 3) : "",
            candidate.Reason,
        ];

    public static JsonObject ValueJson((string Name, ValueRange Proved, ValueRange Seen) value) =>
        new()
        {
            ["name"] = value.Name,
            ["bits"] = value.Proved.Bits,
            ["proved"] = new JsonArray((long)value.Proved.Min, (long)value.Proved.Max),
            ["reached"] = new JsonArray((long)value.Seen.Min, (long)value.Seen.Max),
        };

    public static string[] ValueRow((string Name, ValueRange Proved, ValueRange Seen) value) =>
        [
            value.Name,
            Invariant($"{value.Proved.Bits}"),
            Invariant($"{value.Proved.Min} to {value.Proved.Max}"),
            Invariant($"{value.Seen.Min} to {value.Seen.Max}"),
        ];

    private static JsonObject CandidateJson(Candidate candidate) =>
        new()
        {
            ["structure"] = candidate.Structure,
            ["variation"] = candidate.Variation,
            ["chosen"] = candidate.Loss is null,
            ["cost"] = candidate.Cost,
            ["predicted_noise_lsb"] = candidate.NoiseLsb,
            ["reason"] = candidate.Reason,
        };
}
