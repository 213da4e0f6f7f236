using FilterGen.Design.Digital;
using FilterGen.Design.Taps;
using FilterGen.FixedPoint.Guarantees;
using FilterGen.Tests.Support;

namespace FilterGen.Tests.Design;

/// <summary>What the length of a Hilbert transformer, a differentiator or a multiband filter buys.</summary>
public sealed class ShapedLengthTests : IDisposable
{
    private const string Hilbert = "family = 'hilbert'; sample_rate = 48000";

    private readonly Workspace _work = new();

    public void Dispose() => _work.Dispose();

    [Fact]
    public void AWideGapCostsNoRipple()
    {
        // The band from 100 Hz to 23.9 kHz holds this one, and has 0.000466 dB at this length.
        Fir fir = Spec.Taps($"{Hilbert}; passband = [100, 20000]; taps = 1400");

        Assert.True(BandList.Hilbert(100, 20000, 0.000466).AreMetBy(fir.Taps));
    }

    [Theory]
    [InlineData($"{Hilbert}; passband = [250, 15000]", 500, 250)]
    [InlineData($"{Hilbert}; passband = [9000, 23750]", 501, 23750)]
    [InlineData("family = 'differentiator'; sample_rate = 48000; passband = 23750", 301, 23750)]
    public void TheErrorAtTheEdgeFallsWithTheLength(string keys, int first, double edge)
    {
        double ideal = keys.Contains("hilbert") ? 1 : Math.Tau * edge / 48000;
        double ErrorAt(int length) =>
            Math.Abs(BandList.Gain(Spec.Taps($"{keys}; taps = {length}").Taps, edge).Magnitude - ideal);

        double[] errors = [.. Enumerable.Range(0, 8).Select(step => ErrorAt(first + (20 * step)))];

        Assert.All(errors.Zip(errors.Skip(1)), pair => Assert.InRange(pair.Second, 0, 0.9 * pair.First));
    }

    [Fact]
    public void AnExchangeThatFailsFromEveryStartSaysSo()
    {
        // Bands that overlap have no alternating set of frequencies.
        ToleranceBand[] bands = [new(0, 0.3, Gain: 1, Deviation: 0.01), new(0.2, 0.5, Gain: 0, Deviation: 0.01)];
        FirCandidate DesignOn(params ImmutableArray<ToleranceBand> given) =>
            new MinimaxProblem(ExchangeLimits.Of(given), [new(Width: 0.1, DepthDb: 40)]).Design(new TapForm(21));

        Assert.True(DesignOn(bands[0], bands[1]).HasStalled);
        Assert.False(DesignOn(bands[0], bands[1] with { Low = 0.4 }).HasStalled);
    }

    [Fact]
    public void ASmallCoreTakesMoreTapsForShortSums()
    {
        BandList limits = BandList.Differentiator(23000, 0.01);
        FixedPointFilter filter = Spec.Realise(limits.ToString(), "cortex-m0");

        Assert.InRange(filter.Convolution.TapBits, 1, 16);
        Assert.True(limits.AreMetBy(((Fir)filter.Quantised).Taps));
        Assert.DoesNotContain("64 bits", Summary($"{limits}; [target.cortex-m0]"));
    }

    [Theory, Slow]
    [InlineData("ripple = 0.0001", "", "relax the tightest limit", "ripple = 0.01", "")]
    [InlineData("ripple = 0.1", "fidelity = 110", "set fidelity = \"mask\"", "ripple = 0.1", "fidelity = 'mask'")]
    [InlineData("taps = 40", "tolerance = 1e-5", "raise the target's tolerance", "taps = 40", "tolerance = 0.1")]
    [InlineData("taps = 40; gain = 30", "", "lower the gain", "taps = 40", "")]
    public void LongSumsAreNotedWithARemedy(string size, string target, string remedy, string newSize, string newTarget)
    {
        const string Band = $"{Hilbert}; passband = [2000, 24000]";

        Assert.Contains(remedy, Summary($"{Band}; {size}; [target.cortex-m0]; {target}"));
        Assert.DoesNotContain("64 bits", Summary($"{Band}; {newSize}; [target.cortex-m0]; {newTarget}"));
    }

    [Theory]
    [InlineData("family = 'hilbert'; sample_rate = 44100; passband = [1000, 19000]; ripple = 0.2", "25", "24.5")]
    [InlineData("family = 'differentiator'; sample_rate = 48000; passband = 23000; ripple = 0.01", "17.5", "16.5")]
    public void AnotherDesignIsNotedWithBothDelays(string keys, string built, string own) =>
        Assert.Contains(
            $"a delay of {built} samples, and the design one of {own}.",
            Summary($"{keys}; [target.cortex-m0]")
        );

    [Theory]
    [InlineData($"{Hilbert}; passband = [20, 20000]; taps = 31", true)]
    [InlineData($"{Hilbert}; passband = [900, 20000]; taps = 31", false)]
    [InlineData("family = 'differentiator'; sample_rate = 48000; passband = 23900; taps = 31", true)]
    public void TooFewTapsForTheBandAreWarnedOf(string keys, bool isWarned) =>
        Assert.Equal(isWarned, Spec.Parse(keys).Warnings.Any(warning => warning.Contains("3 dB of ripple")));

    /// <summary>What a build prints, on one line.</summary>
    private string Summary(string keys)
    {
        string output = _work.Run("build", _work.Spec(keys), "-o", _work.Out).Succeeded().Output;
        return string.Join(' ', output.Split([' ', '\n'], StringSplitOptions.RemoveEmptyEntries));
    }
}
