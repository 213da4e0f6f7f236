namespace FilterGen.Tests.Design;

public class BiquadBandwidthTests
{
    private const string Notch = "family = 'biquad'; band = 'notch'; sample_rate = 125; cutoff = 50";

    /// <summary>The rows are those of SciPy's iirnotch(50, 10, 125) and iirpeak(50, 10, 125).</summary>
    [Theory]
    [InlineData("notch", 0.88783976, 1.4365549, 0.88783976)]
    [InlineData("bandpass", 0.11216024, 0, -0.11216024)]
    public void ItGivesSciPysSection(string band, double b0, double b1, double b2)
    {
        string toml = Spec.Toml($"{Notch.Replace("notch", band)}; bandwidth = 5");
        SecondOrderSection section = Assert.Single(Filter.Parse(toml).DesignDigital().Sections);

        Assert.Equal(
            [b0, b1, b2, 1.4365549, 0.77567951],
            [section.B0, section.B1, section.B2, section.A1, section.A2],
            (expected, actual) => Math.Abs(expected - actual) < 1e-8
        );
    }

    [Theory]
    [InlineData("band = 'notch'", 1000, 50, -3.0103)]
    [InlineData("band = 'notch'", 23000, 400, -3.0103)]
    [InlineData("band = 'bandpass'", 200, 15000, -3.0103)]
    [InlineData("band = 'peak'; boost = 9", 18000, 3000, 4.5)]
    [InlineData("band = 'peak'; boost = -2", 100, 30, -1)]
    public void TheEdgesAreThatFarApart(string shape, double centreHz, double widthHz, double edgeDb)
    {
        Filter filter = Centred(shape, centreHz, widthHz);
        double Excess(double hertz) => filter.Response(hertz).MagnitudeDb - edgeDb;

        Assert.Equal(widthHz, Crossing(Excess, centreHz, 24000) - Crossing(Excess, centreHz, 0), 1e-5 * widthHz);
    }

    [Fact]
    public void AnAllPassIsAQuarterTurnFromItsCentreAtEachEdge()
    {
        Filter filter = Centred("band = 'allpass'", centreHz: 15000, widthHz: 4000);
        double Excess(double hertz) => Math.Abs(filter.Response(hertz).PhaseDegrees) - 90;

        Assert.Equal(4000, Crossing(Excess, 15000, 24000) - Crossing(Excess, 15000, 0), 1e-3);
    }

    [Theory]
    [InlineData(Notch + "; bandwidth = 5; q = 10", "give only one of them")]
    [InlineData(Notch + "; bandwidth = 62.5", "must lie under half the sample rate")]
    [InlineData(Notch + "; bandwidth = 62.4999", "Give a narrower bandwidth")]
    [InlineData(Notch + "; bandwidth = 1e-6", "Give a wider bandwidth")]
    [InlineData(
        "family = 'biquad'; sample_rate = 125; cutoff = 50; bandwidth = 5",
        "no effect unless band is bandpass"
    )]
    public void ABandwidthThatCannotBeUsedIsRefusedAtItsKey(string keys, string remedy)
    {
        string message = Assert.Throws<InvalidInputException>(() => Spec.Parse(keys)).Message;
        Assert.Contains("filter.bandwidth: ", message);
        Assert.Contains(remedy, message);
    }

    private static Filter Centred(string shape, double centreHz, double widthHz) =>
        Filter.Parse(
            Spec.Toml(
                Invariant(
                    $"family = 'biquad'; sample_rate = 48000; {shape}; cutoff = {centreHz}; bandwidth = {widthHz}"
                )
            )
        );

    /// <summary>Where a function changes its sign between two frequencies, by bisection.</summary>
    private static double Crossing(Func<double, double> function, double inner, double outer)
    {
        bool isPositiveInside = function(inner) > 0;
        for (int step = 0; step < 60; step++)
        {
            double middle = (inner + outer) / 2;
            bool isPositive = function(middle) > 0;
            (inner, outer) = isPositive == isPositiveInside ? (middle, outer) : (inner, middle);
        }

        return inner;
    }
}
