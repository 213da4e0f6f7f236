using FilterGen.Design.Digital;
using FilterGen.Design.Requests;
using FilterGen.Tests.Support;

namespace FilterGen.Tests.Export;

public sealed class CmsisTableTests : IDisposable
{
    private readonly Workspace _workspace = new();

    public void Dispose() => _workspace.Dispose();

    [Fact]
    public void AResonantLowPassInQ15IsPlainlyRoundedAndVeryNoisy()
    {
        var header = new CmsisHeader(_workspace, Filters.Resonant, "q15");
        Assert.Equal(1, header.PostShift);
        Assert.Equal([16, 0, 31, 16, 31708, -15387], header.Values);
        Assert.Contains("warning: this kernel is very noisy", header.Messages, StringComparison.Ordinal);
        Assert.Contains("very noisy", header.Text, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(Filters.Resonant, "q31")]
    [InlineData(Filters.Resonant, "f32")]
    [InlineData(Spec.Simple, "q15")]
    [InlineData(Filters.Fir, "q15")]
    public void AQuietKernelIsNotCalledNoisy(string keys, string type) =>
        Assert.DoesNotContain("noisy", new CmsisHeader(_workspace, keys, type).Messages, StringComparison.Ordinal);

    [Theory, Slow]
    [InlineData(Spec.Voice)]
    [InlineData(Filters.Taps + "[-1, 0.5, 1e-9]")]
    public void AHeaderCompilesAloneAsCAndAsCpp(string keys)
    {
        string[] strict =
        [
            "-Wall",
            "-Wextra",
            "-Wconversion",
            "-pedantic",
            "-Werror",
            "-c",
            "table.h",
            "-o",
            "table.o",
        ];
        foreach (string type in new[] { "q15", "q31", "f32" })
        {
            _ = new CmsisHeader(_workspace, keys, type);
            Assert.Empty(Outside.Run(_workspace[""], "gcc", ["-x", "c", "-std=c99", .. strict]));
            Assert.Empty(
                Outside.Run(
                    _workspace[""],
                    "arm-none-eabi-g++",
                    ["-x", "c++", "-std=c++11", "-ffreestanding", .. strict]
                )
            );
        }
    }

    [Theory, Slow]
    [InlineData("q15", "-mcpu=cortex-m4", 6, 6 + 10)]
    [InlineData("q31", "-mcpu=cortex-m4", 5, 5 + 10 - 1)]
    [InlineData("f32", "-mcpu=cortex-m4", 5, 5 + 10 - 1)]
    [InlineData("q15", "-mcpu=cortex-m55", 8, 6 + (2 * 12))]
    [InlineData("q31", "-mcpu=cortex-m55", 8, 5 + (8 * 3) + 12 - 1)]
    [InlineData("f32", "-mcpu=cortex-m55", 8, 5 + 12 + 12 - 1)]
    public void FiveTapsInBlocksOfTenHaveTheManualsSizesInWholeVectors(string type, string core, int table, int state)
    {
        _ = new CmsisHeader(_workspace, Filters.Lopsided, type);
        _workspace.Write(
            "sizes.c",
            Invariant(
                $"""
                #include "table.h"
                _Static_assert(sizeof spec_{type}_coeffs / sizeof spec_{type}_coeffs[0] == {table}, "table");
                _Static_assert(SPEC_{type.ToUpperInvariant()}_STATE_LENGTH(5 + 5) == {state}, "state");
                """
            )
        );
        Assert.Empty(
            Outside.Run(
                _workspace[""],
                "arm-none-eabi-gcc",
                core,
                "-mfloat-abi=softfp",
                "-ffreestanding",
                "-fsyntax-only",
                "sizes.c"
            )
        );
    }

    [Theory]
    [InlineData("[0.5]", new double[] { 0, 0, 0, 16384 })]
    [InlineData("[0.5, -1]", new double[] { 0, 0, -32768, 16384 })]
    [InlineData("[0.5, 0.25, 0.125, -0.25]", new double[] { -8192, 4096, 8192, 16384 })]
    [InlineData("[0.5, 0.25, 0.125, -0.25, -0.5]", new double[] { 0, -16384, -8192, 4096, 8192, 16384 })]
    public void Q15TapsAreReversedAndPaddedWithoutDelay(string taps, double[] table) =>
        Assert.Equal(table, new CmsisHeader(_workspace, Filters.Taps + taps, "q15").Values);

    [Fact]
    public void TapsThatDoNotFitAreScaledAndSaidToBe()
    {
        var header = new CmsisHeader(_workspace, Filters.Taps + "[3, 1, -2, 0.5]", "q15");
        Assert.Equal(2, header.PostShift);
        Assert.Equal([4096, -16384, 8192, 24576], header.Values);
        Assert.Contains(
            "warning: the taps do not fit q15, so they are divided by 4",
            header.Messages,
            StringComparison.Ordinal
        );
    }

    [Theory]
    [InlineData("family = 'butterworth'; sample_rate = 1000; order = 1; cutoff = 100", 0)]
    [InlineData(Filters.AllPass, 1)]
    [InlineData("family = 'imported'; sample_rate = 1000; sos = [[5, 1, 1, 1, -0.5, 0.25]]", 3)]
    [InlineData("family = 'imported'; sample_rate = 1000; sos = [[0.5, 0, 0, 1, 1, 0.5]]", 0)]
    [InlineData("family = 'imported'; sample_rate = 1000; sos = [[0.5, 0, 0, 1, -1, 0.5]]", 1)]
    public void PostShiftIsTheLeastThatFits(string keys, int postShift) =>
        Assert.All(["q15", "q31"], type => Assert.Equal(postShift, new CmsisHeader(_workspace, keys, type).PostShift));

    [Theory]
    [InlineData(Spec.Voice)]
    [InlineData(Filters.Ninth)]
    [InlineData(Filters.Pulse)]
    [InlineData(Filters.Faint)]
    [InlineData(
        "family = 'chebyshev1'; band = 'bandstop'; sample_rate = 1000; order = 5; ripple = 1; passband = [100, 300]"
    )]
    public void NoSectionPeaksOverZeroDecibels(string keys) =>
        Assert.All(Peaks(new CmsisHeader(_workspace, keys, "q31")), peak => Assert.InRange(peak, -100, 0.05));

    [Fact]
    public void GainMovesToEarlierSectionsToSaveAPostShift()
    {
        Assert.InRange(
            ((Cascade)Spec.Parse(Filters.Loud).Filter.Digital.Coefficients).Sections[^1].Row.Max(Math.Abs),
            8,
            32
        );
        var header = new CmsisHeader(_workspace, Filters.Loud, "q15");
        Assert.Equal(2, header.PostShift);
        Assert.All(Peaks(header), peak => Assert.InRange(peak, -0.05, 20.05));
        Assert.Equal(20, header.Linear.At(0.5).MagnitudeDb, 0.01);
    }

    [Fact]
    public void GainMovesToANumeratorThatWouldRoundAway()
    {
        Assert.InRange(((Cascade)Spec.Parse(Filters.Faint).Filter.Digital.Coefficients).Sections[^1].B0 * 32768, 0, 1);
        var header = new CmsisHeader(_workspace, Filters.Faint, "q15");
        Assert.Equal(-80, header.Linear.At(0).MagnitudeDb, 0.1);
        Assert.Equal(-83.01, header.Linear.At(8000.0 / 48000).MagnitudeDb, 0.1);
    }

    [Theory]
    [InlineData(Spec.Voice, "q15", 4400, 60, true)]
    [InlineData("family = 'elliptic'; " + Filters.DeepMask, "f32", 6400, 120, true)]
    [InlineData(Filters.DeepFir, "q15", 6400, 120, false)]
    [InlineData(Filters.DeepFir, "q31", 6400, 120, true)]
    public void TheVerdictOnTheMaskAgreesWithADenseScan(
        string keys,
        string type,
        double stopband,
        double attenuation,
        bool meets
    )
    {
        var header = new CmsisHeader(_workspace, keys, type);
        DigitalFilter linear = header.Linear;
        double scanned = -Enumerable
            .Range(0, 20001)
            .Max(i => linear.At(double.Lerp(stopband / 48000, 0.5, i / 20000.0)).MagnitudeDb);
        Assert.Equal(scanned, header.Stated(@"attenuation (\S+) dB"), 0.06);
        Assert.Equal(meets, scanned >= attenuation);
        Assert.Matches(
            meets
                ? "note: the quantised filter meets the mask"
                : "warning: the quantised filter misses the mask.*cmsis-q31.*filtergen build",
            header.Messages
        );
        Assert.Contains(meets ? "meets the mask" : "misses the mask", header.Text, StringComparison.Ordinal);
    }

    [Fact]
    public void WithoutAMaskTheTightestToleranceOfTheTargetsApplies()
    {
        Assert.Contains(
            "meets the tolerance",
            new CmsisHeader(_workspace, Filters.Resonant, "q15").Messages,
            StringComparison.Ordinal
        );
        Assert.Matches(
            @"misses the tolerance.*at most 0\.01\)",
            new CmsisHeader(
                _workspace,
                Filters.Resonant + "; [target.vhdl]; [target.host]; tolerance = 0.01",
                "q15"
            ).Messages
        );
    }

    /// <summary>After each section, in dB.</summary>
    private static IEnumerable<double> Peaks(CmsisHeader header)
    {
        ImmutableArray<Section> sections = ((Cascade)header.Linear).Sections;
        return Enumerable
            .Range(1, sections.Length)
            .Select(count => new Cascade(sections[..count], 1))
            .Select(part => Enumerable.Range(0, 10001).Max(i => part.At(i / 20000.0).MagnitudeDb));
    }
}
