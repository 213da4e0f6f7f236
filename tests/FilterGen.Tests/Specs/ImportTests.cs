using System.Text.Json.Nodes;
using FilterGen.Tests.Support;

namespace FilterGen.Tests.Specs;

public sealed class ImportTests : IDisposable
{
    private const string Imported = "family = 'imported'; sample_rate = 48000";

    private static readonly double[] Hertz = [.. Enumerable.Range(0, 200).Select(i => 20 * Math.Pow(1199, i / 199.0))];

    private readonly Workspace _work = new();

    public void Dispose() => _work.Dispose();

    [Theory, Slow]
    [InlineData("sos", true, 7, "lowpass", new[] { 3400.0 })]
    [InlineData("sos", true, 6, "bandstop", new[] { 900.0, 1100 })]
    [InlineData("sos", false, 24, "lowpass", new[] { 100.0 })] // all the gain, 1e-53, is in the first section
    [InlineData("sos", false, 5, "bandpass", new[] { 300.0, 3000 })]
    [InlineData("ba", true, 7, "highpass", new[] { 9000.0 })]
    [InlineData("ba", false, 8, "lowpass", new[] { 8000.0 })] // rounding scatters the zeros at -1
    [InlineData("ba", false, 4, "bandpass", new[] { 6000.0, 12000 })]
    public void WhatSciPySavesHasSciPysResponseAndBuilds(
        string layout,
        bool elliptic,
        int order,
        string band,
        double[] edges
    )
    {
        JsonNode theirs = Outside.SciPy(
            "save_design",
            new
            {
                Layout = layout,
                Elliptic = elliptic,
                Order = order,
                Band = band,
                Edges = edges,
                Hertz,
                Path = _work["saved.csv"],
            }
        )[0];
        string spec = _work.Spec($"{Imported}; file = 'saved.csv'; layout = '{layout}'; [target.host]");
        AssertResponse(spec, theirs);
        _work.Run("build", spec, "-o", _work.Out).Succeeded();
    }

    [Theory, Slow]
    [InlineData("[[0, 0.2, 0.1, 1, -0.9, 0.3]]")] // no b0
    [SweepData("[[0, 0, 0.1, 1, -0.9, 0]]")]
    [SweepData("[[0.1, 0, 0, 1, -0.9, 0]]")] // no zero
    [SweepData("[[0.02, 0, 0, 1, 0, 0.95]]")]
    [InlineData("[[0.25, 0.5, 0.25, 1, 0, 0], [0.5, -0.5, 0, 1, 0, 0]]")] // no pole
    [SweepData("[[0, 1, 0, 1, 0, 0]]")] // a delay
    [SweepData("[[0, 0, 1, 1, 0, 0], [0, 0, -0.5, 1, 0, 0]]")]
    [InlineData("[[-0.5, 0, 0, 1, 0, 0]]")] // a gain
    [SweepData("[[3, 0, 0, 1, 0, 0], [-0.2, -0.4, -0.2, 2, -1.2, 0.5]]")]
    [SweepData("[[0.01, -1.2, 1, 1, -1.2, 0.5]]")] // a zero far outside the circle
    [InlineData("[[1, -0.5, 0, 1, -0.5, 0]]")] // a pole that cancels
    [SweepData("[[0.01, 0, 0, 1, -1.8, 0.81], [1, 0, 0, 1, 0.5, 0]]")] // a double pole
    public void OddSectionsKeepTheirResponseAndRunBitForBit(string sos)
    {
        string spec = _work.Spec($"{Imported}; sos = {sos}; [target.host]; [target.vhdl]");
        double[][] rows =
        [
            .. JsonNode
                .Parse(sos)
                .AsArray()
                .Select(row => row.Numbers())
                .Select(row => row.Select(value => value / row[3]).ToArray()),
        ];
        AssertResponse(
            spec,
            Outside.SciPy(
                "sos_response",
                new
                {
                    Sos = rows,
                    Hertz,
                    SampleRate = 48000,
                }
            )[0]
        );
        _work.Run("verify", spec, "-o", _work.Out).Succeeded();
    }

