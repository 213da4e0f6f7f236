using System.Globalization;
using System.Text.Json.Nodes;
using FilterGen.Design.Prototypes;
using FilterGen.Design.Requests;
using FilterGen.Tests.Support;
using Xunit.Abstractions;

namespace FilterGen.Tests.Design;

public class ConvexTests(ITestOutputHelper log)
{
    /// <summary>
    /// convex-tables.csv has the filters of the report's tables 5.1 to 7.1, recomputed with 120 digits.
    /// </summary>
    [Fact]
    public void EveryRowOfTheReportsTablesIsReproduced()
    {
        string[][] rows =
        [
            .. File.ReadLines(Path.Combine(Repository.Root, "tests/FilterGen.Tests/Design/convex-tables.csv"))
                .Skip(1)
                .Select(line => line.Split(',')),
        ];
        Assert.Equal(144, rows.Length);
        double worst = 0;
        Assert.All(rows, row =>
        {
            string optional = (row[4] == "" ? "" : $"; at = {row[4]}") + (row[5] == "" ? "" : $"; area = {row[5]}");
            JsonNode design = Prototype.Json(
                $"family = 'convex'; order = {row[1]}; convexity = {row[2]}; optimize = '{row[3]}'{optional}"
            );
            double[] expected = [.. row[8..].Select(cell => double.Parse(cell, CultureInfo.InvariantCulture))],
                actual = design["characteristic"].Numbers();
            Assert.Equal(expected, actual, (a, b) => Math.Abs(a - b) <= 1e-9 * expected.Max(Math.Abs));
            Assert.Equal(1, (double)design["optimum"] / double.Parse(row[6], CultureInfo.InvariantCulture), 1e-9);
            worst = Math.Max(worst, expected.Zip(actual, (a, b) => Math.Abs(a - b)).Max() / expected.Max(Math.Abs));
        });
        log.WriteLine($"Largest difference: {worst}");
    }

    [Fact, Slow]
    public void LossAgreesWithTwoHundredDigitArithmetic()
    {
        double[] zeros = [1.02, 1.2, 3];
        ConvexKeys[] cases =
        [
            .. ConvexKeys.Any(highest: 40).Draw(Sweeps.Count(40)),
            new(40, 1, "slope"),
            new(40, 1, "asymptote"),
            new(40, 1, "energy"),
            new(40, 0, "energy"),
            new(40, 2, "loss", At: 0.001),
            new(40, 76, "loss", At: 1000),
            new(40, 0, "slope", At: 1.1, Area: 0.3),
            new(40, 3, "energy") { Zeros = zeros },
            new(39, 0, "asymptote", Area: 0.1) { Zeros = zeros },
            new(20, 2, "energy") { Zeros = zeros, Over = [1.3, 2.5] },
            new(100, 2, "slope"),
        ];
        double worst = 0;
        Assert.All(cases.Zip(Outside.Mpmath("convex", cases)), pair =>
        {
            AnalogDesign design = Prototype.Of(pair.First.ToString());
            double error = Prototype
                .Frequencies.Zip(pair.Second.Numbers(), (hertz, loss) => Math.Abs(design.At(hertz).MagnitudeDb + loss))
                .Max();
            Assert.InRange(error, 0, 1e-6);
            worst = Math.Max(worst, error);
        });
        log.WriteLine($"Largest difference: {worst} dB");
    }

    [Theory]
    [InlineData("papoulis", "convexity = 1; optimize = 'slope'")]
    [InlineData("legendre", "convexity = 1; at = 1")]
    [InlineData("halpern", "convexity = 1; optimize = 'asymptote'")]
    [InlineData("lsm", "convexity = 1; optimize = 'energy'; over = [0, 1]")]
    [InlineData("mal", "convexity = 0")]
    public void APresetIsItsConvexFilter(string preset, string keys) =>
        Assert.Equal(
            Prototype.Coefficients($"family = 'convex'; order = 8; {keys}"),
            Prototype.Coefficients($"family = '{preset}'; order = 8")
        );

