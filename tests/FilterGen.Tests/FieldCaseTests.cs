using System.Numerics;
using System.Text.Json.Nodes;
using FilterGen.Design.Masks;
using FilterGen.Design.Requests;
using FilterGen.Tests.Support;

namespace FilterGen.Tests;

/// <summary>IIR designs and specifications that have tripped other filter tools.</summary>
public sealed class FieldCaseTests : IDisposable
{
    private readonly Workspace _work = new();

    public void Dispose() => _work.Dispose();

    [Fact, Slow]
    public void FeedbackHasSciPysSignAndEveryOutputSaysSo()
    {
        string spec = _work.Spec(
            "family = 'butterworth'; band = 'bandpass'; order = 4; cutoff = [0.5, 10]; sample_rate = 100; "
                + "[target.host]; [target.vhdl]"
        );
        double[] impulse = [1, .. new double[499]];
        JsonNode theirs = Outside.SciPy(
            "butterworth_sos",
            new
            {
                Order = 4,
                Edges = new[] { 0.5, 10 },
                Band = "bandpass",
                SampleRate = 100,
            }
        )[0];
        Outcome json = _work.Run("design", spec, "--json");
        JsonNode[] responses = Outside.SciPy(
            "sos_filter",
            new { Sos = theirs, Samples = impulse },
            new { Sos = json.Json["digital"]["sos"], Samples = impulse }
        );

        Assert.All(responses[0].Numbers().Zip(responses[1].Numbers()), pair =>
            Assert.Equal(pair.First, pair.Second, 1e-12)
        );
        Assert.All(responses[0].Numbers().Zip(_work.Run("response", spec, "--impulse", "500").Rows), pair =>
            Assert.Equal(pair.First, pair.Second[1], 1e-12)
        );

        _work.Run("build", spec, "-o", _work.Out).Succeeded();
        string[] files = ["out/host/spec.c", "out/vhdl/spec.vhd", "out/report.html", "out/report.json"];
        Assert.All(
            [json.Output, _work.Run("design", spec).Output, .. files.Select(file => File.ReadAllText(_work[file]))],
            text => Assert.Contains("- a1 y[n-1] - a2 y[n-2]", text)
        );
    }

    [Theory, Slow]
    [InlineData("family = 'butterworth'; order = 2; cutoff = 50; sample_rate = 48000", 16, 10)]
    [SweepData("family = 'butterworth'; band = 'highpass'; order = 2; cutoff = 30; sample_rate = 48000", 16, 100)]
    [InlineData("family = 'biquad'; cutoff = 100; q = 1; sample_rate = 44100", 24, 100)]
    public void LowCutoffsKeepEveryGuaranteeAndPassAToneAtTheRightLevel(string keys, int bits, double toneHz)
    {
        string spec = _work.Spec(
            $"{keys}; [target.cortex-m4]; sample_bits = {bits}; [target.vhdl]; sample_bits = {bits}"
        );
        _work.Run("verify", spec, "-o", _work.Out).Succeeded();
        JsonNode report = _work.Report,
            design = report["design"]["digital"];
        int[] input =
        [
            .. Enumerable
                .Range(0, 40000)
                .Select(n =>
                    n < 20000
                        ? (int)Math.ScaleB(double.SinPi(2 * toneHz * n / (double)design["sample_rate"]), bits - 2)
                        : 0
                ),
        ];
        Assert.All(["cortex-m4", "vhdl"], target =>
        {
            JsonNode built = report["targets"][target];
            int[] output = Filter.Load(spec).Simulate(target, input);
            double[][] exact =
            [
                .. Outside
                    .SciPy(
                        "sos_filter",
                        new { Sos = built["sos"], Samples = input },
                        new { Sos = design["sos"], Samples = input }
                    )
                    .Select(Outside.Numbers),
            ];
            double[] errors = [.. output.Zip(exact[0], (real, ideal) => real - ideal)];

            Assert.InRange(20 * Math.Log10(output[10000..20000].Max() / exact[1][10000..20000].Max()), -0.1, 0.1);
            Assert.InRange(Math.Sqrt(errors[..20000].Average(error => error * error)), 0.25, 0.6);
            Assert.InRange(errors.Max(Math.Abs), 0.4, (double)built["error_bound_lsb"]);
            Assert.All(output[^5000..], sample => Assert.Equal(0, sample));
        });
    }

    [Theory]
    [InlineData("host")]
    [InlineData("cortex-m4")]
    [InlineData("vhdl")]
    public void ADcBlockerMakesNoDcOfItsOwn(string target) =>
        Assert.All(["auto", "df1", "df1-ef", "df2t", "delta", "state-variable", "allpass"], structure =>
        {
            var filter = Filter.Parse(
                Spec.Toml(
                    "family = 'butterworth'; band = 'highpass'; order = 1; cutoff = 5; sample_rate = 48000; "
                        + $"[target.{target}]; structure = '{structure}'"
                )
            );
            Assert.All([1, -1, 777, -12345, short.MaxValue, short.MinValue], level =>
            {
                int[] output = filter.Simulate(target, Enumerable.Repeat(level, 48000));
                Assert.InRange((double)output[0] / level, 0.98, 1.02);
                Assert.Equal([0], output[24000..].Distinct());
            });
        });

