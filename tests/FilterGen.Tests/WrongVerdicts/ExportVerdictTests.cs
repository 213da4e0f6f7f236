using System.Globalization;
using System.Text.RegularExpressions;
using FilterGen.Tests.Export;
using FilterGen.Tests.Support;

namespace FilterGen.Tests.WrongVerdicts;

/// <summary>What a CMSIS-DSP header says of its state and its safe level is true of the calls that it shows.</summary>
public sealed class ExportVerdictTests : IDisposable
{
    private const string Lowpass = "family = 'kaiser'; sample_rate = 48000; cutoff = 6000; attenuation = 40";

    private readonly Workspace _work = new();

    public void Dispose() => _work.Dispose();

    [Fact]
    public void ATableThatMissesItsMaskIsHeadedWithItsOwnAttenuation()
    {
        const string Mask = "passband = 3000; stopband = 5000; ripple = 0.01; attenuation = 110";
        string spec = _work.Spec($"family = 'equiripple'; sample_rate = 48000; {Mask}");
        string header = _work.Run("export", spec, "--format", "cmsis-q15").Output;

        // Rounding 128 taps to 15 places leaves a floor of sqrt(128 / 12) / 2^15, which is 80 dB down, with peaks
        // above.
        string stated = Regex.Match(header, @"Stopband: .* at least ([\d.]+) dB down").Groups[1].Value;
        Assert.InRange(double.Parse(stated, CultureInfo.InvariantCulture), 65, 80);
        Assert.DoesNotContain("a few more taps", header);
    }

    [Theory, Slow]
    [InlineData("q15", 32, 64 + (2 * 32))]
    [InlineData("q15", 1, 64 + 8)] // a whole vector of 8 is stored for the one sample
    [InlineData("q31", 32, 64 + (3 * 32) - 1)]
    [InlineData("q31", 1, 8 + 63 + 4)] // partial sums, the history, and a whole vector
    [InlineData("f32", 32, 64 + (2 * 32) - 1)]
    public void TheStateHoldsAllThatAHeliumKernelStores(string type, int block, int length)
    {
        _ = new CmsisHeader(_work, $"{Lowpass}; taps = 64", type);
        _work.Write(
            "sizes.c",
            Invariant(
                $"""
                #include "table.h"
                _Static_assert(SPEC_{type.ToUpperInvariant()}_STATE_LENGTH({block}) == {length}, "state");
                """
            )
        );
        Assert.Empty(Outside.Run(_work[""], "gcc", "-D__ARM_FEATURE_MVE=3", "-fsyntax-only", "sizes.c"));
    }

    [Theory]
    [InlineData("q15", 33, true)]
    [InlineData("q15", 32, false)]
    [InlineData("q31", 33, false)]
    [InlineData("f32", 33, false)]
    public void ALongQ15FilterWarnsOfItsBlockSizeOnHelium(string type, int taps, bool warns)
    {
        var header = new CmsisHeader(_work, Invariant($"{Lowpass}; taps = {taps}"), type);
        Assert.Equal(warns, header.Messages.Contains("the block size is a multiple of 4", StringComparison.Ordinal));
        Assert.Equal(warns, header.Text.Contains("Warning: on a core with Helium", StringComparison.Ordinal));
    }

    [Theory, Slow]
    [InlineData("q15", new[] { 1.5, -0.7, 0.2 }, 0.41)]
    [InlineData("q31", new[] { 1.5, -0.7, 0.2 }, 0.41)]
    [InlineData("q15", new[] { 1.25, 0.25 }, 0.66)] // only the shift overflows
    [InlineData("q31", new[] { -5.0, 2.0 }, 0.14)]
    public void TheSafeLevelIsOneOverTheSumOfTheTapsMagnitudes(string type, double[] taps, double level)
    {
        var header = new CmsisHeader(_work, Filters.Taps + Spec.List(taps), type);
        Assert.Equal(level, header.Stated(@"within (\S+) of full scale"));

        // The worst input has the signs of the taps, reversed.
        double Peak(double share)
        {
            double size = Math.Round(share * header.FullScale);
            IEnumerable<double> worst = taps.Reverse().Select(tap => Math.Sign(tap) * size);
            return header.Run(worst.Concat(new double[50 - taps.Length]))[taps.Length - 1] / header.FullScale;
        }

        double gain = taps.Sum(Math.Abs);
        Assert.Equal(level * gain, Peak(level), 1e-3);
        Assert.NotEqual((level + 0.01) * gain, Peak(level + 0.01), 1e-3);
    }
}
