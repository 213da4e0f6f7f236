using CsCheck;
using FilterGen.BackEnds.Digital.Checks;
using FilterGen.FixedPoint.Guarantees;
using FilterGen.Tests.Support;
using FilterGen.Verification;

namespace FilterGen.Tests.FixedPoint;

public class WideRangeTests
{
    private const int Count = 300;
    private const int RunAsC = 25;

    private static readonly (FilterKeys Keys, string Target, int Bits)[] Drawn = Gen.Select(
            Generators.WideRanging,
            Gen.OneOf("host", "cortex-m4", "vhdl"),
            Generators.Between(12, 24)
        )
        .Draw(Count);

    [Fact]
    public void TheSpecificationsCoverTheRange()
    {
        double[] cycles =
        [
            .. Drawn
                .SelectMany(drawn => drawn.Keys.Cutoff ?? drawn.Keys.Passband ?? drawn.Keys.Stopband)
                .Select(hertz => hertz / FilterKeys.SampleRate),
        ];
        Assert.InRange(cycles.Min(), 1e-4, 1.2e-4);
        Assert.InRange(cycles.Max(), 0.485, 0.49);
        Assert.Equal(4 * 12, Drawn.DistinctBy(drawn => (drawn.Keys.Band, drawn.Keys.Order)).Count());
        Assert.Equal(13, Drawn.DistinctBy(drawn => drawn.Bits).Count());
    }

    /// <summary>A refusal throws, and so fails the test.</summary>
    [Theory, Slow]
    [SweepIndices(Count)]
    public void EveryGuaranteeIsKeptAndNoneIsRefused(int index)
    {
        (FilterKeys keys, string target, int bits) = Drawn[index];
        FixedPointFilter filter = Spec.Realise($"{keys}; [target.{target}]; sample_bits = {bits}", target);
        Assert.Equal(60, filter.Options.Fidelity.Db);
        Assert.True(DenseScan.KeepsTolerance(filter.Design, filter.Quantised, 0.1), keys.ToString());
        Assert.All(GuaranteeChecks.Run(filter, longest: 1 << 14).Checks, check =>
            Assert.Equal(CheckStatus.Passed, check.Status)
        );
    }

    [Theory, Slow]
    [SweepIndices(RunAsC)]
    public void ASampleRunsBitForBitUnderTheSanitizers(int index)
    {
        using var work = new Workspace();
        (FilterKeys keys, _, int bits) = Drawn[index];
        work.Run("verify", work.Spec($"{keys}; [target.host]; sample_bits = {bits}"), "-o", work.Out).Succeeded();
    }
}
