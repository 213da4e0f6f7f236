using System.Numerics;
using CsCheck;
using FilterGen.BackEnds.C;
using FilterGen.BackEnds.C.Prices;
using FilterGen.BackEnds.Digital.Checks;
using FilterGen.Design.Iir;
using FilterGen.Design.Masks;
using FilterGen.Design.Requests;
using FilterGen.FixedPoint.Graph;
using FilterGen.FixedPoint.Guarantees;
using FilterGen.FixedPoint.Searching;
using FilterGen.Specs.TargetFiles;
using FilterGen.Tests.Support;
using FilterGen.Verification;
using static FilterGen.Tests.Support.Generators;

namespace FilterGen.Tests.FixedPoint;

/// <summary>Datapaths for cores without a long multiply.</summary>
public class SmallCoreTests
{
    [Fact]
    public void LimbsGiveTheFloorOfTheWholeProduct() =>
        Gen.Select(Gen.Int.Uniform, Logarithmic(1, 2e9), Between(0, 24), Gen.OneOf(8, 16))
            .Holds(2000, drawn =>
            {
                (int x, long constant, int bits) = (drawn.Item1, (long)drawn.Item2, drawn.Item4);
                int places = (int)long.Log2(constant) + 1 + drawn.Item3;
                var product = LimbProduct.Of(constant, places, new(bits, 5, 7), shift => shift % 8);
                Assert.All(product.Limbs, limb => Assert.InRange(limb, 0, (1 << bits) - 1));
                Assert.Equal(
                    ((BigInteger)x * constant) >> places,
                    product.Limbs.Aggregate(0L, (carry, limb) => checked((int)((carry + (x * limb)) >> bits)))
                        >> product.ShiftAfter
                );
            });

    [Fact]
    public void SignedDigitsAddUpAndAreFewest() => Assert.All(Enumerable.Range(1, 5000), value =>
        {
            Assert.Equal(value, Dyadic.SignedDigits(value).Sum(digit => digit.Sign << digit.Place));
            Assert.Equal(Dyadic.CsdWeight(value), Dyadic.SignedDigits(value).Count());
        });

    [Theory, Slow]
    [InlineData("cortex-m0")]
    [InlineData("avr")]
    public void RandomFiltersKeepTheGuarantees(string core) =>
        Assert.All(Orders(highest: 5, lowestEdge: 0.005).Draw(Sweeps.Count(16)), keys =>
            Assert.All(GuaranteeChecks.Run(Spec.Realise(keys.ToString(), core)).Checks, check =>
                Assert.True(check.Status == CheckStatus.Passed, $"{keys}: {check.Detail}")
            )
        );

    [Theory, Slow]
    [InlineData("voice")]
    [InlineData("mains")]
    public void UnderAMaskShortCoefficientsStillFollowTheDesignInThePassband(string name)
    {
        FixedPointFilter filter = Spec.Realise(BenchmarkFilters.All[name], "cortex-m0");
        Mask mask = Spec.Design(BenchmarkFilters.All[name]).Mask;
        Assert.All(
            mask.Passbands.SelectMany(band =>
                Enumerable
                    .Range(0, 500)
                    .Select(i => double.Lerp(band.Low, Math.Min(band.High, filter.Design.SampleRate / 2), i / 499.0))
            ),
            hertz => Closeness.OfGain(filter.Design.At(hertz).Gain, filter.Quantised.At(hertz).Gain, 0.11)
        );
    }

    [Fact, Slow]
    public void ALowerToleranceBuysBackTheSnr() =>
        Assert.Equal(
            77.4,
            GuaranteeChecks
                .Run(
                    Spec.Realise(BenchmarkFilters.All["sensor"] + "; [target.cortex-m0]; tolerance = 1e-4", "cortex-m0")
                )
                .Noise.SnrDb,
            0.5
        );

    [Theory]
    [InlineData("cutoff = [900, 1000]")]
    [InlineData("cutoff = [23000, 23100]")]
    public void TheStateVariableAllPassIsTheDesignOnEitherSideOfTheAxis(string edges)
    {
        PrototypeFilter filter = Spec.Design(
            $"family = 'butterworth'; band = 'bandstop'; order = 3; sample_rate = 48000; {edges}"
        );
        Datapath datapath = new PlanBuilder(
            SectionGoal.Of(filter.Designed, new(Input: 16, Output: 16)),
            new(new(), ((CTarget)TargetCatalog.BuiltIn.Find("cortex-m4")).Costs)
        )
            .Build(new(filter.Digital, [], HasShortCoefficients: false, Truncates: false) { UsesResonators = true })
            .Datapath;
        Assert.Equal(3, datapath.Nodes.Count(node => node.Name?.StartsWith("notch", StringComparison.Ordinal) == true));

        (var built, Func<double, double> ideal) = (
            new DatapathInterpreter(datapath),
            filter.Digital.Coefficients.Start()
        );
        Assert.All(Between(-8000, 8000).Draw(3000), sample => Assert.Equal(ideal(sample), built.Step(sample), 0.6));
    }
}
