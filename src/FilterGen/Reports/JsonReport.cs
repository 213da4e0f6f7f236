using System.Text.Json.Nodes;
using FilterGen.Reports.Designs;
using FilterGen.Verification;

namespace FilterGen.Reports;

/// <summary>report.json. Scripts rely on its keys, so one may be added but never renamed or removed.</summary>
internal static class JsonReport
{
    private const int Format = 1;

    public static string Write(BuildReport report) =>
        DesignJson.ToText(
            new JsonObject
            {
                ["format"] = Format,
                ["name"] = report.Name,
                ["passed"] = report.Passed,
                ["warnings"] = Texts(report.Warnings),
                ["targets"] = Describe(report.Targets),
                ["design"] = DesignJson.Describe(report.Name, report.Designs),
            }
        );

    public static JsonArray Texts(ImmutableArray<string> texts) => [.. texts.Select(text => JsonValue.Create(text))];

    private static JsonObject Describe(ImmutableArray<TargetReport> targets)
    {
        var json = new JsonObject();
        foreach (TargetReport target in targets)
        {
            json.Add(target.Target.Name, Describe(target));
        }

        return json;
    }

    private static JsonObject Describe(TargetReport target)
    {
        var json = new JsonObject
        {
            ["checks"] = new JsonArray([.. target.Checks.Select(Describe)]),
            ["files"] = Texts(target.Files),
            ["notes"] = Texts(target.Notes),
            ["warnings"] = Texts(target.Warnings),
        };
        target.BackEnd.AddJson(json, target.Measurements);
        return json;
    }

    private static JsonObject Describe(Check check)
    {
        var json = new JsonObject
        {
            ["name"] = check.Name,
            ["status"] = check.StatusText,
            ["detail"] = check.Detail,
        };
        if (check.Basis is { } basis)
        {
            json["basis"] = Check.Spelling(basis);
        }

        return json;
    }
}