    [Theory, Slow]
    [InlineData("passband = 0.3; stopband = 0.25")]
    [InlineData("passband = 0.3; order = 15")]
    public void EllipticHighpassReaches150Decibels(string sizing)
    {
        string spec = _work.Spec(
            $"family = 'elliptic'; band = 'highpass'; sample_rate = 2; ripple = 0.5; attenuation = 150; {sizing}"
        );
        JsonNode digital = _work.Run("design", spec, "--json").Json["digital"];
        double[] hertz = [.. Enumerable.Range(0, 10001).Select(i => i / 10000.0)];
        double[] db = Outside
            .SciPy(
                "sos_response",
                new
                {
                    Sos = digital["sos"],
                    Hertz = hertz,
                    SampleRate = 2,
                }
            )[0]["db"]
            .Numbers();

        Assert.Equal(15, (int)digital["order"]);
        Assert.InRange(db[..2501].Max(), -160, -150 + 1e-6);
        Assert.InRange(db[3000..].Min(), -0.5 - 1e-6, 0);
    }

    [Theory]
    [InlineData(30)]
    [InlineData(100)]
    [InlineData(500)]
    public void BesselPolesAreAccurateAtHighOrders(int order)
    {
        Complex[] poles = BesselPoles(order);

        // With unit delay the poles sum to -n(n+1)/2, and their odd power sums from -3 to -(2n-1) vanish.
        double delay = -poles.Sum(pole => (1 / pole).Real);
        Assert.Equal(order, poles.Length);
        Assert.Equal(1, poles.Sum(pole => pole.Real) * delay / (-order * (order + 1) / 2.0), 1e-12);
        Assert.All([3, 5, 7, 21], power =>
            Assert.Equal(
                0,
                poles.Sum(pole => Complex.Pow(pole, -power).Real) / poles.Sum(pole => Math.Pow(pole.Magnitude, -power)),
                1e-12
            )
        );
        Assert.Equal(
            0.5,
            poles.Aggregate(1.0, (power, pole) =>
                power * Math.Pow(pole.Magnitude / (Complex.ImaginaryOne - pole).Magnitude, 2)
            ),
            1e-11
        );
    }

    [Fact, Slow]
    public void BesselPolesOfOrder30AreSciPys()
    {
        Complex[] ours = BesselPoles(30);
        Assert.All(Outside.SciPy("bessel_poles", 30)[0].AsArray(), pole =>
            Assert.InRange(ours.Min(our => (our - ToComplex(pole)).Magnitude), 0, 1e-9)
        );
    }

    [Theory]
    [InlineData("ripple = 3; attenuation = 2", "spec.toml:6: filter.attenuation:", "ripple")]
    [InlineData("ripple = -1; attenuation = 40", "spec.toml:5: filter.ripple:", "minus sign")]
    [InlineData("ripple = 1; attenuation = '-40 dB'", "spec.toml:6: filter.attenuation:", "minus sign")]
    [InlineData("ripple = 0; attenuation = 40", "spec.toml:5: filter.ripple:", "out of range")]
    public void ImpossibleLossesNameTheirKeys(string losses, string place, string remedy) =>
        _work
            .Run("design", _work.Spec($"family = 'elliptic'; passband = 1000; stopband = 2000; {losses}"))
            .Exited(2, place, remedy);

    [Fact]
    public void AnEdgeAtHalfTheSampleRateIsRefused() =>
        _work
            .Run(
                "design",
                _work.Spec(
                    "family = 'butterworth'; band = 'highpass'; order = 2; cutoff = '10 Hz'; sample_rate = '20 Hz'"
                )
            )
            .Exited(2, "spec.toml:5: filter.cutoff:", "under half the sample rate");

    [Fact]
    public void ChebyshevRippleEdgeAndCutoffAreSeparateAndBothShown()
    {
        double ratio = Math.Cosh(Math.Acosh(1 / Math.Sqrt(Math.Pow(10, 0.1) - 1)) / 5);
        JsonNode byEdge = _work
            .Run("design", _work.Spec("family = 'chebyshev1'; order = 5; ripple = 1; passband = 1000"), "--json")
            .Json["analog"];
        Assert.Equal(1000, (double)byEdge["passband_hz"][0], 1e-9);
        Assert.Equal(1000 * ratio, (double)byEdge["cutoff_hz"][0], 1e-9);

        _work
            .Run(
                "build",
                _work.Spec("family = 'chebyshev1'; order = 5; ripple = 1; cutoff = 1000; [target.ngspice]"),
                "-o",
                _work.Out
            )
            .Succeeded();
        string page = File.ReadAllText(_work["out/report.html"]);
        Assert.Contains(Invariant($"Ripple edge</th><td>{1000 / ratio:0.###} Hz (1 dB down)"), page);
        Assert.Contains("Half-power cutoff</th><td>1 kHz (3.0103 dB down)", page);
    }

    [Theory]
    [InlineData("band = 'lowpass'; order = 2; cutoff = 50")]
    [InlineData("band = 'highpass'; order = 2; cutoff = 30")]
    [InlineData("band = 'highpass'; order = 1; cutoff = 5")]
    public void LowCutoffsSettleToTheRightConstant(string keys)
    {
        Filter filter = Filter.Parse(Spec.Toml($"family = 'butterworth'; sample_rate = 48000; {keys}"));
        int settled = Spec.Design($"family = 'butterworth'; {keys}").Band == Band.Lowpass ? 12345 : 0;
        Assert.Equal(settled, filter.Simulate("cortex-m4", Enumerable.Repeat(12345, 48000))[^1]);
    }

    private static Complex ToComplex(JsonNode pair) => new((double)pair[0], (double)pair[1]);

    /// <summary>In units of the cutoff.</summary>
    private Complex[] BesselPoles(int order)
    {
        JsonNode analog = _work
            .Run("design", _work.Spec($"family = 'bessel'; order = {order}; cutoff = 1000"), "--json")
            .Json["analog"];
        return
        [
            .. analog["poles"].AsArray().Select(pole => ToComplex(pole) * (double)analog["scale"] / (Math.Tau * 1000)),
        ];
    }
}
