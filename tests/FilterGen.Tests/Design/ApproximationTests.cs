using System.Numerics;
using System.Text.Json.Nodes;
using FilterGen.Tests.Support;

namespace FilterGen.Tests.Design;

/// <summary>What taps and fit make of a filter of no finite order.</summary>
public sealed class ApproximationTests : IDisposable
{
    private const string Operator = "family = 'fractional'; sample_rate = 48000; factors = ";
    private const string Cable = Spec.TwistedPair + "; sample_rate = 20e6; ";

    private readonly Workspace _work = new();

    public void Dispose() => _work.Dispose();

    /// <summary>A rational operator must come out at its own order.</summary>
    [Theory, Slow]
    [InlineData(Operator + "[{ root = 1, power = 0.5 }]", 10, 1e4, 0.1, 5)]
    [InlineData(Operator + "[{ root = 1, power = -0.5 }]", 10, 1e4, 0.1, 5)]
    [InlineData(Operator + "[{ root = 1, power = 0.3 }]", 1, 24_000, 0.001, 13)]
    [InlineData(Operator + "[{ root = 1, power = 2 }]", 20, 200, 0.1, 2)]
    [InlineData(Operator + "[{ root = 1, power = -1 }]", 20, 2e4, 0.1, 1)]
    [InlineData(Operator + "[{ root = 1, power = -2 }]", 100, 1000, 0.1, 2)]
    [InlineData(Operator + "[{ root = [0.9, 0.5], power = -1 }, { root = 1.2, power = -1 }]", 1, 24_000, 0.0001, 3)]
    [InlineData(Operator + "[{ root = 0.9, power = -0.5 }]", 5000, 1e4, 0.1, 5)]
    [InlineData(Operator + "[{ root = 100, power = 0.01 }]", 100, 1000, 0.1, 0)]
    [InlineData(Cable + "length = 1000; source = 100; load = 100", 1e3, 1e6, 0.1, 7)]
    [InlineData(Cable + "length = 100; load = 1000; discretization = 'wave'", 1e3, 2e6, 0.1, 6)]
    [InlineData(Cable + "length = 100; quantity = 'surge-impedance'", 100, 1e7, 0.1, 5)]
    [InlineData(Spec.Section + "; sample_rate = 48000; section = 'tee'; alpha = 0.9; load = 316", 5, 5000, 0.1, 6)]
    public void AFitIsStableAndKeepsItsToleranceBetweenItsOwnPoints(
        string keys,
        double low,
        double high,
        double tolerance,
        int maxOrder
    )
    {
        string spec = _work.Spec(Invariant($"{keys}; fit = [{low}, {high}]; tolerance = {tolerance}"));
        JsonNode digital = _work.Run("design", spec, "--json").Json["digital"];
        double[][] sections = [.. digital["sos"].AsArray().Select(row => row.Numbers())];
        Assert.InRange((int)digital["order"], 0, maxOrder);
        Assert.All(sections, row => Assert.True(Math.Abs(row[5]) < 1 && Math.Abs(row[4]) < 1 + row[5]));

        double[][] exact = _work
            .Run(
                "response",
                spec,
                "--at",
                string.Join(
                    ',',
                    Enumerable
                        .Range(0, 2001)
                        .Select(i => Invariant($"{Math.Min(low * Math.Pow(high / low, i / 2000.0), high):R}"))
                )
            )
            .Rows;
        Complex Fitted(double hertz) =>
            Complex.Exp(new(0, -Math.Tau * hertz / (double)digital["sample_rate"])) is var z
                ? sections.Aggregate(
                    Complex.Pow(z, (int)digital["delay_samples"]) / (double)digital["scale"],
                    (gain, s) => gain * (s[0] + (z * (s[1] + (z * s[2])))) / (s[3] + (z * (s[4] + (z * s[5]))))
                )
                : 0;
        Assert.All(exact, row => Closeness.OfGain(row.Gain(), Fitted(row[0]), tolerance));
        Assert.Equal(
            exact.Max(row => Math.Abs(20 * Math.Log10((Fitted(row[0]) / row.Gain()).Magnitude))),
            (double)digital["fit"]["error_db"],
            tolerance / 50
        );
    }

    [Fact]
    public void ALinesTravelTimeBecomesADelayLineAndCostsNoPoles()
    {
        JsonNode digital = Design(
            Cable + "length = 20000; source = 100; load = 100; discretization = 'wave'; fit = [0, 1e6]",
            "--set",
            "filter.resistance=0.001"
        )["digital"];
        Assert.InRange((int)digital["delay_samples"], 2087, 2089);
        Assert.InRange((int)digital["order"], 0, 3);
    }

    [Fact]
    public void TapsAreTheFirstWeightsAndTheirErrorIsReported()
    {
        JsonNode digital = Design(Spec.HalfDerivative + "; sample_rate = 1000; taps = 5")["digital"];
        Assert.Equal([1, -0.5, -0.125, -0.0625, -0.0390625], digital["taps"].Numbers());

        // The exact gain at DC is 0, and the taps' sum is what is left there. Their peak is about that at half the
        // sample rate.
        Assert.Equal(0, (double)digital["truncation"]["error_at_hz"]);
        Assert.Equal(0.2734375 / 1.41, (double)digital["truncation"]["error"], 0.005);
    }

