using CsCheck;
using FilterGen.BackEnds.Digital.Checks;
using FilterGen.FixedPoint.Graph;
using FilterGen.FixedPoint.Guarantees;
using FilterGen.FixedPoint.Kernels;
using FilterGen.FixedPoint.Proofs;
using FilterGen.Tests.Support;
using FilterGen.Verification;

namespace FilterGen.Tests.FixedPoint;

public class ProofTests
{
    public static TheoryData<string, string> BenchmarksOnEachKind
    {
        get
        {
            TheoryData<string, string> rows = [];
            foreach (string name in BenchmarkFilters.All.Keys)
            {
                rows.Add(name, "cortex-m4");
                rows.Add(name, "vhdl");
            }

            return rows;
        }
    }

    [Theory]
    [InlineData(512)]
    [InlineData(-768)]
    [InlineData(1023)]
    public void AOnePoleFilterHasItsClosedFormGainErrorAndNoise(int pole)
    {
        // y = x + round(a y[n-1]): the sum of |a|^n is 1 / (1 - |a|), from the input and from the rounding alike.
        DatapathProof proof = DatapathProof.Prove(OnePole(pole, 10));
        double a = pole / 1024.0,
            gain = 1 / (1 - Math.Abs(a)),
            step = Math.ScaleB(1, (int)long.TrailingZeroCount(pole) - 10);

        // The error takes values a step apart, from step - 1/2 to 1/2.
        double mean = step / 2 / (1 - a),
            bound = mean + ((1 - step) / 2 * gain);
        Assert.InRange(proof.PeakGain, gain, gain * 1.0003);
        Assert.InRange(proof.ErrorBoundLsb, bound, (bound * 1.0003) + 0.002);
        Assert.Equal(Math.Sqrt(((1 - (step * step)) / (12 * (1 - (a * a)))) + (mean * mean)), proof.NoiseLsb, 1e-3);
        Assert.False(proof.ProvesSilence);
    }

    [Theory]
    [InlineData(20)]
    [InlineData(30)]
    public void ATailTooLongToAddUpIsBoundedAndNotCutOff(int places) =>
        Assert.All([1, -1], sign =>
            Assert.InRange(
                DatapathProof.Prove(OnePole(sign * ((1 << places) - 1), places), DatapathProof.QuickEffort).PeakGain
                    / (1 << places),
                1,
                1.05
            )
        );

    [Fact]
    public void PeakGainsAreNeverUnderTheSumOfTheImpulseResponse() =>
        Gen.Select(Generators.Orders(highest: 5, lowestEdge: 0.003), Gen.OneOf("df2t", "df1-ef", "delta", "svf"))
            .Holds(16, drawn =>
            {
                FixedPointFilter filter = Spec.Realise(
                    $"{drawn.Item1}; [target.host]; structure = '{drawn.Item2}'",
                    "host"
                );
                double sum = filter
                    .Quantised.TimeResponse(FilterGen.Design.Responses.Excitation.Impulse, 1 << 20)
                    .Sum(point => Math.Abs(point.Value));

                // With no terms added one by one, the whole bound comes from the blocks.
                Assert.InRange(DatapathProof.Prove(filter.Datapath, effort: 0).PeakGain / sum, 1, 1.6);
                Assert.InRange(filter.Proof.PeakGain / sum, 1, 1.01);
            });

    [Fact]
    public void AFilterWhoseSilenceIsNotProvedReallyHasALimitCycleWithinItsBound()
    {
        Datapath datapath = OnePole(-1000, 10);
        DatapathProof proof = DatapathProof.Prove(datapath);
        int[] idle = KernelChain.Of(datapath, proof).Start().Filter([1000, .. new int[999]])[^100..];
        Assert.All(idle, output => Assert.InRange(Math.Abs(output), 0.95 * proof.LimitCycleLsb, proof.LimitCycleLsb));
    }

    [Theory, Slow]
    [MemberData(nameof(BenchmarksOnEachKind))]
    public void OnTheBenchmarksWorstCasesReachEachRangeAndTheNoiseIsAsPredicted(string name, string target)
    {
        FixedPointFilter filter = Spec.Realise(BenchmarkFilters.All[name], target);
        double[] reached = new double[filter.Datapath.Nodes.Length];
        foreach (
            Stimulus stimulus in new Stimuli(filter, 1 << 15)
                .All(1 << 20)
                .Where(stimulus => stimulus.Name.StartsWith("worst case", StringComparison.Ordinal))
        )
        {
            var interpreter = new DatapathInterpreter(filter.Chain);
            foreach (int sample in stimulus.Samples)
            {
                interpreter.Step(sample);
                for (int node = 0; node < reached.Length; node++)
                {
                    reached[node] = Math.Max(reached[node], Math.Abs(interpreter[node]));
                }
            }
        }

        Assert.All(filter.Proof.Ranges.Zip(reached), node =>
            Assert.InRange(node.Second / Math.Max(-(double)node.First.Min, (double)node.First.Max), 0.99, 1)
        );
        Assert.InRange(20 * Math.Log10(GuaranteeChecks.Run(filter).Noise.Lsb / filter.Proof.NoiseLsb), -0.2, 0.2);
    }

    [Theory]
    [InlineData(0, 0, 1)]
    [InlineData(-1, 0, 1)]
    [InlineData(-128, 127, 8)]
    [InlineData(-129, 0, 9)]
    [InlineData(0, 128, 9)]
    public void ARangeKnowsItsWidth(int min, int max, int bits) => Assert.Equal(bits, new ValueRange(min, max).Bits);

    [Fact]
    public void ACoefficientIsNearestAndItsFractionFitsAWord() =>
        Gen.Select(Gen.Int[-4, 4], Generators.Logarithmic(1e-9, 0.5), Gen.Bool, Generators.Between(4, 48))
            .Holds(300, drawn =>
            {
                (int halves, double offset, bool below, int places) = drawn;
                double value = (halves / 2.0) + (below ? -offset : offset),
                    rounded = Dyadic.Round(value, places),
                    fraction = rounded - Dyadic.NearestInteger(rounded);
                Assert.InRange(Math.ScaleB(fraction, Dyadic.FractionBits(fraction)), int.MinValue, int.MaxValue);
                Assert.True(double.IsInteger(Math.ScaleB(rounded, places)));
                Assert.Equal(value, rounded, Math.ScaleB(0.5, -Math.Min(places, 32)));
            });

    [Theory]
    [InlineData(0.75, 2, 2)]
    [InlineData(-0.9375, 4, 2)] // 1/16 - 1
    [InlineData(85, 0, 4)]
    [InlineData(64, -6, 1)]
    public void ACoefficientKnowsItsPlacesAndSignedDigits(double value, int places, int digits) =>
        Assert.Equal((places, digits), (Dyadic.FractionBits(value), Dyadic.CsdWeight(value)));

    private static Datapath OnePole(int pole, int places)
    {
        var builder = new DatapathBuilder(16);
        int state = builder.Delay("s"),
            y = builder.Add(builder.StageInputs[0], state);
        builder.Feed(state, builder.ShiftNearest(builder.Multiply(y, pole), places));
        return builder.Finish(y, "One pole", 0);
    }
}
