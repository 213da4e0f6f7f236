using System.Text.Json.Nodes;
using FilterGen.Export.Rounding;
using FilterGen.Reports.Designs;

namespace FilterGen.Export;

/// <summary>
/// The coefficients at the top level, where a script finds them at once, and then the whole digital design.
/// </summary>
internal static class JsonExport
{
    public static Exported Write(ExportRequest request)
    {
        var json = new JsonObject
        {
            ["name"] = request.Name,
            ["family"] = request.Filter.FamilyKey,
            ["sample_rate"] = request.Design.SampleRate,
        };
        DesignJson.AddCoefficients(json, request.Design.Coefficients);
        json["digital"] = DesignJson.Digital(request.Filter, request.Design);
        return new(DesignJson.ToText(json), []);
    }
}
