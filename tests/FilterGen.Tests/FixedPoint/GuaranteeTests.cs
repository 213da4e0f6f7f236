using CsCheck;
using FilterGen.BackEnds.Digital.Checks;
using FilterGen.Design.Digital;
using FilterGen.Design.Requests;
using FilterGen.FixedPoint.Graph;
using FilterGen.FixedPoint.Guarantees;
using FilterGen.Reports.Designs;
using FilterGen.Tests.Support;
using FilterGen.Verification;

namespace FilterGen.Tests.FixedPoint;

public class GuaranteeTests
{
    private static readonly Gen<string> Target = Gen.OneOf("host", "vhdl", "ice40-hx8k");
    private static readonly Gen<int> SampleBits = Gen.OneOf(8, 12, 16, 24, 32);

    [Theory, Slow]
    [SweepIndices(40)]
    public void RandomMasksAreKeptWithNoSlack(int index) =>
        Gen.Select(Generators.Masks(narrowest: 2), Target, SampleBits)
            .HoldsAt(index, drawn =>
            {
                (FilterKeys keys, string target, int bits) = drawn;
                FixedPointFilter filter = Spec.Realise($"{keys}; [target.{target}]; sample_bits = {bits}", target);
                Assert.True(DenseScan.Margin(keys, filter.Quantised) >= 0);
                AssertEveryCheckPasses(filter);
            });

    [Theory, Slow]
    [SweepIndices(40)]
    public void RandomFiltersWithoutAMaskStayWithinTolerance(int index) =>
        Gen.Select(Generators.Orders(highest: 6, lowestEdge: 0.004), Target, SampleBits)
            .HoldsAt(index, drawn =>
            {
                (FilterKeys keys, string target, int bits) = drawn;
                FixedPointFilter filter = Spec.Realise(
                    $"{keys}; [target.{target}]; sample_bits = {bits}; tolerance = 0.05",
                    target
                );
                Assert.True(DenseScan.KeepsTolerance(filter.Design, filter.Quantised, 0.05));
                AssertEveryCheckPasses(filter);
            });

    [Theory, Slow]
    [InlineData(Spec.Voice + "; [target.host]", "host")]
    [InlineData(
        "family = 'chebyshev2'; sample_rate = 48000; order = 5; cutoff = 1662.1238510932378; "
            + "attenuation = 81.5912048248861; [target.ice40-hx8k]; sample_bits = 32",
        "ice40-hx8k"
    )] // annealing could put a pole on the circle
    [InlineData(Spec.Voice + "; gain = 20; [target.vhdl]; max_noise = 0.3", "vhdl")]
    [InlineData(Spec.Voice + "; [target.vhdl]; structure = 'allpass'", "vhdl")]
    [InlineData(Spec.Voice + "; [target.host]; structure = 'df1-ef'; sample_bits = 24", "host")]
    [InlineData(
        "family = 'bessel'; order = 4; cutoff = 50; sample_rate = 48000; [target.host]; sample_bits = 24",
        "host"
    )]
    public void NoiseErrorAndSilenceHoldAgainstSciPysFilter(string keys, string target)
    {
        FixedPointFilter filter = Spec.Realise(keys, target);
        (int min, int max) = ((int)filter.Datapath.SampleRange.Min, (int)filter.Datapath.SampleRange.Max);
        var random = new Random(1);
        int[] input =
        [
            .. Enumerable
                .Range(0, 60000)
                .Select(n =>
                    n >= 40000 ? 0
                    : n >= 30000 ? (n / 700 % 2 == 0 ? min : max)
                    : random.Next(min, max) / 8
                ),
        ];
        int[] output = filter.Start().Filter(input);
        double[] exact = Outside
            .SciPy("sos_filter", new { Sos = DesignJson.Sos((Cascade)filter.Quantised), Samples = input })[0]
            .Numbers();
        double[] errors = [.. output.Zip(exact, (real, ideal) => real - Math.Clamp(ideal, min, max))];

        Assert.Contains(exact, value => value > max);
        Assert.InRange(errors.Max(Math.Abs), 0.49, filter.Proof.ErrorBoundLsb);
        Assert.InRange(
            Math.Sqrt(errors[..30000].Average(error => error * error)),
            0.28,
            Math.Min(filter.Options.MaxNoiseLsb, 1.05 * filter.Proof.NoiseLsb)
        );
        Assert.All(output[^1000..], sample => Assert.Equal(0, sample));
    }

    [Theory]
    [InlineData("family = 'imported'; sos = [[0.75, -0.75, 0, 1, -0.5, 0]]")]
    [InlineData("family = 'imported'; sos = [[0.75, 0.75, 0, 1, 0.5, 0]]")]
    [InlineData("family = 'biquad'; band = 'notch'; cutoff = 7000; q = 0.6")]
    public void AWideToleranceDoesNotReachIntoTheSkirtOfANull(string keys)
    {
        FixedPointFilter filter = Spec.Realise($"{keys}; sample_rate = 48000; [target.vhdl]; tolerance = 3", "vhdl");
        Assert.True(DenseScan.KeepsTolerance(filter.Design, filter.Quantised, 3));
        Assert.False(
            ResponseGuarantee
                .Measure(
                    Spec.Parse($"{keys}; sample_rate = 48000").Filter,
                    filter.Design,
                    Spec.Parse($"{keys}; sample_rate = 48000; gain = 1").Filter.Digital.Coefficients,
                    3
                )
                .Holds
        );
    }

