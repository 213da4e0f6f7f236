using FilterGen.Tests.Support;

namespace FilterGen.Tests.Specs;

public sealed class FamilyKeyTests : IDisposable
{
    private readonly Workspace _work = new();

    public void Dispose() => _work.Dispose();

    [Theory]
    [InlineData("'convex'; convexity = 8", "3: filter.convexity", "from 0 to 7")]
    [InlineData("'convex'; convexity = -1", "3: filter.convexity", "2n - 3")]
    [InlineData("'convex'; at = 0.5", "3: filter.at", "from 1 to")]
    [InlineData("'convex'; at = '2 kHz'", "3: filter.at", "a multiple of the band edge")]
    [InlineData("'convex'; at = 0; optimize = 'loss'", "3: filter.at", "from 1e-06 to")]
    [InlineData("'convex'; at = 2; optimize = 'asymptote'", "3: filter.at", "no effect unless")]
    [InlineData("'convex'; at = 2; zeros = [1500]", "3: filter.at", "up to the first zero, at 1.5")]
    [InlineData("'convex'; at = 2; zeros = 1; attenuation = 40", "3: filter.at", "1 or less")]
    [InlineData("'convex'; over = [0.5, 2]", "3: filter.over", "from 0 to 1, in the passband, or from 1 up")]
    [InlineData("'convex'; over = [0.8, 0.2]", "3: filter.over", "rising pair")]
    [InlineData("'convex'; over = [1, 2]; zeros = [1500]", "3: filter.over", "without a zero")]
    [InlineData("'convex'; over = [1, 2]; convexity = 0", "3: filter.over", "no optimum")]
    [InlineData("'convex'; optimize = 'loss'; convexity = 0", "3: filter.optimize", "no optimum")]
    [InlineData("'convex'; optimize = 'slop'", "3: filter.optimize", "Did you mean slope?")]
    [InlineData("'convex'; optimize = 'slope'; convexity = 0", "1: filter.area", "missing")]
    [InlineData("'convex'; area = 0.04; convexity = 0", "3: filter.area", "0.047619047619 or more")]
    [InlineData("'convex'; area = 0.3", "3: filter.area", "no effect unless convexity is 0")]
    [InlineData("'papoulis'; convexity = 2", "3: filter.convexity", "unless the family is convex")]
    [InlineData("'butterworth'; flatness = 2", "3: filter.flatness", "mfmbo or transitional")]
    [InlineData("'ultraspherical'", "1: filter.alpha", "missing")]
    [InlineData("'ultraspherical'; alpha = -1", "3: filter.alpha", "from -0.9999 to")]
    [InlineData("'mfmbo'; flat_at = 1", "3: filter.flat_at", "from 0 to 0.99")]
    [InlineData("'mfmbo'; level = 1", "3: filter.level", "from 0 to 0.999999")]
    [InlineData("'mfmbo'; level = 0.004; flat_at = 0.5", "3: filter.level", "from 0.00409836065574 to under 1")] // 1 / (3^5 + 1)
    [InlineData("'mfmbo'; flatness = 5", "3: filter.flatness", "from 0 to 4")]
    [InlineData("'transitional'; flatness = 6", "3: filter.flatness", "from 0 (Chebyshev) to 5")]
    [InlineData("'custom'", "1: filter.characteristic", "missing")]
    [InlineData("'custom'; characteristic = [0, -1, 0, 0, 0, 2]", "3: filter.characteristic", "negative near w = 0")]
    [InlineData(
        "'custom'; characteristic = [0, 2, 0, 0, 0, -1]",
        "3: filter.characteristic",
        "negative at high frequencies"
    )]
    [InlineData(
        "'custom'; characteristic = [0, 0, 0, 8.99, -24, 16]",
        "3: filter.characteristic",
        "negative at w = 0.866"
    )]
    [InlineData("'custom'; characteristic = [0, 0, 0, 1, -2, 1]", "3: filter.characteristic", "above 0 and rising")]
    [InlineData("'custom'; characteristic = [1, 0]", "3: filter.characteristic", "an order from 1 to 100")]
    [InlineData("'custom'; characteristic = [0, 0, 1]", "4: filter.order", "has order 2")]
    [InlineData("'lsm'; zeros = 3; attenuation = 40", "3: filter.zeros", "0 to 2 pairs")]
    [InlineData("'lsm'; zeros = [2000, 3000, 4000]", "3: filter.zeros", "0 to 2 pairs")]
    [InlineData("'lsm'; zeros = 1500", "3: filter.zeros", "write a list")]
    [InlineData("'lsm'; zeros = [900]", "3: filter.zeros", "900 Hz lies in the passband. Move it above 1 kHz")]
    [InlineData("'lsm'; zeros = ['30 kHz']; sample_rate = 48000", "3: filter.zeros", "under half the sample rate")]
    [InlineData("'lsm'; zeros = 1", "1: filter.attenuation", "missing")]
    [InlineData("'lsm'; zero_placement = 'energy'; zeros = [2000]", "3: filter.zero_placement", "no effect")]
    [InlineData("'chebyshev2'; zeros = 1; attenuation = 40", "3: filter.zeros", "places its own zeros")]
    public void AKeyOutsideItsRangeIsBadInputForEveryCommand(string family, string place, string remedy)
    {
        string spec = _work.Spec($"family = {family}; order = 5; cutoff = 1000");
        Assert.All(
            new string[][]
            {
                ["design", spec],
                ["response", spec],
                ["build", spec, "--target", "ngspice", "-o", _work.Out],
            },
            args => Assert.Empty(_work.Run(args).Exited(2, $"spec.toml:{place}: ", remedy).Output)
        );
        Assert.False(Directory.Exists(_work.Out));
    }

    [Theory]
    [InlineData("'convex'; convexity = 21", 12)]
    [InlineData("'convex'; convexity = 0; area = 0.02", 9)]
    [InlineData("'transitional'; flatness = 10", 10)]
    [InlineData("'butterworth'; zeros = 4; zero_placement = 'energy'", 9)]
    public void AMaskTakesTheLeastOrderThatTheKeysAllow(string family, int order) =>
        Assert.Equal(
            order,
            Spec.Design(
                $"family = {family}; passband = 1; stopband = 10; ripple = 1; attenuation = 20"
            ).Analog.Prototype.Characteristic.Order
        );

    [Fact]
    public void AKeyThatNoOrderAllowsIsBadInputWithAMaskToo() =>
        _work
            .Run("design", _work.Spec($"family = 'convex'; convexity = 0; area = 1e-6; {Spec.VoiceMask}"))
            .Exited(2, "filter.area: at order 100");

    [Fact]
    public void ComputedFamiliesStopAtOrder100() =>
        _work
            .Run("design", _work.Spec("family = 'halpern'; order = 101; cutoff = 1"))
            .Exited(2, "filter.order", "from 1 to 100");

    [Fact]
    public void DesignPrintsPsiAndTheOptimum()
    {
        string text = _work.Run("design", _work.Spec("family = 'papoulis'; order = 3; cutoff = 1")).Succeeded().Output;
        Assert.Contains("greatest psi'(1) = 8\n", text);
        Assert.Contains("psi = 1 w^2 - 3 w^4 + 3 w^6\n", text);
    }
}
