using FilterGen.BackEnds.Digital.Multirate;
using FilterGen.FixedPoint.RateKernels;
using FilterGen.Tests.Support;
using FilterGen.Verification;

namespace FilterGen.Tests.Verification;

public class RateStimuliTests
{
    [Theory]
    [SweepIndices(60)]
    public void InputsKeepToTheWidthAndTheBudget(int seed)
    {
        const int Longest = 300;
        RateChain chain = HandChain.Seeded(seed).Chain;

        foreach (Stimulus stimulus in new RateStimuli(chain, Longest).All(Longest))
        {
            int length = stimulus.Samples.Length;
            Assert.InRange(Math.Max(length, chain.CountOutputs(length)), 1, 5 * Longest);
            Assert.InRange(stimulus.Samples.Min(), chain.Input.Range.Min, chain.Input.Range.Max);
            Assert.InRange(stimulus.Samples.Max(), chain.Input.Range.Min, chain.Input.Range.Max);
            Assert.False(chain.IsPdm && (length % 8 != 0 || stimulus.Samples.Contains(0)), stimulus.Name);
        }
    }

    /// <summary>With one kernel, the proved range is the exact range, and is found without any input.</summary>
    [Theory]
    [InlineData(16, 1, 6, 47)]
    [InlineData(16, 3, 1, 20)]
    [InlineData(12, 7, 5, 60)]
    [InlineData(16, 4, 6, 41)]
    [InlineData(1, 1, 12, 100)]
    public void TheWorstCaseReachesBothEndsOfAKernelsRange(int inputBits, int up, int down, int taps)
    {
        RateChain chain = new HandChain(inputBits).Fir(up, down, taps).Chain;
        RateChainSimulator simulator = chain.Start(watchRanges: true);

        simulator.Filter(new RateStimuli(chain, 1000).WorstCaseOfOutput().Samples.AsSpan());

        Assert.Equal(chain.Values.Select(value => value.Range), simulator.Seen);
    }

    /// <summary>The error is a second difference of bounded values, so summing it twice leaves it bounded.</summary>
    [Fact]
    public void TheModulatorShapesItsErrorToSecondOrder()
    {
        double[] sine = [.. Enumerable.Range(0, 50000).Select(n => SigmaDelta.MaxLevel * Math.Sin(n / 77.0))];
        double once = 0;
        double twice = 0;

        foreach (double error in SigmaDelta.Modulate(sine).Zip(sine, (bit, level) => bit - level))
        {
            once += error;
            twice += once;
            Assert.InRange(twice, -8, 8);
        }
    }

    [Fact]
    public void InputsBeyondTheWidthExistOnlyWhereTheWordHasRoom()
    {
        var stimuli = new RateStimuli(new HandChain(12).Fir(1, 2, 9).Chain, 100);

        Assert.Empty(stimuli.BeyondWidth(12));
        Assert.Superset(
            new HashSet<int> { -32768, -2049, 2048, 32767 },
            stimuli.BeyondWidth(16).Single().Samples.ToHashSet()
        );
    }

    [Fact]
    public void ASingleRateKernelHasWorstCasesForItsSums()
    {
        RateChain chain = new HandChain()
            .Fir(2, 1, 15)
            .SingleRate(1, 3, "family = 'butterworth'; order = 2; cutoff = 9000")
            .Chain;

        string[] names = [.. new RateStimuli(chain, 500).All(5000).Select(stimulus => stimulus.Name)];

        Assert.Contains("worst case of step1_output", names);
        Assert.Contains(names, name => name.StartsWith("worst case of step2_", StringComparison.Ordinal));
    }
}