    [Theory]
    [InlineData("convexity = 23; optimize = 'slope'", "family = 'butterworth'", 1e-9)]
    [InlineData("convexity = 23; optimize = 'energy'", "family = 'butterworth'", 1e-9)]
    [InlineData("convexity = 1; optimize = 'loss'; at = 1e-6", "family = 'butterworth'", 1e-9)]
    [InlineData("convexity = 2; optimize = 'energy'; over = [0, 1e-6]", "family = 'butterworth'", 1e-9)]
    [InlineData("convexity = 1; optimize = 'loss'; at = 0.9999999", "family = 'papoulis'", 1e-3)]
    [InlineData("convexity = 1; optimize = 'loss'; at = 1.0000001", "family = 'papoulis'", 1e-3)]
    [InlineData("convexity = 1; optimize = 'loss'", "family = 'papoulis'", 1e-9)]
    [InlineData("convexity = 3; optimize = 'energy'; over = [1, 1.000001]", "family = 'convex'; convexity = 3", 1e-3)]
    [InlineData("convexity = 1; optimize = 'loss'; at = 1e6", "family = 'halpern'", 1e-9)]
    [InlineData("convexity = 1; optimize = 'slope'; at = 1e6", "family = 'halpern'", 1e-9)]
    [InlineData("convexity = 1; optimize = 'energy'; over = [1, 1e6]", "family = 'halpern'", 1e-9)]
    [InlineData("convexity = 0; optimize = 'energy'", "family = 'ultraspherical'; alpha = 1", 1e-9)]
    // The area is 2 / ((n+1)(n+2)).
    [InlineData("convexity = 0; optimize = 'slope'; area = 0.009523809523809525", "family = 'mal'", 1e-9)]
    public void LimitingCasesAreTheKnownFilters(string keys, string known, double decibels) =>
        Prototype.AssertSameLoss(
            Prototype.Of($"{known}; order = 13"),
            Prototype.Of($"family = 'convex'; order = 13; {keys}"),
            decibels
        );

    [Theory]
    [InlineData(2, "slope", 7.0 / 15)]
    [InlineData(3, "asymptote", 17.0 / 35)]
    public void ChebyshevsAreaGivesChebyshevAtLowOrders(int order, string optimize, double area) =>
        Prototype.AssertSameLoss(
            Prototype.Of($"family = 'ultraspherical'; alpha = -0.5; order = {order}"),
            Prototype.Of(new ConvexKeys(order, 0, optimize, Area: area).ToString())
        );

    [Theory]
    [InlineData(9)]
    [InlineData(40)]
    public void SlopesAtTheEdgeHaveTheirClosedForms(int order)
    {
        Assert.Equal(
            order % 2 == 1 ? (order + 1) * (order + 1) / 2 : order * (order + 2) / 2,
            (double)Prototype.Json($"family = 'papoulis'; order = {order}")["optimum"],
            1e-8
        );
        Assert.All([1, 2, 7, (2 * order) - 4], convexity =>
        {
            AnalogDesign design = Prototype.Of(new ConvexKeys(order, convexity, "asymptote").ToString());
            Assert.Equal(2 * order, (design.Psi(1 + 1e-7) - design.Psi(1 - 1e-7)) / 2e-7, 1e-4);
        });
    }

    [Fact]
    public void AnOptimumBeyondADoubleIsStillPrinted()
    {
        using var work = new Workspace();
        string spec = work.Spec(
            "family = 'convex'; order = 40; cutoff = 1; convexity = 77; optimize = 'loss'; at = 2e5"
        );
        Assert.Contains("greatest psi(200000) = 1.20892582e+424", work.Run("design", spec).Succeeded().Output); // 2^80 is 1.20892582e24
        Assert.Null(work.Run("design", spec, "--json").Json["optimum"]);
    }
}
