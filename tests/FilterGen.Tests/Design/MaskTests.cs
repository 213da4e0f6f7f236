using FilterGen.Design.Iir;
using FilterGen.Design.Requests;
using FilterGen.Design.Responses;
using FilterGen.Tests.Support;

namespace FilterGen.Tests.Design;

public class MaskTests
{
    [Fact, Slow]
    public void TheLeastOrderMeetsItsMaskWithMarginAndOneLessDoesNot() =>
        Generators
            .Masks(narrowest: 1.15)
            .Holds(80, keys =>
            {
                PrototypeFilter filter = Spec.Design(keys.ToString());
                Assert.All(new ILinearFilter[] { filter.Analog, filter.Digital.Coefficients }, design =>
                    Assert.InRange(DenseScan.Margin(keys, design), 1e-7, 3)
                );

                int order = filter.Digital.Prototype.Characteristic.Order;
                if (order > 1)
                {
                    PrototypeFilter lower = Spec.Design((keys with { Order = order - 1 }).ToString());
                    Assert.True(DenseScan.Margin(keys, lower.Digital) < 0);
                    Assert.Contains(
                        $"Use order {order},",
                        Assert.Throws<CannotMeetException>(() => lower.RequireMask(lower.Digital)).Message
                    );
                }
            });

    [Fact, Slow]
    public void EveryPolynomialFamilyMeetsItsMaskAndNoLowerOrderDoes() =>
        Generators
            .PolynomialMasks(narrowest: 1.3)
            .Holds(80, keys =>
            {
                PrototypeFilter filter = Spec.Design(keys.ToString());
                Assert.All(new ILinearFilter[] { filter.Analog, filter.Digital.Coefficients }, design =>
                    Assert.InRange(DenseScan.Margin(keys, design), 1e-7, 3)
                );

                int order = filter.Digital.Prototype.Characteristic.Order;
                Assert.All(Enumerable.Range(1, order - 1).TakeLast(3), lower =>
                {
                    Exception refusal = Record.Exception(() =>
                        Assert.True(
                            DenseScan.Margin(keys, Spec.Design((keys with { Order = lower }).ToString()).Digital) < 0
                        )
                    );
                    Assert.True(refusal is null or CannotMeetException { IsOutOfRange: true }, refusal?.Message);
                });
            });

    [Fact]
    public void TheAdaptiveGridMissesNothingThatADenseScanFinds() =>
        Generators
            .Masks(narrowest: 1.15)
            .Holds(40, keys =>
            {
                PrototypeFilter filter = Spec.Design(keys.ToString());
                double scanned = DenseScan.Margin(keys, filter.Digital);
                Assert.InRange(filter.Fit(filter.Digital).MarginDb, scanned - 0.01, scanned + 1e-9);
            });

    [Theory]
    [InlineData("butterworth", 415)] // from Michalik's report, which prints 36 for Chebyshev
    [InlineData("chebyshev1", 35)]
    [InlineData("chebyshev2", 35)]
    [InlineData("elliptic", 8)]
    public void ASharpMaskNeedsTheKnownOrders(string family, int order) =>
        Assert.Equal(
            order,
            Spec.Design(
                $"family = '{family}'; passband = 1; stopband = 1.01; ripple = 1; attenuation = 30"
            ).Analog.Prototype.Characteristic.Order
        );

    [Fact]
    public void BesselMeetsAGentleMaskAtItsLeastOrder()
    {
        // At five times the cutoff, the classic tables give 24 dB at order 2, 33 at order 3 and 42 at order 4.
        PrototypeFilter filter = Spec.Design(
            "family = 'bessel'; passband = 1000; stopband = 5000; ripple = 3.0103; attenuation = 40"
        );
        Assert.Equal(4, filter.Analog.Prototype.Characteristic.Order);
        Assert.InRange(filter.Analog.At(5000).MagnitudeDb, -42, -40);
    }

    [Theory]
    [InlineData("butterworth")]
    [InlineData("chebyshev1")]
    [InlineData("chebyshev2")]
    [InlineData("elliptic")]
    public void AGenerousOrderStillMeetsTheMask(string family)
    {
        var keys = new FilterKeys(family, "lowpass", 120, [3400], [4400], null, 0.5, 60);
        Assert.InRange(DenseScan.Margin(keys, Spec.Design(keys.ToString()).Digital.Coefficients), 0.45, 0.5);
    }

    [Fact]
    public void GainMovesTheFilterAndItsMask()
    {
        PrototypeFilter plain = Spec.Design(Spec.Voice),
            loud = Spec.Design(Spec.Voice + "; gain = '12 dB'");
        Assert.Equal(plain.Digital.At(4400).MagnitudeDb + 12, loud.Digital.Coefficients.At(4400).MagnitudeDb, 1e-9);
        Assert.Equal(plain.Fit(plain.Digital).MarginDb, loud.Fit(loud.Digital).MarginDb, 1e-9);
        Assert.Equal(plain.Analog.At(1000).MagnitudeDb, loud.Analog.At(1000).MagnitudeDb);
    }
}
