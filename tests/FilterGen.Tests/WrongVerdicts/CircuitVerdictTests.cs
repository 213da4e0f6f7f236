using System.Globalization;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using System.Xml.Linq;
using FilterGen.Circuits.Ladders;
using FilterGen.Circuits.Netlists;
using FilterGen.Tests.Support;

namespace FilterGen.Tests.WrongVerdicts;

/// <summary>A circuit is the filter that was designed, in parts that can be built, and its report shows it.</summary>
public sealed class CircuitVerdictTests : IDisposable
{
    private const string LossyBandpass =
        "family = 'chebyshev1'; band = 'bandpass'; passband = [7e6, 7.3e6]; "
        + "stopband = [4e6, 14e6]; ripple = 0.5; attenuation = 50";

    private const string Resonators = "topology = 'coupled'; inductance = '2 uH'; inductor_q = 150";

    private readonly Workspace _work = new();

    public void Dispose() => _work.Dispose();

    [Theory, Slow]
    [InlineData(1e6, "stopband = 5e6; attenuation = 45", "series = 'E12'; inductor_q = 30")]
    [InlineData(37e3, "stopband = 170e3; attenuation = 35", "series = 'E24'; part_tolerance = '2%'; trials = 100")]
    [InlineData(4.3e6, "order = 7", "series = 'E12'")]
    public void ABesselLadderInStandardValuesKeepsItsDelayAndItsEdge(double edge, string size, string parts)
    {
        string filter = Invariant($"family = 'bessel'; passband = {edge}; ripple = 3; {size}");
        Build($"{filter}; [target.ngspice]; {parts}");
        JsonNode ladder = _work.Report["targets"]["ngspice"];
        Assert.Equal((int)ladder["order"], ladder["elements"].AsArray().Count);
        Assert.DoesNotContain("retuned", ladder["notes"].ToJsonString());

        var response = SpiceBench.Sweep(_work, Invariant($"lin 200 {edge / 200} {edge}"));
        double[] delays = [.. response.Zip(response[1..], (low, high) => (low.Gain / high.Gain).Phase)];
        Assert.InRange((delays.Max() - delays.Min()) / delays.Average(), 0, 0.05);

        double designedDb = Spec.Design(filter).Analog.At(edge).MagnitudeDb;
        Assert.Equal(designedDb, response[^1].Gain.Decibels() - response[0].Gain.Decibels(), 0.3);
    }

    [Fact]
    public void AStepUpLadderTakesTheSignOfItsReflectionZerosThatCanBeBuilt()
    {
        LadderCircuit circuit = Spec.Circuit(
            "family = 'butterworth'; order = 4; cutoff = 10e6",
            "source = 50; load = 1e6"
        );
        Assert.Equal([304.53e-9, 344.54e-12, 1.2551e-6, 487.25e-12], circuit.Model.Values, (expected, actual) =>
            Math.Abs((actual / expected) - 1) < 5e-5
        );
    }

    /// <summary>Each has a ladder at the impedance of 50 ohm, and another at that of its other end.</summary>
    [Theory]
    [InlineData("family = 'butterworth'; order = 6", "source = 1e6; load = 50")]
    [InlineData("family = 'butterworth'; order = 4", "source = 50; load = 2e4")]
    [InlineData("family = 'butterworth'; order = 12", "source = 50; load = 1e6")]
    [InlineData("family = 'butterworth'; order = 4; band = 'highpass'", "source = 50; load = 1e6")]
    [InlineData("family = 'chebyshev1'; order = 4; ripple = 0.5", "source = 0.001; load = 50")]
    [InlineData("family = 'chebyshev1'; order = 5; ripple = 0.5", "source = 0.001; load = 50")]
    public void VeryUnequalEndsGivePartsOfTheUsualSizes(string filter, string ends)
    {
        LadderCircuit circuit = Spec.Circuit($"{filter}; cutoff = 10e6", ends);
        double w = Math.Tau * 10e6;
        Assert.All(circuit.Wired.Parts, part =>
            Assert.InRange(part.Kind == PartKind.Inductor ? w * part.Value : 1 / (w * part.Value), 5, 500)
        );
        Assert.InRange(circuit.Analysis.FidelityDb, 100, 300);
    }

    [Fact, Slow]
    public void ThePassbandPlotShowsALossyCircuitInsideAMaskThatIsLoweredByItsLoss()
    {
        Build($"{LossyBandpass}; [target.ngspice]; {Resonators}; series = 'E24'; insertion_loss = 3");
        (XElement plot, string caption) = PassbandPlot();
        double lossDb = -SpiceBench.Sweep(_work, "lin 301 7e6 7.3e6").Max(point => point.Gain.Decibels());
        Assert.Contains(Invariant($"lowered by the insertion loss, {lossDb:G3} dB"), caption);

        // The first two areas are under and over the passband. They are 0.5 dB to either side of the circuit's top.
        XElement[] areas = [.. Named(plot, "rect").Where(rect => Style(rect).Contains("rgb(200,40,40)"))];
        double left = Number(areas[0], "x");
        double right = left + Number(areas[0], "width");
        double floor = Number(areas[0], "y");
        double ceiling = Number(areas[1], "y") + Number(areas[1], "height");
        double[] heights = [.. CircuitCurve(plot).Where(p => p.X >= left && p.X <= right).Select(p => p.Y)];
        Assert.All(heights, y => Assert.InRange(y, ceiling, floor));
        Assert.Equal((floor + ceiling) / 2, heights.Min(), 1.0);
    }

    [Fact]
    public void ThePassbandPlotShowsACircuitWhoseLossBreaksTheMask()
    {
        string spec = _work.Spec($"{LossyBandpass}; [target.ngspice]; {Resonators}");
        _work.Run("build", spec, "-o", _work.Out).Exited(1);
        (XElement plot, string caption) = PassbandPlot();
        Assert.DoesNotContain("lowered", caption);

        XElement under = Named(plot, "rect").First(rect => Style(rect).Contains("rgb(200,40,40)"));
        double top = Number(under, "y");
        Assert.InRange(CircuitCurve(plot).Min(point => point.Y), top, top + Number(under, "height"));
    }

    private static IEnumerable<XElement> Named(XElement plot, string name) =>
        plot.Descendants().Where(element => element.Name.LocalName == name);

    private static string Style(XElement element) => (string)element.Attribute("style") ?? "";

    private static double Number(XElement element, string attribute) => (double)element.Attribute(attribute);

    /// <summary>The longest line in the first realisation's colour; the legend has a short one.</summary>
    private static (double X, double Y)[] CircuitCurve(XElement plot) =>
        [
            .. Named(plot, "polyline")
                .Where(line => Style(line).Contains("rgb(0,114,178)"))
                .Select(line => (string)line.Attribute("points"))
                .MaxBy(points => points.Length)
                .Split(' ', StringSplitOptions.RemoveEmptyEntries)
                .Select(point => Array.ConvertAll(point.Split(','), x => double.Parse(x, CultureInfo.InvariantCulture)))
                .Select(point => (point[0], point[1])),
        ];

    private (XElement Plot, string Caption) PassbandPlot()
    {
        string page = File.ReadAllText(_work["out/report.html"]);
        Match caption = Regex.Match(page, "The passband, enlarged[^<]*");
        int start = page.LastIndexOf("<svg", caption.Index, StringComparison.Ordinal);
        int end = page.IndexOf("</svg>", start, StringComparison.Ordinal) + "</svg>".Length;
        return (XElement.Parse(page[start..end]), caption.Value);
    }

    private void Build(string keys) => _work.Run("build", _work.Spec(keys), "-o", _work.Out).Succeeded();
}