    [Fact, Slow]
    public void TapsWithoutSymmetryHaveSciPysResponse()
    {
        double[] taps = [0.5, 0.3, -0.2, 0, 0.05];
        AssertResponse(
            _work.Spec($"{Imported}; coefficients = {Spec.List(taps)}"),
            Outside.SciPy(
                "fir_response",
                new
                {
                    Taps = taps,
                    Hertz,
                    SampleRate = 48000,
                }
            )[0]
        );
    }

    [Fact]
    public void APathIsRelativeToTheSpecification()
    {
        Directory.CreateDirectory(_work["my data"]);
        _work.Write("my data/taps.txt", "0.25\n0.5\n0.25\n");
        Assert.Equal(
            [0.25, 0.5, 0.25],
            _work
                .Run("design", _work.Spec($@"{Imported}; file = 'my data\taps.txt'"), "--json")
                .Json["digital"]["taps"]
                .Numbers()
        );
    }

    [Fact]
    public void AMaskBesideItIsChecked()
    {
        // The gain of these taps is cos^2(pi f / fs): 0.149 dB down at 2 kHz, and 35.37 dB at 22 kHz.
        string keys = $"{Imported}; coefficients = [0.25, 0.5, 0.25]; passband = 2000; stopband = 22000; ripple = 0.15";
        JsonNode mask = _work.Run("design", _work.Spec($"{keys}; attenuation = 35"), "--json").Json["digital"]["mask"];
        Assert.Equal(-40 * Math.Log10(double.CosPi(1 / 24.0)), (double)mask["ripple_db"], 1e-9);
        Assert.Equal(-40 * Math.Log10(double.CosPi(11 / 24.0)), (double)mask["attenuation_db"], 1e-9);
        _work
            .Run("design", _work.Spec($"{keys}; attenuation = 36"))
            .Exited(1, "filter.coefficients", "does not meet the mask");
        Assert.Contains(
            "does not meet the mask",
            _work.Run("build", _work["spec.toml"], "--target", "host", "-o", _work.Out).Exited(1).Output
        );
    }

    [Theory]
    [InlineData("sos = [[1, 2, 1, 1, 1.8, -0.81]]", "z = -2.172792", "negate every a but a0")]
    [InlineData(
        "sos = [[1, 0, 0, 1, -0.5, 0], [1, 2, 1, 1, 0, 1.21]]",
        "section 2 at z = 0 +/- 1.1j, near 12 kHz",
        "enough digits"
    )]
    [InlineData("sos = [[1, 0, 0, 1, -1, 0]]", "magnitude of 1,", "must have less than 1")]
    [InlineData("sos = [[1, 2, 1, -1.8, 0.81]]", "row 1 has 5 values", "a0 = 1")]
    [InlineData("sos = [[1, 2, 1, 0, 1, 0.5]]", "a0 of section 1 is 0", "order of the values")]
    [InlineData("coefficients = [0, 0]", "all zeros", "enough digits")]
    [InlineData("coefficients = [1]; file = 'x.csv'", "filter.coefficients", "Keep only one")]
    [InlineData("file = 'absent.csv'", "spec.toml:4: filter.file", "absent.csv")]
    [InlineData("coefficients = [1]; passband = 100", "filter.stopband", "whole mask")]
    public void WhatIsNoSoundFilterIsRefusedWithItsCause(string keys, string cause, string remedy) =>
        _work.Run("design", _work.Spec($"{Imported}; {keys}")).Exited(2, cause, remedy);

    private void AssertResponse(string spec, JsonNode expected)
    {
        double[][] rows = _work.Run("response", spec, "--at", Spec.List(Hertz)[1..^1].Replace(" ", "")).Rows;
        Assert.All(
            rows.Zip(expected["db"].Numbers(), expected["degrees"].Numbers()).Where(point => point.Second > -120),
            point =>
            {
                Assert.Equal(point.Second, point.First[1], 1e-6);
                Assert.Equal(0, Math.IEEERemainder(point.First[2] - point.Third, 360), 1e-5);
            }
        );
    }
}
