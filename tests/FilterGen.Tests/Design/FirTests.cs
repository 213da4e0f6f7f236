using System.Text.Json.Nodes;
using CsCheck;
using FilterGen.Design.Digital;
using FilterGen.Design.Requests;
using FilterGen.Tests.Support;
using Xunit.Abstractions;

namespace FilterGen.Tests.Design;

public class FirTests(ITestOutputHelper log)
{
    public static TheoryData<string> Families => ["equiripple", "kaiser", "least-squares"];

    [Fact, Slow]
    public void NoLengthExceedsTheShortestThatRemezMakesPass()
    {
        FilterKeys[] cases = Generators.FirMasks("equiripple", maxTaps: 250).Draw(50);
        Fir[] ours = [.. cases.Select(keys => Spec.Taps(keys.ToString()))];
        JsonNode[] theirs = Outside.SciPy("remez_length", [.. cases.Zip(ours, (keys, fir) => new
                    {
                        Keys = keys,
                        Least = Math.Max(fir.Taps.Length - 6, 3),
                        Most = fir.Taps.Length + 12,
                    })]);
        foreach ((FilterKeys keys, Fir fir, JsonNode length) in cases.Zip(ours, theirs))
        {
            Assert.True(DenseScan.Margin(keys, fir) >= 0, keys.ToString());
            Assert.True(
                fir.Taps.Length <= ((int?)length ?? int.MaxValue),
                $"{keys}: {fir.Taps.Length} taps, against {length}"
            );
        }

        // Without enough ties, a reference that found nothing would pass.
        int ties = ours.Zip(theirs).Count(pair => pair.First.Taps.Length == (int?)pair.Second);
        Assert.Equal(4, cases.DistinctBy(keys => keys.Band).Count());
        Assert.InRange(ties, 25, 50);
        log.WriteLine(
            $"{ties} equal and {50 - ties} shorter, of {ours.Min(fir => fir.Taps.Length)} to "
                + $"{ours.Max(fir => fir.Taps.Length)} taps"
        );
    }

    [Theory, Slow]
    [MemberData(nameof(Families))]
    public void AMaskIsMetAndTheNextShorterLengthsAreRefused(string family) =>
        Generators
            .FirMasks(family, maxTaps: 120)
            .Holds(16, keys =>
            {
                Fir fir = Spec.Taps(keys.ToString());
                Assert.Equal(1, fir.Symmetry);
                Assert.True(DenseScan.Margin(keys, fir) >= 0);
                Assert.All(keys.Band is "highpass" or "bandstop" ? [2] : new[] { 1, 2 }, fewer =>
                    Assert.True(DenseScan.Margin(keys, Spec.Taps($"{keys}; taps = {fir.Taps.Length - fewer}")) < 0)
                );
            });

    [Theory, Slow]
    [InlineData("equiripple", 2e-6)] // remez works on a grid
    [InlineData("kaiser", 1e-12)]
    [InlineData("least-squares", 1e-10)]
    public void ALengthAndBothEdgesGiveSciPysTaps(string family, double tolerance)
    {
        (string Band, double[] Pass, double[] Stop, int Length)[] shapes =
        [
            ("lowpass", [6000], [8500], 41),
            ("lowpass", [300], [1500], family == "least-squares" ? 101 : 100),
            ("highpass", [15000], [12000], 33),
            ("bandpass", [8000, 13000], [6000, 15000], 61),
            ("bandstop", [6000, 15000], [8000, 13000], 55),
        ];
        var cases = shapes
            .Select(shape => new
            {
                Keys = new FilterKeys(family, shape.Band, null, shape.Pass, shape.Stop, null, null, null),
                shape.Length,
            })
            .ToArray();
        foreach ((var request, JsonNode theirs) in cases.Zip(Outside.SciPy("fir_taps", cases)))
        {
            Assert.Equal(theirs.Numbers(), Spec.Taps($"{request.Keys}; taps = {request.Length}").Taps, (a, b) =>
                Math.Abs(a - b) <= tolerance
            );
        }
    }

    [Theory, Slow]
    [InlineData("lowpass", new[] { 1000.0 }, new[] { 1095.0 })]
    [InlineData("lowpass", new[] { 10.0 }, new[] { 150.0 })] // a passband narrower than a ripple
    [SweepData("bandpass", new[] { 10000.0, 10010 }, new[] { 9800.0, 10300 })]
    [SweepData("bandstop", new[] { 23000.0, 23900 }, new[] { 23400.0, 23410 })]
    public void LongFiltersAndNarrowBandsMeetTheirMasks(string band, double[] pass, double[] stop)
    {
        var keys = new FilterKeys("equiripple", band, null, pass, stop, null, 0.1, 80);
        Fir fir = Spec.Taps(keys.ToString());
        Assert.InRange(DenseScan.Margin(keys, fir, pointsInABand: 20000), 0, 0.01);
        Assert.Null(
            Outside.SciPy(
                "remez_length",
                new
                {
                    Keys = keys,
                    Least = fir.Taps.Length - 2,
                    Most = fir.Taps.Length - 1,
                }
            )[0]
        );
    }

