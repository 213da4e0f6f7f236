using System.Text.Json.Nodes;
using FilterGen.Tests.Support;

namespace FilterGen.Tests.Design;

public sealed class StandardCurveTests : IDisposable
{
    /// <summary>IEC 61672-1's table, at the third octaves 1 kHz x 10^(n/10) from 10 Hz to 20 kHz.</summary>
    private const string TableA =
        "-70.4 -63.4 -56.7 -50.5 -44.7 -39.4 -34.6 -30.2 -26.2 -22.5 -19.1 -16.1 -13.4 -10.9 -8.6 -6.6 -4.8 -3.2 "
        + "-1.9 -0.8 0 0.6 1.0 1.2 1.3 1.2 1.0 0.5 -0.1 -1.1 -2.5 -4.3 -6.6 -9.3";
    private const string TableC =
        "-14.3 -11.2 -8.5 -6.2 -4.4 -3.0 -2.0 -1.3 -0.8 -0.5 -0.3 -0.2 -0.1 0 0 0 0 0 "
        + "0 0 0 0 -0.1 -0.2 -0.3 -0.5 -0.8 -1.3 -2.0 -3.0 -4.4 -6.2 -8.5 -11.2";

    private readonly Workspace _work = new();

    public void Dispose() => _work.Dispose();

    [Theory]
    [InlineData("a-weighting", TableA)]
    [InlineData("c-weighting", TableC)]
    public void TheAnalogWeightingRoundsToTheStandardsTable(string family, string table)
    {
        Filter filter = Filter.Parse(Spec.Toml($"family = '{family}'"));
        Assert.All(table.Split(' ').Index(), row =>
            Assert.Equal(
                double.Parse(row.Item, System.Globalization.CultureInfo.InvariantCulture),
                filter.Response(10 * Math.Pow(10, row.Index / 10.0)).MagnitudeDb,
                0.0501
            )
        );
    }

    [Theory]
    [InlineData(20, 19.27)]
    [InlineData(100, 13.09)]
    [InlineData(1000, 0)]
    [InlineData(10000, -13.73)]
    [InlineData(20000, -19.62)]
    public void TheAnalogRiaaCurveRoundsToThePublishedTable(double hertz, double db) =>
        Assert.Equal(db, Filter.Parse(Spec.Toml("family = 'riaa'")).Response(hertz).MagnitudeDb, 0.005);

    [Theory]
    [InlineData("a-weighting", 4)]
    [InlineData("c-weighting", 3)]
    [InlineData("riaa", 2)]
    public void TheDesignFollowsTheFormulaAtEveryUsualRate(string family, int maxSections) =>
        Assert.All([8000, 16000, 32000, 44100, 48000, 96000, 192000], rate =>
        {
            Filter filter = At(family, rate);
            AssertFollows(family, rate, filter.Response, limitDb: 0.07);
            Assert.Equal(0, filter.Response(1000).MagnitudeDb, 1e-9);
            Assert.InRange(filter.DesignDigital().Sections.Count, 1, maxSections);
        });

    [Theory, Slow]
    [InlineData("a-weighting", 48000)]
    [InlineData("c-weighting", 48000)]
    [InlineData("riaa", 48000)]
    [SweepData("a-weighting", 8000)]
    [SweepData("a-weighting", 44100)]
    [SweepData("a-weighting", 192000)]
    [SweepData("c-weighting", 16000)]
    [SweepData("c-weighting", 96000)]
    [SweepData("riaa", 44100)]
    [SweepData("riaa", 192000)]
    public void WhatTargetsBuildFollowsTheFormula(string family, int rate) =>
        Assert.All(["cortex-m4", "cortex-m0", "vhdl"], target =>
            AssertFollows(family, rate, At(family, rate).Realise(target).Response, limitDb: 0.1)
        );

    [Theory]
    [InlineData("fit", "fit")]
    [InlineData("bilinear", "model_error")]
    public void TheDesignStatesItsTrueError(string discretization, string key)
    {
        string keys = $"family = 'a-weighting'; sample_rate = 48000; discretization = '{discretization}'";
        Filter filter = Filter.Parse(Spec.Toml(keys));
        double Error(double hertz) => Math.Abs(filter.Response(hertz).MagnitudeDb - FormulaDb("a-weighting", hertz));
        double worstDb = Enumerable.Range(1, 2160).Max(i => Error(10 * i));

        JsonNode stated = _work.Run("design", _work.Spec(keys), "--json").Json["digital"][key];
        Assert.Equal(worstDb, (double)stated["error_db"], 0.002);
        double reachHz = (double)stated["within_tolerance_hz"][1];
        Assert.True(reachHz == 21600 || Math.Abs(Error(reachHz) - 0.1) < 0.002);
        Assert.Contains(" the analog gain up to 21.6 kHz", _work.Run("design", _work["spec.toml"]).Output);
    }

    [Fact, Slow]
    public void ABuildChecksAndReportsTheErrorOfItsRoundedFilter()
    {
        string spec = Repository.Example("a-weighting");
        _work.Run("build", spec, "--target", "cortex-m4", "-o", _work.Out).Succeeded();
        Assert.Equal("passed", (string)_work.Check("cortex-m4", "fit")["status"]);
        Assert.InRange((double)_work.Report["targets"]["cortex-m4"]["fit"]["error_db"], 0.001, 0.1);
        Assert.Contains("The distance from the analog filter", File.ReadAllText(_work["out/report.html"]));

        double[] analog = _work.Run("response", spec, "--analog", "--at", "30k").Rows.Single();
        Assert.Equal(FormulaDb("a-weighting", 30000), analog[1], 0.002);
    }

    private static Filter At(string family, int rate) =>
        Filter.Parse(Spec.Toml(Invariant($"family = '{family}'; sample_rate = {rate}")));

    private static void AssertFollows(string family, int rate, Func<double, ResponsePoint> response, double limitDb) =>
        Assert.All(Enumerable.Range(0, 401).Select(i => 10 * Math.Pow(0.045 * rate, i / 400.0)), hertz =>
            Assert.Equal(FormulaDb(family, hertz), response(hertz).MagnitudeDb, limitDb)
        );

    /// <summary>The weightings have the standard's rounded frequencies, and RIAA its time constants.</summary>
    private static double FormulaDb(string family, double hertz)
    {
        double Gain(double f)
        {
            double Corner(double cornerHz) => double.Hypot(f, cornerHz);
            double Lag(double seconds) => double.Hypot(1, Math.Tau * f * seconds);
            double c = Math.Pow(f / (Corner(20.6) * Corner(12194)), 2);
            return family switch
            {
                "a-weighting" => c * f * f / (Corner(107.66) * Corner(737.9)),
                "c-weighting" => c,
                _ => Lag(318e-6) / (Lag(3180e-6) * Lag(75e-6)),
            };
        }

        return 20 * Math.Log10(Gain(hertz) / Gain(1000));
    }
}
