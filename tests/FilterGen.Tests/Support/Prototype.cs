using System.Text.Json.Nodes;
using FilterGen.Design.Prototypes;
using FilterGen.Design.Responses;
using FilterGen.Reports.Designs;

namespace FilterGen.Tests.Support;

/// <summary>Analog low-passes with half power at 1 Hz, so that |K|^2 = 1 / (1 + psi(f)).</summary>
internal static class Prototype
{
    /// <summary>
    /// Through the passband and the edge, and well beyond; none is a round number where a zero might lie.
    /// </summary>
    public static double[] Frequencies { get; } =
    [.. Enumerable.Range(0, 100).Select(i => 0.0031 + (0.01237 * i)), 1.31, 2.3, 11.1];

    public static AnalogDesign Of(string keys) => Spec.Design(keys + "; cutoff = 1").Analog;

    public static JsonNode Json(string keys) => DesignJson.Describe("x", Spec.Design(keys + "; cutoff = 1").AllDesigns);

    public static double[] Coefficients(string keys) => Json(keys)["characteristic"].Numbers();

    /// <summary>psi as the poles and zeros give it.</summary>
    public static double Psi(this ILinearFilter filter, double hertz) =>
        Math.Pow(10, -filter.At(hertz).MagnitudeDb / 10) - 1;

    public static void AssertSameLoss(ILinearFilter expected, ILinearFilter actual, double decibels = 1e-8) =>
        Assert.All(Frequencies, hertz =>
            Assert.Equal(expected.At(hertz).MagnitudeDb, actual.At(hertz).MagnitudeDb, decibels)
        );

    /// <summary>The value at each local maximum of a function, by a dense scan refined with a parabola.</summary>
    public static double[] Peaks(Func<double, double> function, double low, double high)
    {
        double[] y = [.. Enumerable.Range(0, 40001).Select(i => function(double.Lerp(low, high, i / 40000.0)))];
        return
        [
            .. Enumerable
                .Range(1, y.Length - 2)
                .Where(i => y[i] > y[i - 1] && y[i] >= y[i + 1] && y[i] - Math.Min(y[i - 1], y[i + 1]) > 1e-12)
                .Select(i => y[i] + (Math.Pow(y[i + 1] - y[i - 1], 2) / (8 * ((2 * y[i]) - y[i - 1] - y[i + 1])))),
        ];
    }
}
