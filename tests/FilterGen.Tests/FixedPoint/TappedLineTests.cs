using CsCheck;
using FilterGen.BackEnds.Digital.Checks;
using FilterGen.Design.Digital;
using FilterGen.Design.Requests;
using FilterGen.FixedPoint.Guarantees;
using FilterGen.Tests.Support;
using FilterGen.Verification;

namespace FilterGen.Tests.FixedPoint;

public class TappedLineTests
{
    private static readonly FilterKeys Audio = new("equiripple", "lowpass", null, [6000], [8500], null, 0.2, 60);

    [Theory, Slow]
    [SweepIndices(24)]
    public void RandomMasksAreKeptAtTheLengthOfTheDesign(int index) =>
        Gen.Select(
                Gen.OneOf("equiripple", "kaiser", "least-squares")
                    .SelectMany(family => Generators.FirMasks(family, maxTaps: 120)),
                Gen.OneOf("host", "vhdl"),
                Gen.OneOf(8, 16, 24, 32)
            )
            .HoldsAt(index, drawn =>
            {
                (FilterKeys keys, string target, int bits) = drawn;
                FixedPointFilter filter = Spec.Realise($"{keys}; [target.{target}]; sample_bits = {bits}", target);
                Assert.Equal(filter.Design.Coefficients.Order, filter.Quantised.Order);
                Assert.True(DenseScan.Margin(keys, filter.Quantised) >= 0);
                Assert.All(GuaranteeChecks.Run(filter).Checks, check => Assert.Equal(CheckStatus.Passed, check.Status));
            });

    [Theory]
    [InlineData("cortex-m4")]
    [InlineData("vhdl")]
    public void TheSearchKeepsAMaskThatPlainRoundingBreaks(string target)
    {
        FixedPointFilter filter = Spec.Realise(Audio.ToString(), target);
        double lsb = Math.ScaleB(1, -filter.Datapath.Stages[0].FractionBits);
        var rounded = new Fir(
            [.. ((Fir)filter.Design.Coefficients).Taps.Select(tap => lsb * Math.Round(tap / lsb))],
            48000
        );

        Assert.Equal(52, filter.Convolution.Taps.Length);
        Assert.InRange(filter.Convolution.Taps.Max(Math.Abs), 1, short.MaxValue);
        Assert.True(DenseScan.Margin(Audio, rounded) < 0);
        Assert.True(DenseScan.Margin(Audio, filter.Quantised) >= 0);
    }

    [Fact]
    public void ShortWholeTapsAreKeptAndTheSumIsRoundedOnce()
    {
        long[] taps = [-3, 0, 19, 32, 19, 0, -3];
        FixedPointFilter filter = Spec.Realise(
            $"family = 'imported'; sample_rate = 1; coefficients = [{string.Join(", ", taps)}]; fraction_bits = 6",
            "host"
        );
        int[] input = Gen.Int[-32768, 32767].Draw(500);
        IEnumerable<int> expected = input.Select(
            (_, n) =>
                (int)
                    Math.Clamp(
                        Math.Floor((taps.Take(n + 1).Select((tap, k) => tap * input[n - k]).Sum() / 64.0) + 0.5),
                        -32768,
                        32767
                    )
        );

        Assert.Equal(expected, filter.Start().Filter(input));
        Assert.Equal(3, filter.Convolution.Terms.Count());
    }
}
