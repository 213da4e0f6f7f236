using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using FilterGen.Building;
using FilterGen.Design.Digital;
using FilterGen.Design.Requests;
using FilterGen.Reports.Comparing;
using FilterGen.Specs;
using FilterGen.Specs.Families;
using FilterGen.Tests.Support;

namespace FilterGen.Tests.Commands;

public sealed class CompareCommandTests : IDisposable
{
    private const string Mask = "passband = 1000; stopband = 2000; ripple = 1; attenuation = 45";

    private readonly Workspace _work = new();

    public void Dispose() => _work.Dispose();

    [Theory]
    [InlineData("family = 'hilbert'; sample_rate = 8000; passband = [500, 3500]; ripple = 0.1")]
    [InlineData("family = 'linkwitz-riley'; order = 4; cutoff = 100")]
    [InlineData("family = 'riaa'")]
    public void AFamilyThatTakesNoMaskIsNotAskedForOne(string keys) =>
        Assert.DoesNotContain(
            "is missing",
            _work.Run("compare", _work.Spec(keys)).Exited(2, "filter.family", "takes none").Error
        );

    [Theory, Slow]
    [InlineData("lowpass", 1000, 2000, null)]
    [InlineData("lowpass", 1000, 2000, 16000)]
    [InlineData("lowpass", 100, 200, 48000)] // oversampled, so run as its analog twin
    [InlineData("highpass", 2000, 1000, 16000)]
    public void EveryFigureAgreesWithSciPy(string band, int edge, int stop, int? rate)
    {
        string spec = _work.Spec(
            Invariant($"band = '{band}'; passband = {edge}; stopband = {stop}; ripple = 1; ")
                + Invariant($"attenuation = 45{(rate is null ? "" : "; sample_rate = ")}{rate}")
        );
        JsonNode[] rows = [.. Compare(spec).Where(row => row["order"] is not null)];
        JsonNode[] designs =
        [
            .. rows.Select(row =>
                _work.Run(["design", spec, "--json", .. Choosing(row)]).Json[rate is null ? "analog" : "digital"]
            ),
        ];
        Assert.Equal(14, rows.Length);
        Assert.All(
            rows.Zip(
                designs,
                Outside.SciPy(
                    "merits",
                    [
                        .. designs.Select(design => new
                        {
                            Design = design,
                            Band = band,
                            Edge = edge,
                            SampleRate = rate,
                        }),
                    ]
                )
            ),
            each =>
            {
                (JsonNode row, JsonNode design, JsonNode reference) = each;
                Assert.Equal((int)design["order"], (int)row["order"]);
                Assert.Equal(
                    Math.Min(1 - (double)design["mask"]["ripple_db"], (double)design["mask"]["attenuation_db"] - 45),
                    (double)row["margin_db"],
                    1e-12
                );
                Assert.All(reference.AsObject(), figure =>
                    Assert.Equal(
                        1,
                        (double)row[figure.Key] / (double)figure.Value,
                        figure.Key == "settling_time_s" ? 5e-3 : 1e-3
                    )
                );
            }
        );
    }

    [Fact, Slow]
    public void PartCountsAreThoseOfTheLaddersBuilt()
    {
        string spec = _work.Spec(
            "band = 'bandpass'; passband = [900, 1100]; stopband = [700, 1400]; ripple = 1; attenuation = 40"
        );
        Assert.All(Compare(spec).Where(row => row["order"] is not null), row =>
        {
            _work.Run(["build", spec, "--target", "ngspice", "-o", _work.Out, .. Choosing(row)]).Succeeded();
            Assert.Equal(_work.Report["targets"]["ngspice"]["elements"].AsArray().Count, (int)row["ladder_parts"]);
        });
    }

    [Theory]
    [InlineData("passband = [5950, 6050]; stopband = [5880, 6120]")]
    [InlineData("passband = [1500, 18000]; stopband = [700, 21000]")]
    public void ABandPassSettlesAsTheEnvelopeOfATone(string edges)
    {
        string spec = _work.Spec(
            $"family = 'lsm'; band = 'bandpass'; sample_rate = 48000; {edges}; ripple = 1; attenuation = 40"
        );
        JsonNode row = Compare(spec).Single(each => (string)each["family"] == "lsm");
        DigitalDesign design = SpecificationReader.Load(spec, []).Filter.Digital;
        (Func<double, double> inPhase, Func<double, double> quadrature) = (
            design.Coefficients.Start(),
            design.Coefficients.Start()
        );
        double[] envelope =
        [
            .. Enumerable
                .Range(0, 40000)
                .Select(n =>
                    double.Hypot(
                        inPhase(double.CosPi(n * design.FindPassbandCentreHz() / 24000)),
                        quadrature(double.SinPi(n * design.FindPassbandCentreHz() / 24000))
                    )
                ),
        ];
        Assert.Equal(100 * ((envelope.Max() / envelope[^1]) - 1), (double)row["overshoot_percent"], 0.05);
        Assert.Equal(
            Array.FindLastIndex(envelope, y => Math.Abs((y / envelope[^1]) - 1) > 0.02) / 48000.0,
            (double)row["settling_time_s"],
            2e-4
        );
    }

