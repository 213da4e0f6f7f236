using FilterGen.Design.Iir;
using FilterGen.Design.Prototypes;
using FilterGen.Design.Requests;
using FilterGen.Design.Responses;
using FilterGen.Tests.Support;
using MathNet.Numerics.Integration;

namespace FilterGen.Tests.Design;

public class ZeroTests
{
    public static TheoryData<string> Families =>
        [
            "'butterworth'",
            "'chebyshev1'",
            "'papoulis'",
            "'lsm'",
            "'mal'",
            "'convex'; convexity = 4",
            "'convex'; convexity = 0; area = 0.2",
            "'ultraspherical'; alpha = -0.6",
            "'mfmbo'; flatness = 1",
            "'transitional'",
            "'custom'; characteristic = [0, 1, 0, 0, 0, 0, 0, 3]",
            "'bessel'",
        ];

    [Theory]
    [InlineData("family = 'butterworth'; order = 7; zeros = 3", "family = 'chebyshev2'; order = 7")]
    [InlineData("family = 'butterworth'; order = 20; zeros = 10", "family = 'chebyshev2'; order = 20")]
    [InlineData("family = 'chebyshev1'; order = 8; zeros = 4", "family = 'elliptic'; order = 8")]
    [InlineData("family = 'chebyshev1'; order = 15; zeros = 7", "family = 'elliptic'; order = 15")]
    public void AsManyZerosAsFitGiveTheClassicalFilters(string keys, string classical)
    {
        const string Size = "; passband = 1; ripple = 0.3; attenuation = 70";
        Prototype.AssertSameLoss(Spec.Design(classical + Size).Analog, Spec.Design(keys + Size).Analog, 1e-6);
    }

    [Theory]
    [InlineData("family = 'ultraspherical'; alpha = -0.5", "family = 'chebyshev1'")]
    [InlineData("family = 'transitional'; flatness = 0", "family = 'chebyshev1'")]
    [InlineData("family = 'ultraspherical'; alpha = 1", "family = 'mal'")]
    public void FamiliesThatCoincideStillDoWithZeros(string keys, string same)
    {
        const string Size = "; order = 11; passband = 1; ripple = 1; zeros = [1.002, 1.5, 1.5, 40]";
        Prototype.AssertSameLoss(Spec.Design(same + Size).Analog, Spec.Design(keys + Size).Analog);
    }

    [Fact]
    public void TheRationalChebyshevPassbandStaysEquiripple()
    {
        AnalogDesign design = Spec.Design(
            "family = 'chebyshev1'; order = 9; passband = 1; ripple = 0.25; zeros = [1.05, 3]"
        ).Analog;
        Assert.Equal(Enumerable.Repeat(0.25, 4), Prototype.Peaks(w => -design.At(w).MagnitudeDb, 0, 1), (a, b) =>
            Math.Abs(a - b) < 1e-7
        );
    }

    [Theory]
    [MemberData(nameof(Families))]
    public void NamedFrequenciesAreNulledHoweverTheFilterIsSized(string family) =>
        Assert.All(
            new (string Keys, double Edge, double Loss, double[] Nulls)[]
            {
                ("passband = 1000; ripple = 2", 1000, 2, [5000, 7000]),
                (
                    "band = 'highpass'; cutoff = 1000"
                        + (family is "'butterworth'" or "'bessel'" ? "" : "; ripple = 0.1"),
                    1000,
                    3.0103,
                    [50, 150]
                ),
                ("band = 'bandpass'; passband = [900, 1100]; ripple = 2", 900, 2, [500, 2700]),
                ("band = 'bandstop'; passband = [500, 2000]; ripple = 2", 2000, 2, [1100]),
            },
            sizing =>
            {
                PrototypeFilter filter = Spec.Design(
                    $"family = {family}; order = 7; sample_rate = 48000; {sizing.Keys}; "
                        + $"zeros = {Spec.List(sizing.Nulls)}"
                );
                Assert.All(new ILinearFilter[] { filter.Analog, filter.Digital.Coefficients }, design =>
                {
                    Assert.Equal(-sizing.Loss, design.At(sizing.Edge).MagnitudeDb, 1e-6);
                    Assert.All(sizing.Nulls, hertz =>
                        Assert.InRange(
                            design.At(hertz).MagnitudeDb - design.At(hertz * 1.001).MagnitudeDb,
                            double.NegativeInfinity,
                            -120
                        )
                    );
                });
            }
        );

    [Theory]
    [MemberData(nameof(Families))]
    public void PlacedZerosMakeTheStopbandEquiripple(string family)
    {
        AnalogDesign design = Spec.Design(
            $"family = {family}; order = 7; passband = 1; ripple = 1; attenuation = 55; zeros = 2"
        ).Analog;
        Assert.Equal(
            [-55, -55],
            Prototype.Peaks(u => design.At(design.NullsHz[0] / u).MagnitudeDb, 0.01, 0.9999),
            (a, b) => Math.Abs(a - b) < 1e-5
        );
    }

    [Theory]
    [MemberData(nameof(Families))]
    public void MovingAZeroOfLeastEnergyLetsMoreThrough(string family)
    {
        string keys = $"family = {family}; order = 7; passband = 1; ripple = 1";
        AnalogDesign best = Spec.Design($"{keys}; attenuation = 45; zeros = 2; zero_placement = 'energy'").Analog;
        double edge = best.EdgesAt(LossLevels.FromDecibels(45))[0];
        double Energy(AnalogDesign design) =>
            GaussLegendreRule.Integrate(u => 1 / (1 + design.Psi(edge / u)) / (u * u), 0, 1, 256);
        Assert.All(new[] { (1, 0), (-1, 0), (0, 1), (0, -1), (1, 1), (-1, -1) }, move =>
            Assert.True(
                Energy(
                    Spec.Design(
                        $"{keys}; zeros = "
                            + Spec.List([
                                best.NullsHz[0] * (1 + (1e-4 * move.Item1)),
                                best.NullsHz[1] * (1 + (1e-4 * move.Item2)),
                            ])
                    ).Analog
                ) > Energy(best)
            )
        );
    }

    [Fact]
    public void BesselKeepsItsFlatDelay()
    {
        AnalogDesign design = Prototype.Of("family = 'bessel'; order = 6; zeros = [3, 4]");
        Assert.Equal(1, design.At(0.5).GroupDelaySeconds / design.At(0).GroupDelaySeconds, 1e-7);
    }

    [Fact]
    public void AMaskCountsTheLobeAfterANamedZero()
    {
        // At order 4 the null at 1.6 kHz takes the loss past 60 dB at once, but it comes back to under 40 dB.
        var keys = new FilterKeys("chebyshev1", "lowpass", null, [1000], [1600], null, 1, 60)
        {
            Own = "zeros = [1600]",
        };
        BilinearDesign design = Spec.Design(keys.ToString()).Digital;
        Assert.InRange(design.Prototype.Characteristic.Order, 6, 8);
        Assert.InRange(DenseScan.Margin(keys, design), 1e-3, 1);
        Assert.InRange(design.At(1600).MagnitudeDb, double.NegativeInfinity, -250);
    }

    [Fact]
    public void ANullAtTheCentreOfABandStopIsAlreadyThere() =>
        Prototype.AssertSameLoss(
            Spec.Design("family = 'lsm'; band = 'bandstop'; order = 3; cutoff = [0.5, 2]").Analog,
            Spec.Design("family = 'lsm'; band = 'bandstop'; order = 3; cutoff = [0.5, 2]; zeros = [1]").Analog
        );
}
