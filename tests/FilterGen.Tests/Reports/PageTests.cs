using System.Globalization;
using System.Net;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using System.Xml.Linq;
using FilterGen.BackEnds.Digital;
using FilterGen.BackEnds.Digital.Checks;
using FilterGen.Design.Digital;
using FilterGen.Design.Requests;
using FilterGen.FixedPoint.Guarantees;
using FilterGen.Tests.Support;

namespace FilterGen.Tests.Reports;

/// <summary>report.html.</summary>
public sealed class PageTests : IDisposable
{
    // Frames give exact widths, which a headless window does not. The script reports on each once it has loaded.
    private const string Frames = """
        <!DOCTYPE html>
        <iframe src="out/report.html" width="1280" height="900"></iframe><iframe src="out/report.html" width="360" height="740"></iframe>
        <output></output>
        <script>
        onload = () => document.querySelector("output").textContent = JSON.stringify([...document.querySelectorAll("iframe")].map(frame => {
            const page = frame.contentDocument, all = query => [...page.querySelectorAll(query)], box = element => element.getBoundingClientRect();
            all("details").forEach(details => details.open = true);
            return {
                overflow: page.documentElement.scrollWidth - page.documentElement.clientWidth,
                verdictBottom: box(page.querySelector(".verdict")).bottom,
                fetched: frame.contentWindow.performance.getEntriesByType("resource").length,
                plotWidths: all(".plots svg").map(plot => box(plot).width),
                blankPlots: all(".plots svg").filter(plot => ![...plot.querySelectorAll("polyline")].some(line => line.points.length > 8) && !plot.querySelector("ellipse")).length,
                lostLinks: all("a[href^='#']").filter(link => !page.getElementById(link.hash.slice(1))).length,
                spiltNames: all(".flow rect").filter(rect => [rect.nextSibling, rect.nextSibling.nextSibling].some(text => box(text).width > box(rect).width)).length,
            };
        }));
        </script>
        """;

    private readonly Workspace _work = new();

    public void Dispose() => _work.Dispose();

    [Theory, Slow]
    [InlineData("voice", 16)]
    [InlineData("harmonic", 8)]
    [InlineData("decimator", 6)]
    [InlineData("cable", 12)]
    public void ThePageWorksInChromiumAtDesktopAndPhoneWidths(string example, int minPlots)
    {
        _work.Run("build", Repository.Example(example), "-o", _work.Out).Succeeded();
        string dom = Outside.Run(
            _work[""],
            "chromium",
            "--headless",
            "--no-sandbox",
            "--disable-gpu",
            "--disable-background-networking",
            "--host-resolver-rules=MAP * ~NOTFOUND",
            "--allow-file-access-from-files",
            $"--user-data-dir={_work["profile"]}",
            "--dump-dom",
            new Uri(_work.Write("frames.html", Frames)).AbsoluteUri
        );
        JsonArray views = JsonNode
            .Parse(WebUtility.HtmlDecode(Regex.Match(dom, "<output>(.*?)</output>").Groups[1].Value))
            .AsArray();

        Assert.Equal(2, views.Count);
        Assert.All(views, view =>
        {
            Assert.All(["overflow", "fetched", "blankPlots", "lostLinks", "spiltNames"], fault =>
                Assert.True((int)view[fault] == 0, $"{fault}: {view[fault]}")
            );
            Assert.InRange((double)view["verdictBottom"], 50, 400);
            Assert.InRange(view["plotWidths"].AsArray().Count, minPlots, 40);
            Assert.All(view["plotWidths"].Numbers(), width => Assert.InRange(width, 300, 600));
        });
    }

    [Fact, Slow]
    public void ThePageRunsFromTheVerdictThroughEveryPlotToTheFilesAndFetchesNothing()
    {
        _work.Run("build", Repository.Example("voice"), "-o", _work.Out).Succeeded();
        string page = File.ReadAllText(_work["out/report.html"]);
        XElement[] plots =
        [
            .. Regex.Matches(page, "<svg.*?</svg>", RegexOptions.Singleline).Select(svg => XElement.Parse(svg.Value)),
        ];

        int at = 0;
        Assert.All(
            [
                "Passed: all",
                "instructions a sample",
                "LUTs",
                "stay out of the shaded areas",
                "The passband, enlarged",
                "The group delay",
                "z-plane",
                "The impulse response",
                "The step response",
                "s-plane",
                "class=\"flow\"",
                "The error spectrum",
                ">proved<",
                ">not run<",
                "L2",
                "reactance",
                ">tested<",
                "Using the files",
            ],
            text => Assert.True((at = page.IndexOf(text, at, StringComparison.Ordinal)) >= 0, text)
        );
        Assert.All(_work.Report["targets"].AsObject().SelectMany(target => target.Value["files"].AsArray()), file =>
            Assert.Matches($"href=\"{file}\".*<td>\n(?!From this)", page)
        );
        Assert.All(["design", "cortex-m4", "ice40-hx8k"], name =>
            Assert.All(plots[..6], plot => Assert.Contains(name, plot.Value))
        );
        Assert.All(plots[..2], plot => Assert.Contains("rgb(200,40,40)", plot.ToString()));
        Assert.Distinct(Regex.Matches(page, " id=\"([^\"]*)\"").Select(id => id.Groups[1].Value));
        Assert.DoesNotMatch("<script|(src|href)=\"(https?:)?//|NaN|Infinity", page);
    }