    [Fact]
    public void AnAnalogHighPassLosesWhatItsLowPassDoes() =>
        Assert.Equal(
            Compare(_work.Spec(Mask)).Select(row => (double?)row["energy_loss_percent"] ?? 1),
            Compare(_work.Spec("band = 'highpass'; passband = 2000; stopband = 1000; ripple = 1; attenuation = 45"))
                .Select(row => (double?)row["energy_loss_percent"] ?? 1),
            (a, b) => Math.Abs(a - b) < 0.01 * a
        );

    [Fact]
    public void TheTableAndThePageHaveEveryFamily()
    {
        string table = _work
            .Run(
                "compare",
                _work.Spec($"family = 'custom'; characteristic = [0, 0, 0, 0, 0, 0, 0, 0, 0, 1]; {Mask}"),
                "-o",
                _work.Out
            )
            .Exited(0, "compare.html")
            .Output;
        Assert.All(FamilyReader.Names.Remove("bessel"), family => Assert.Matches($@"\n{family} +\d+ ", table));
        Assert.Matches(@"\nbessel +cannot meet the mask", table);

        // The style sheet finds a row's curves by their colour: one in each of the four plots.
        string page = File.ReadAllText(_work["out/compare.html"]);
        Assert.All(FamilyReader.Names.Remove("bessel"), family =>
        {
            string colour = Regex.Match(page, $"#{family} input {{ accent-color: (.*?);").Groups[1].Value;
            Assert.Equal(
                4,
                page.Split("<svg").Count(plot => Regex.IsMatch(plot, $"<polyline[^>]*stroke:{Regex.Escape(colour)}"))
            );
        });
        Assert.DoesNotMatch("<script|src=|href=", page);
    }

    [Fact]
    public void AFamilyThatOnlyRunsOutOfOrdersSaysSo() =>
        Assert.Matches(
            @"\nelliptic +51 .*\n(.*\n)*lsm +no order up to 100 meets",
            _work
                .Run(
                    "compare",
                    _work.Spec("passband = 1000; stopband = 1000.01; ripple = 0.01; attenuation = 120"),
                    "-o",
                    _work.Out
                )
                .Succeeded()
                .Output
        );

    [Fact]
    public void TheSpecificationsOwnFamilyKeepsItsSettings()
    {
        JsonNode[] rows = Compare(
            _work.Spec($"family = 'convex'; convexity = 3; zeros = 2; sample_rate = 4200; {Mask}"),
            "--analog"
        );
        Assert.Equal(
            "convexity 3, greatest psi'(1); 2 pairs of zeros",
            (string)rows.Single(row => (string)row["family"] == "convex")["settings"]
        );
        Assert.Equal(9, (int)rows[0]["order"]); // log(10^4.5 / 0.259) / (2 log 2) is 8.45; warping would make it 3
    }

    [Theory]
    [InlineData(
        "family = 'lsm'; order = 3; cutoff = 1",
        2,
        "filter.stopband: this key is missing. Families are compared on a mask"
    )]
    [InlineData("family = 'convex'; convexity = 0; area = 1e-6; " + Mask, 2, "spec.toml:4: filter.area")]
    public void WhatCannotBeComparedWritesNothing(string keys, int code, string message)
    {
        Assert.Empty(_work.Run("compare", _work.Spec(keys), "-o", _work.Out).Exited(code, message).Output);
        Assert.False(Directory.Exists(_work.Out));
    }

    [Fact]
    public Task TheManualsPlotIsCurrent()
    {
        Comparison all = Comparer.Compare(
            SpecificationReader.Load(Repository.Example("antialias"), [], forComparison: true),
            analog: false
        );
        var page = new ComparisonPage(
            all with
            {
                Contenders =
                [
                    .. all.Contenders.Where(row =>
                        row.Family.Key is "butterworth" or "chebyshev1" or "elliptic" or "convex" or "halpern"
                    ),
                ],
            }
        );
        return Verify(Snapshots.Sheet([.. page.DrawPlots(legends: true).Select(plot => plot.Chart)]), "svg")
            .UseDirectory(Path.Combine(Repository.Root, "docs"))
            .UseFileName("families");
    }

    private static string[] Choosing(JsonNode row) =>
        [
            "--set",
            $"filter.family={row["family"]}",
            .. (string)row["family"] == "ultraspherical" ? ["--set", "filter.alpha=2"] : Array.Empty<string>(),
        ];

    private JsonNode[] Compare(string spec, params string[] flags) =>
        [.. _work.Run(["compare", spec, "--json", "-o", _work.Out, .. flags]).Json["families"].AsArray()];
}