    [Fact]
    public void SaturationDoesNotHideTheNoise() =>
        Assert.InRange(
            GuaranteeChecks
                .Run(
                    Spec.Realise(
                        "family = 'butterworth'; order = 4; cutoff = 1000; sample_rate = 48000; gain = 40",
                        "vhdl"
                    )
                )
                .Noise.Lsb,
            0.28,
            0.4
        );

    [Theory]
    [InlineData("family = 'butterworth'; order = 1; cutoff = 12000")]
    [InlineData("family = 'imported'; coefficients = [0.5, 0.5]")]
    public void TheMeanOfTwoSamplesIsHalfAnLsbOutHalfTheTime(string keys)
    {
        Assert.Equal(Math.Sqrt(0.125), Spec.Realise($"{keys}; sample_rate = 48000", "host").Proof.NoiseLsb, 1e-9);
        Assert.Contains(
            "costs 0.35 LSB rms. Set max_noise to 0.37",
            Assert
                .Throws<CannotMeetException>(() =>
                    Spec.Realise($"{keys}; sample_rate = 48000; [target.host]; max_noise = 0.3", "host")
                )
                .Message
        );
    }

    [Fact]
    public void AForcedStructureThatFailsPointsToTheSearch()
    {
        const string Keys =
            "family = 'butterworth'; order = 4; cutoff = 0.5; sample_rate = 48000; [target.host]; sample_bits = 32";
        Assert.Contains(
            "structure = \"auto\"",
            Assert.Throws<CannotMeetException>(() => Spec.Realise(Keys + "; structure = 'df2t'", "host")).Message
        );
        Assert.True(Spec.Realise(Keys, "host").Proof.ProvesSilence);
    }

    [Fact]
    public void WordsAreDoubledOnlyWhereSingleOnesCannotKeepTheGuarantees()
    {
        static int WidestState(FixedPointFilter filter) =>
            filter.Datapath.Delays.Max(delay => filter.Proof.Ranges[delay].Bits);
        const string Slow =
            "family = 'butterworth'; order = 4; cutoff = 5; sample_rate = 48000; [target.cortex-m4]; "
            + "structure = 'delta'";
        Assert.InRange(WidestState(Spec.Realise(Slow, "cortex-m4")), 24, 32);
        Assert.InRange(WidestState(Spec.Realise(Slow + "; sample_bits = 24", "cortex-m4")), 33, 64);
    }

    [Theory]
    [InlineData(Spec.Simple + "; [target.host]; max_noise = 0.2", "max_noise")]
    [InlineData(
        "family = 'butterworth'; order = 8; cutoff = 0.001; sample_rate = 48000; [target.host]; structure = 'df2t'",
        "sample_rate"
    )]
    [InlineData(
        "family = 'butterworth'; order = 8; cutoff = 0.001; sample_rate = 48000; [target.host]; fidelity = 'mask'",
        "sample_bits"
    )]
    [InlineData(
        "family = 'butterworth'; order = 8; cutoff = 1; sample_rate = 48000; [target.host]; tolerance = 1e-8",
        "tolerance"
    )]
    [InlineData(Spec.Simple + "; [target.host]; structure = 'allpass'", "structure")]
    [InlineData(
        "family = 'butterworth'; order = 2; cutoff = 2; sample_rate = 48000; gain = 120; [target.host]; "
            + "sample_bits = 32",
        "sample_bits"
    )]
    public void WhatCannotBeGuaranteedIsRefusedWithTheLimitThatBinds(string keys, string limit) =>
        Assert.Equal(limit, Assert.Throws<CannotMeetException>(() => Spec.Realise(keys, "host")).Key);

    [Fact]
    public void TheChecksFailOnADatapathWithAWrongConstant()
    {
        FixedPointFilter sound = Spec.Realise(Spec.Voice + "; [target.host]; structure = 'df2t'", "host");
        Node gain = sound.Datapath.Nodes.Last(node => node.Operation == Operation.Multiply);
        Node wrong = gain with { Constant = gain.Constant + (gain.Constant / 100) };
        FixedPointFilter broken = sound.WithNodes(sound.Datapath.Nodes.Replace(gain, wrong));
        Assert.Equal(
            ["noise", "overflow", "error-bound", "design"],
            GuaranteeChecks
                .Run(broken)
                .Checks.Where(check => check.Status == CheckStatus.Failed)
                .Select(check => check.Name)
        );
    }

    private static void AssertEveryCheckPasses(FixedPointFilter filter) =>
        Assert.All(GuaranteeChecks.Run(filter).Checks, check => Assert.Equal(CheckStatus.Passed, check.Status));
}