    [Theory]
    [InlineData("preselector", "The poles, enlarged.", "The start of the step response.")] // two circuits follow its one design
    [InlineData("rumble", "The poles, enlarged, inside the unit circle.", "is off the scale.")]
    public void ANarrowFilterGetsPlotsThatShowIt(string example, params string[] captions)
    {
        _work.Run("build", Repository.Example(example), "-o", _work.Out).Succeeded();
        Assert.All(captions, caption =>
            Assert.Equal(1, Regex.Count(File.ReadAllText(_work["out/report.html"]), Regex.Escape(caption)))
        );
    }

    [Fact]
    public void TheErrorSpectrumIsThatOfRoundingAndTheOutputFollowsTheResponse()
    {
        var spectrum = ErrorSpectrum.Measure(Spec.Realise(Spec.Simple, "cortex-m4"));
        (double Hertz, double Db)[] Wide(ImmutableArray<(double Hertz, double Db)> levels) =>
            [.. levels.Where(level => level.Hertz is > 100 and < 400)];

        // Uniform noise of peak p has p / sqrt 3 rms. The bilinear Butterworth's gain has a closed form.
        Assert.All(Wide(spectrum.FromRounded), level => Assert.Equal(10 * Math.Log10(1.0 / 12), level.Db, 2.0));
        Assert.All(Wide(spectrum.Output), level =>
            Assert.Equal(
                (20 * Math.Log10(8192 / Math.Sqrt(3)))
                    - (10 * Math.Log10(1 + Math.Pow(double.TanPi(level.Hertz / 1000) / double.TanPi(0.1), 4))),
                level.Db,
                2.0
            )
        );
    }

    [Fact]
    public void TheDiagramOfADirectFormHasTheSectionsCoefficientsOnItsArrows()
    {
        FixedPointFilter filter = Spec.Realise($"{Spec.Simple}; [target.host]; structure = 'df2t'", "host");
        var diagram = FlowDiagram.Of(filter.Chain.Graph.FlowGraphs.First());
        Section section = ((Cascade)filter.Design.Coefficients).Sections[0];
        double[] weights =
        [
            .. diagram
                .Arrows.Where(arrow => arrow.Label.Contains('.'))
                .Select(arrow => double.Parse(arrow.Label, CultureInfo.InvariantCulture))
                .Order(),
        ];

        Assert.Equal(["s1a", "s1b"], diagram.Boxes.Where(box => box.Kind == "state").Select(box => box.Name));
        Assert.Equal(-section.A2, weights[0], 1e-4);
        Assert.Equal(-section.A1 % 1, weights[1] % 1, 1e-3);
        Assert.Distinct(diagram.Arrows.Select(arrow => arrow.Head));
    }

    [Fact, Slow]
    public Task TheReadmesPictureIsTheReportsFirstTwoPlots()
    {
        _work.Run("build", Repository.Example("voice"), "-o", _work.Out).Succeeded();
        XElement[] plots =
        [
            .. Regex
                .Matches(File.ReadAllText(_work["out/report.html"]), "<svg.*?</svg>", RegexOptions.Singleline)
                .Take(2)
                .Select(svg => XElement.Parse(svg.Value)),
        ];
        plots[1].SetAttributeValue("x", 560);
        XNamespace svg = plots[0].Name.Namespace;
        var picture = new XElement(
            svg + "svg",
            new XAttribute("viewBox", "0 0 1120 380"),
            new XElement(
                svg + "rect",
                new XAttribute("width", 1120),
                new XAttribute("height", 380),
                new XAttribute("fill", "white")
            ),
            plots
        );
        return Verify(picture.ToString(), "svg")
            .UseDirectory(Path.Combine(Repository.Root, "docs"))
            .UseFileName("report");
    }
}