    [Fact]
    public void AnImpedanceIsScaledSoThatNoInputSaturatesAndTheFactorIsReported()
    {
        string spec = _work.Spec(
            Cable + "length = 100; quantity = 'input-impedance'; load = 200; fit = [0, 2e6]; [target.host]"
        );
        _work.Run("build", spec, "-o", _work.Out).Succeeded();
        double scale = (double)_work.Report["targets"]["host"]["scale"];
        Closeness.OfGain(217 * scale, _work.Run("response", spec, "--target", "host", "--at", "0").Rows[0].Gain(), 0.1);
        Assert.InRange(
            _work.Run("response", spec, "--target", "host", "--impulse", "5000").Rows.Sum(row => Math.Abs(row[1])),
            0.49,
            1
        );
        Assert.Contains(
            Invariant($"a gain of 1 stands for {1 / scale} ohm"),
            File.ReadAllText(_work["out/host/spec.h"])
        );
    }

    [Fact, Slow]
    public void TheGainUnderAnIntegratorsBandDoesNotScaleItsOutputAway()
    {
        string spec = _work.Spec(
            Spec.TwistedPair
                + "; length = 5000; quantity = 'input-impedance'; sample_rate = 48000; fit = [20, 20000]; [target.host]"
        );
        _work.Run("build", spec, "-o", _work.Out).Exited(0, "saturates the output");
        Assert.InRange(_work.Run("response", spec, "--target", "host", "--at", "20").Rows[0][1], -18.2, 0);
    }

    [Theory]
    [InlineData("[{ root = 1.1, power = -0.5 }]", "stable", "stable")]
    [InlineData("[{ root = 0.5, power = 2 }]", "stable", "stable")]
    [InlineData("[{ root = 0.5, power = 0.5 }, { root = 0.5, power = 0.5 }]", "stable", "stable")]
    [InlineData("[{ root = 0.5, power = 0.5 }]; function = 'cosh'", "stable", "stable")]
    [InlineData(
        "[{ root = 1, power = 0.5 }]; taps = 9",
        "marginal",
        "n^-1.5; with taps it becomes a stable FIR filter"
    )]
    [InlineData(
        "[{ root = 1, power = -1 }]; fit = [100, 1000]",
        "marginal",
        "never die away; with fit it becomes a stable filter"
    )]
    [InlineData("[{ root = [0.6, 0.8], power = -0.5 }]", "marginal", "the gain is infinite there")]
    [InlineData("[{ root = 1, power = -1.5 }]", "unstable", "grow as n^0.5")]
    [InlineData("[{ root = 0.8, power = 0.5 }]", "unstable", "grow 1.25 times a sample")]
    [InlineData("[{ root = 2, power = 1 }]; function = 'tan'", "unstable", "at |z| = 0.429")] // 2 - z = pi/2
    public void StabilityIsNamedWithWhatBuildingMakesOfIt(string factors, string stability, string detail)
    {
        Outcome outcome = _work.Run("design", _work.Spec(Operator + factors), "--json");
        Assert.Equal(stability, (string)outcome.Json["stability"]);
        Assert.Contains(detail, (string)outcome.Json["stability_detail"]);
        Assert.Equal(stability != "stable", outcome.Error.Contains(detail));
    }

    [Theory]
    [InlineData(Operator + "[{ root = 1, power = -0.5 }]; fit = [0, 1000]", "filter.fit: at 0 Hz the gain is infinite")]
    [InlineData(
        Operator + "[{ root = 0.9, power = -0.5 }]; fit = [10, 20000]",
        "The filter is unstable, and a stable one"
    )]
    [InlineData(Operator + "[{ root = 0.5, power = -0.5 }]; taps = 4000", "Ask for 1030 or fewer")]
    [InlineData(Cable + "length = 3000; source = 100; load = 100; taps = 16", "the response arrives after 313 samples")]
    [InlineData(Cable + "length = 30; load = 'short'; taps = 16", "the voltage across a short is 0")]
    public void WhatCannotBeApproximatedSaysWhy(string keys, string message) =>
        _work.Run("design", _work.Spec(keys)).Exited(1, message);

    [Fact]
    public void AnExportOfSectionsSaysWhatDelayGoesAheadOfThem()
    {
        string cable = Repository.Example("cable");
        _work.Write(
            "cable.csv",
            _work.Run("export", cable, "--format", "sos-csv").Exited(0, "Put a delay line of 62 samples ahead").Output
        );
        Closeness.OfGain(
            _work.Run("response", cable, "--at", "7e5").Rows[0].Gain(),
            _work
                .Run(
                    "response",
                    _work.Spec("family = 'imported'; file = 'cable.csv'; sample_rate = 40e6"),
                    "--at",
                    "7e5"
                )
                .Rows[0]
                .Gain() * Complex.Exp(new(0, -Math.Tau * 62 * 7e5 / 40e6)),
            0.1
        );
    }

    private JsonNode Design(string keys, params string[] flags) =>
        _work.Run(["design", _work.Spec(keys), "--json", .. flags]).Json;
}
