using System.Text.Json.Nodes;

namespace FilterGen.Tests.Support;

/// <summary>What SciPy makes of the coefficients in a report.</summary>
internal static class Reported
{
    /// <summary>
    /// A request for scipy_reference.py's fidelity, of a target against the design that it is to follow.
    /// </summary>
    public static object FidelityRequest(JsonNode report, string target)
    {
        JsonNode built = report["targets"][target];
        return new
        {
            Design = Coefficients(built["reference"] ?? report["design"]["digital"]),
            Built = Coefficients(built),
        };
    }

    public static double FidelityDb(JsonNode report, string target) =>
        (double)Outside.SciPy("fidelity", FidelityRequest(report, target))[0];

    /// <summary>Has db and delay at each frequency, and the step response's overshoot.</summary>
    public static JsonNode Figures(JsonNode holder, double sampleRate, IEnumerable<double> hertz) =>
        Outside.SciPy(
            "sos_figures",
            new
            {
                Sos = holder["sos"],
                SampleRate = sampleRate,
                Hertz = hertz,
            }
        )[0];

    private static object Coefficients(JsonNode holder) => new { Sos = holder["sos"], Taps = holder["taps"] };
}