    [Fact]
    public void TheLongestFilterAlternates()
    {
        // By the alternation theorem, taps are the best if their error reaches its peak, with alternate signs, once
        // more than they have freedoms.
        Fir fir = Spec.Taps("family = 'equiripple'; sample_rate = 1; taps = 4095; passband = 0.2; stopband = 0.201");
        double[] errors =
        [
            .. Enumerable
                .Range(0, 60001)
                .Select(i => 0.2 * double.SinPi(i / 120000.0))
                .Select(f => Fir.Amplitude(fir.Taps.AsSpan(), f) - 1),
            .. Enumerable
                .Range(0, 90001)
                .Select(i => 0.5 - (0.299 * double.CosPi(i / 180000.0)))
                .Select(f => Fir.Amplitude(fir.Taps.AsSpan(), f)),
        ];
        double peak = errors.Max(Math.Abs);
        int[] signs = [.. errors.Where(error => Math.Abs(error) > 0.99 * peak).Select(Math.Sign)];
        Assert.InRange(1 + signs.Zip(signs.Skip(1)).Count(pair => pair.First != pair.Second), 2049, 2050);
    }

    [Theory]
    [MemberData(nameof(Families))]
    public void ACutoffIsTheHalfPowerPointAndAPassbandEdgeLosesExactlyTheRipple(string family)
    {
        (string Band, double[] Edges)[] bands =
        [
            ("lowpass", [5000]),
            ("highpass", [17000]),
            ("bandpass", [6000, 14000]),
            ("bandstop", [6000, 14000]),
        ];
        foreach ((string band, double[] edges) in bands)
        {
            string keys = $"family = '{family}'; band = '{band}'; sample_rate = 48000; taps = 63; gain = 6";
            (Fir byCutoff, Fir byEdge) = (
                Spec.Taps($"{keys}; cutoff = {Spec.List(edges)}"),
                Spec.Taps($"{keys}; passband = {Spec.List(edges)}; ripple = 0.2")
            );
            Assert.All(edges, edge => Assert.Equal(6 - (10 * Math.Log10(2)), byCutoff.At(edge).MagnitudeDb, 1e-4));
            Assert.All(edges, edge => Assert.Equal(6 - 0.2, byEdge.At(edge).MagnitudeDb, 1e-4));
            Assert.InRange(
                byCutoff
                    .At(
                        band is "lowpass" ? 12000
                        : band is "bandpass" ? 22000
                        : 10000
                    )
                    .MagnitudeDb,
                double.NegativeInfinity,
                6 - 60
            );
        }
    }

    [Theory]
    [MemberData(nameof(Families))]
    public void TooFewTapsForTheUsualAttenuationGiveLessUnlessItIsAskedFor(string family)
    {
        string keys = $"family = '{family}'; sample_rate = 1; taps = 31; cutoff = 0.045";
        Assert.Equal(-10 * Math.Log10(2), Spec.Taps(keys).At(0.045).MagnitudeDb, 1e-4);
        Assert.Equal("taps", Assert.Throws<CannotMeetException>(() => Spec.Taps($"{keys}; attenuation = 120")).Key);
    }

    [Theory]
    [MemberData(nameof(Families))]
    public void OneGivenLossIsMetAndTheOtherBandGetsTheRest(string family)
    {
        string keys = $"family = '{family}'; sample_rate = 48000; taps = 61; passband = 6000; stopband = 8500";
        double[] Levels(Fir fir, int from, int to) =>
            [.. Enumerable.Range(from, to - from + 1).Select(hertz => fir.At(hertz).MagnitudeDb)];
        double[] pass = Levels(Spec.Taps($"{keys}; ripple = 0.1"), 0, 6000);
        Assert.InRange(pass.Max() - pass.Min(), 0.095, 0.1);
        Assert.InRange(Levels(Spec.Taps($"{keys}; attenuation = 60"), 8500, 24000).Max(), -60.2, -60);
    }

    [Theory]
    [InlineData(
        "taps = 40; passband = 6000; stopband = 8500; ripple = 0.2; attenuation = 60",
        1,
        "filter.taps",
        "Use 52 taps"
    )]
    [InlineData(
        "passband = 6000; stopband = 6001; ripple = 0.2; attenuation = 60",
        1,
        "filter.stopband",
        "more than 4095 taps"
    )]
    [InlineData(
        "passband = 6000; stopband = 8500; ripple = 0.2; attenuation = 300",
        1,
        "filter.attenuation",
        "200 dB or less"
    )]
    [InlineData("band = 'highpass'; taps = 40; cutoff = 6000", 2, "filter.taps", "such as 41")]
    [InlineData("order = 40; cutoff = 6000", 2, "filter.order", "taps")]
    [InlineData("taps = 5000; cutoff = 6000", 2, "filter.taps", "4095")]
    [InlineData("taps = 41; cutoff = 6000; [target.ngspice]", 2, "ngspice", "analog")]
    public void WhatCannotBeDesignedNamesItsKeyAndRemedy(string keys, int exitCode, string key, string remedy)
    {
        using var work = new Workspace();
        work.Run("design", work.Spec($"family = 'equiripple'; sample_rate = 48000; {keys}"))
            .Exited(exitCode, key, remedy);
    }
}
