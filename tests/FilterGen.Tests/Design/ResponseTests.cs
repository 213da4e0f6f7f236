using System.Numerics;
using System.Text.Json.Nodes;
using FilterGen.Design.Iir;
using FilterGen.Design.Prototypes;
using FilterGen.Design.Requests;
using FilterGen.Design.Responses;
using FilterGen.Reports.Designs;
using FilterGen.Tests.Support;

namespace FilterGen.Tests.Design;

public class ResponseTests
{
    [Theory, Slow]
    [InlineData("butterworth")]
    [InlineData("chebyshev1")]
    [InlineData("chebyshev2")]
    public void Order500AtGigahertzMatchesTheClosedForm(string family)
    {
        static double Chebyshev(double x) =>
            Math.Abs(x) <= 1 ? Math.Cos(500 * Math.Acos(x)) : Math.Cosh(500 * Math.Acosh(Math.Abs(x)));
        (string keys, Func<double, double> ratio) = family switch
        {
            "butterworth" => ("cutoff = ['2 GHz', '2.01 GHz']", w => Math.Pow(w, 1000)),
            "chebyshev1" => ("passband = ['2 GHz', '2.01 GHz']; ripple = 1", w =>
                (Math.Pow(10, 0.1) - 1) * Math.Pow(Chebyshev(w), 2)
            ),
            _ => (
                "stopband = ['2 GHz', '2.01 GHz']; attenuation = 80",
                (Func<double, double>)(w => (1e8 - 1) / Math.Pow(Chebyshev(1 / w), 2))
            ),
        };
        PrototypeFilter filter = Spec.Design($"family = '{family}'; band = 'bandpass'; order = 500; {keys}");
        JsonNode analog = DesignJson.Describe("x", filter.AllDesigns)["analog"];

        foreach (double hertz in new[] { 1.99999e9, 2e9, 2.000001e9, 2.003e9, 2.00999e9, 2.01e9, 2.010002e9 })
        {
            double expected = -10 * Math.Log10(1 + ratio(((hertz * hertz) - 4.02e18) / (hertz * 1e7)));
            double Sum(string roots) =>
                analog[roots]
                    .AsArray()
                    .Sum(root =>
                        Math.Log10(
                            (
                                new Complex(
                                    (double)root[0],
                                    (double)root[1] - (Math.Tau * hertz / (double)analog["scale"])
                                )
                            ).Magnitude
                        )
                    );
            Assert.Equal(expected, filter.Analog.At(hertz).MagnitudeDb, 1e-6);
            Assert.Equal(expected, 20 * (Math.Log10((double)analog["gain"]) + Sum("zeros") - Sum("poles")), 1e-6);
        }
    }

    [Fact]
    public void SectionsOfOrder500StillFilterASine()
    {
        BilinearDesign design = Spec.Design(
            "family = 'butterworth'; order = 500; cutoff = '1 GHz'; sample_rate = '10 GHz'"
        ).Digital;
        Func<double, double> filter = design.Coefficients.Start();
        double[] output = [.. Enumerable.Range(0, 20000).Select(n => filter(double.SinPi(n / 10.0)))];
        Assert.Equal(0.5, output[^1000..].Average(y => y * y), 1e-6);
    }

    [Fact]
    public void GroupDelayIsTheSlopeOfThePhase() =>
        Generators
            .Orders(highest: 8, lowestEdge: 0.01)
            .Holds(60, keys =>
            {
                PrototypeFilter filter = Spec.Design(keys.ToString());
                Assert.All(new ILinearFilter[] { filter.Analog, filter.Digital, filter.Digital.Coefficients }, design =>
                    Assert.All([123.0, 3210, 17000], hertz =>
                    {
                        double turns =
                            Math.IEEERemainder(
                                design.At(hertz - 1e-3).PhaseDegrees - design.At(hertz + 1e-3).PhaseDegrees,
                                360
                            ) / 360;
                        Assert.Equal(1, design.At(hertz).GroupDelaySeconds / (turns / 2e-3), 1e-4);
                    })
                );
            });

    [Theory]
    [InlineData("lowpass", 24000)]
    [InlineData("highpass", 0)]
    public void ANullHasInfiniteLossAndAFiniteDelay(string band, double hertz)
    {
        BilinearDesign design = Spec.Design(
            $"family = 'butterworth'; band = '{band}'; order = 1; cutoff = 12000; sample_rate = 48000"
        ).Digital;
        Assert.All(new ILinearFilter[] { design, design.Coefficients }, filter =>
        {
            Assert.Equal(double.NegativeInfinity, filter.At(hertz).MagnitudeDb);
            Assert.Equal(0.5 / 48000, filter.At(hertz).GroupDelaySeconds, 1e-15); // it is (1 +- z^-1) / 2
        });
    }

    [Fact]
    public void AnalogTimeResponsesMatchTheirClosedForms()
    {
        double w = Math.Tau * 1e9,
            a = w / Math.Sqrt(2);
        static void Matches(string keys, Excitation excitation, double scale, Func<double, double> expected) =>
            Assert.All(
                Spec.Design($"family = 'butterworth'; cutoff = '1 GHz'; {keys}").Analog.TimeResponse(excitation, 200),
                point => Assert.Equal(expected(point.Seconds), point.Value / scale, 1e-7)
            );

        Matches("order = 2", Excitation.Impulse, w, t => Math.Sqrt(2) * Math.Exp(-a * t) * Math.Sin(a * t));
        Matches("order = 2", Excitation.Step, 1, t => 1 - (Math.Exp(-a * t) * (Math.Cos(a * t) + Math.Sin(a * t))));
        Matches("order = 1; band = 'highpass'", Excitation.Step, 1, t => Math.Exp(-w * t));
        Matches("order = 1; band = 'highpass'", Excitation.Impulse, 100 * w, t => -Math.Exp(-w * t) / 100);
    }

    [Theory]
    [InlineData("family = 'butterworth'; order = 3; cutoff = 1", new double[] { 0, 0, 0, 1 })]
    [InlineData("family = 'chebyshev1'; order = 3; passband = 1; ripple = 1", new double[] { 0, 9, -24, 16 })]
    [InlineData("family = 'bessel'; order = 2; cutoff = 1", new[] { 0, 0.6180339887498949, 0.3819660112501051 })] // x + x^2 = 1 at half power
    [InlineData("family = 'elliptic'; order = 3; passband = 1; ripple = 1; attenuation = 40", new double[0])]
    public void TheCharacteristicIsThePolynomialThatIsOneAtTheEdge(string keys, double[] expected) =>
        Assert.Equal(
            expected,
            DesignJson.Describe("x", Spec.Design(keys).AllDesigns)["characteristic"]?.Numbers() ?? [],
            (a, b) => Math.Abs(a - b) < 1e-12
        );

    [Fact]
    public void AnEllipticFilterTooSteepToComputeNamesTheHighestOrderThatIsNot()
    {
        const string Keys = "family = 'elliptic'; passband = 1; ripple = 0.5; attenuation = 80; order = ";
        Assert.Contains(
            "Use order 55 or less",
            Assert.Throws<CannotMeetException>(() => Spec.Design(Keys + "56").Analog).Message
        );
        Assert.Equal(-0.5, Spec.Design(Keys + "55").Analog.At(1).MagnitudeDb, 1e-4);
    }
}
