using System.Globalization;
using System.Text.Json.Nodes;
using FilterGen.Circuits.Ladders;
using FilterGen.Circuits.Netlists;
using FilterGen.Circuits.Parts;
using FilterGen.Tests.Support;

namespace FilterGen.Tests.Circuits;

public class RealPartTests
{
    private const string E24 =
        "1.0 1.1 1.2 1.3 1.5 1.6 1.8 2.0 2.2 2.4 2.7 3.0 3.3 3.6 3.9 4.3 4.7 5.1 5.6 6.2 6.8 7.5 8.2 9.1";
    private const string E12 = "1.0 1.2 1.5 1.8 2.2 2.7 3.3 3.9 4.7 5.6 6.8 8.2";

    [Theory]
    [InlineData("E12", 4.4e-9, 4.7e-9)]
    [InlineData("E24", 9.6e-7, 1e-6)]
    [InlineData("E48", 4.9e-12, 4.87e-12)]
    [InlineData("E96", 5e-3, 4.99e-3)]
    [InlineData("E192", 9.19e-6, 9.2e-6)]
    public void SeriesHaveTheirStandardValues(string series, double value, double nearest) =>
        Assert.Equal(nearest, StandardSeries.Named(series).Nearest(value));

    [Theory, Slow]
    [InlineData("chebyshev1", "lowpass", new[] { 1000.0 }, new[] { 1700.0 }, 0.2, 42, "E24", E24)]
    [InlineData("elliptic", "lowpass", new[] { 3400.0 }, new[] { 4400.0 }, 0.5, 60, "E12", E12)]
    [InlineData("papoulis", "highpass", new[] { 1000.0 }, new[] { 600.0 }, 0.1, 48, "E12", E12)]
    [InlineData("chebyshev1", "bandpass", new[] { 1000.0, 1100 }, new[] { 880.0, 1250 }, 0.5, 30, "E24", E24)]
    [InlineData("butterworth", "bandstop", new[] { 800.0, 1250 }, new[] { 950.0, 1050 }, 1, 30, "E12", E12)]
    public void TheSearchKeepsAMaskThatNearestValuesMiss(
        string family,
        string band,
        double[] pass,
        double[] stop,
        double ripple,
        double attenuation,
        string series,
        string digits
    )
    {
        var keys = new FilterKeys(family, band, null, pass, stop, null, ripple, attenuation);
        LadderCircuit circuit = Spec.Circuit(keys.ToString(), $"source = 600; load = 600; series = '{series}'");
        Assert.InRange(DenseScan.Margin(keys, circuit.Simulator), 0, 1);
        Assert.All(circuit.Wired.Parts, element =>
            Assert.Contains(
                element.Value.ToString("0.0###e0", CultureInfo.InvariantCulture).Split('e')[0],
                digits.Split(' ')
            )
        );

        Ladder rounded = circuit.Exact.Ladder.Substitute(
            (part, _) => part with { Value = circuit.Options.Series.Nearest(part.Value) }
        );
        Assert.True(DenseScan.Margin(keys, WiredLadder.Wire(rounded, Losses.None).Terminated(circuit.Design)) < 0);
    }

    [Fact]
    public void CapacitorsArePairedOnlyWhereOneWillNotDo()
    {
        var keys = new FilterKeys("chebyshev1", "bandpass", 3, [1000, 1040], [920, 1130], null, 0.5, 30);
        LadderCircuit circuit = Spec.Circuit(keys.ToString(), "series = 'E12'");
        Assert.InRange(DenseScan.Margin(keys, circuit.Simulator), 0, 1);
        Assert.Equal(3, circuit.Wired.Parts.Count(element => element.Kind == PartKind.Inductor));

        int[] pairs =
        [
            .. circuit
                .Wired.Parts.Index()
                .Where(element => element.Item.Name is ['C', .., 'a'])
                .Select(element => element.Index),
        ];
        Assert.NotEmpty(pairs);
        Assert.All(pairs, first =>
            Assert.All(
                circuit.Options.Series.Around(circuit.Model.Values[first] + circuit.Model.Values[first + 1]),
                single =>
                {
                    Ladder ladder = circuit.Wired.Ladder.Substitute(
                        (part, i) => i == first || i == first + 1 ? part with { Value = single / 2 } : part
                    );
                    Assert.True(
                        DenseScan.Margin(keys, WiredLadder.Wire(ladder, Losses.None).Terminated(circuit.Design)) < 0.01
                    );
                }
            )
        );

        Assert.Equal(
            5,
            Spec.Circuit(
                "family = 'chebyshev1'; order = 5; passband = 1e6; stopband = 2.5e6; ripple = 0.5; attenuation = 40",
                "series = 'E12'"
            ).Wired.Parts.Length
        );
    }

    [Fact]
    public void ANotchThatMistunedPartsMakeBetweenTheDesignsFrequenciesIsSeen()
    {
        // A series-resonant shunt arm of very high impedance does nothing, but for a null a millionth wide.
        LadderCircuit circuit = Spec.Circuit("family = 'butterworth'; order = 2; cutoff = 1", "");
        var trap = new FilterGen.Circuits.Ladders.Combination(
            InSeries: true,
            new LcPart(PartKind.Inductor, 1e7),
            new LcPart(PartKind.Capacitor, 1 / (1e7 * Math.Pow(Math.Tau * 0.4321, 2)))
        );
        Ladder ladder = circuit.Wired.Ladder with { Arms = circuit.Wired.Ladder.Arms.Add(trap) };
        var model = new ChainModel(ladder, default);
        double Deepest(ImmutableArray<double> grid) =>
            grid.Where(hertz => hertz is > 0 and < 1).Min(hertz => model.Decibels(hertz, model.Values.AsSpan()));
        Assert.InRange(Deepest(circuit.Design.Grid), -3.1, 0);
        Assert.InRange(Deepest(Resonances.Grid(ladder, circuit.Design)), double.NegativeInfinity, -60);
    }

    [Fact]
    public void LossesGiveCohnsMidBandLoss()
    {
        // 4.343 (sum of g) / (fractional bandwidth * Q), where the resonators' Q is 1 / (1/3000 + 1/6000).
        LadderCircuit circuit = Spec.Circuit(
            "family = 'butterworth'; band = 'bandpass'; order = 3; cutoff = [0.95e6, 1.05e6]",
            "inductor_q = 3000; capacitor_q = 6000"
        );
        Assert.Equal(-4.343 * 4 / (0.1 * 2000), circuit.Simulator.At(circuit.Design.ScaleHz).MagnitudeDb, 3e-4);
        Assert.Equal(
            1,
            circuit.Simulator.At(1.04e6).GroupDelaySeconds
                / (
                    (circuit.Simulator.At(1.04e6 - 1).PhaseDegrees - circuit.Simulator.At(1.04e6 + 1).PhaseDegrees)
                    / 720
                ),
            1e-6
        );
    }

    [Fact]
    public void QHoldsAtItsFrequency()
    {
        ReactivePart inductor = Spec.Circuit(
            "family = 'butterworth'; order = 2; cutoff = 1e6",
            "inductor_q = 80; q_frequency = '2.5 MHz'"
        ).Wired.Parts[1];
        Assert.Equal(80, Math.Tau * 2.5e6 * inductor.Value / inductor.SeriesOhms, 1e-8);
    }

    [Fact]
    public void LossesThatBreakTheMaskAreTunedOutOrFailTheCheck()
    {
        var keys = new FilterKeys("chebyshev1", "lowpass", 7, [1000], [1700], null, 0.5, 50);
        LadderCircuit tuned = Spec.Circuit(keys.ToString(), "inductor_q = 200");
        Assert.Contains(tuned.Analysis.Notes, note => note.Contains("retuned"));
        Assert.InRange(DenseScan.Margin(keys, tuned.Simulator), 0, 1);

        using var work = new Workspace();
        work.Run("build", work.Spec($"{keys}; [target.ngspice]; inductor_q = 10"), "-o", work.Out)
            .Exited(1, "parts of higher Q");
        Assert.Equal("failed", (string)work.Check("ngspice", "response")["status"]);
    }

    [Fact, Slow]
    public void InsertionLossIsReportedAndMayBeAllowedFor()
    {
        const string Keys =
            "family = 'butterworth'; band = 'bandpass'; order = 3; passband = [7e6, 7.3e6]; "
            + "stopband = [6e6, 8.6e6]; ripple = 1; attenuation = 35";
        const string Parts = "topology = 'coupled'; inductor_q = 150; inductance = '1.05 uH'; series = 'E24'";
        using var work = new Workspace();
        work.Run("build", work.Spec($"{Keys}; [target.ngspice]; {Parts}"), "-o", work.Out)
            .Exited(1, "set insertion_loss");

        string spec = work.Spec($"{Keys}; [target.ngspice]; {Parts}; insertion_loss = '3 dB'");
        Assert.Matches(
            @"insertion loss [0-9.]+ to [0-9.]+ dB",
            work.Run("verify", spec, "-o", work.Out).Succeeded().Output
        );
        double[] loss =
        [
            .. work.Run(
                    "response",
                    spec,
                    "--target",
                    "ngspice",
                    "--at",
                    string.Join(',', Enumerable.Range(0, 301).Select(i => 7000000 + (1000 * i)))
                )
                .Rows.Select(row => -row[1]),
        ];
        JsonNode ladder = work.Report["targets"]["ngspice"];
        Assert.Equal(
            [loss.Min(), loss.Max() - loss.Min()],
            [(double)ladder["insertion_loss_db"], (double)ladder["passband_variation_db"]],
            (a, b) => Math.Abs(a - b) < 2e-3
        );
        Assert.InRange(loss.Max() - loss.Min(), 0, 1);
        Assert.All(ladder["elements"].AsArray().Where(element => (string)element["kind"] == "inductor"), element =>
            Assert.Equal(1.05e-6, (double)element["value"])
        );
    }

    [Fact, Slow]
    public void StandardValuesDoNotGiveUpTheStopbandForAPassbandThatLossesPutOutOfReach() =>
        Assert.InRange(
            Spec.Circuit(
                    "family = 'chebyshev1'; passband = 1e6; stopband = 1.5e6; ripple = 0.2; attenuation = 50",
                    "inductor_q = 40; series = 'E192'"
                )
                .MeasureFit()
                .AttenuationDb,
            50,
            100
        );

    [Fact]
    public void YieldAndSensitivityMatchAOnePartFilter()
    {
        // The loss is 10 log10(1 + (f/fc)^2), and fc goes as 1/C, so the mask holds for an interval of C.
        LadderCircuit circuit = Spec.Circuit(
            "family = 'butterworth'; order = 1; passband = 1; stopband = 22; ripple = 1; attenuation = 20",
            "part_tolerance = '20%'"
        );
        double cutoff = 1 / (Math.PI * 50 * circuit.Wired.Parts[0].Value);
        (double least, double most) = (Math.Sqrt(99) * cutoff / 22, Math.Sqrt(Math.Pow(10, 0.1) - 1) * cutoff);
        Assert.Equal((most - least) / 0.4, circuit.EstimateYield().Share, 0.015);
        Assert.Equal(
            circuit.EstimateYield(),
            Spec.Circuit(
                    "family = 'butterworth'; order = 1; passband = 1; stopband = 22; ripple = 1; attenuation = 20",
                    "part_tolerance = 0.2"
                )
                .EstimateYield()
        );

        double PerPercent(double hertz) => 0.2 / Math.Log(10) / (1 + Math.Pow(cutoff / hertz, 2));
        Assert.Equal(PerPercent(1), circuit.Analysis.Sensitivities[0].PassbandDb, 1e-7);
        Assert.Equal(PerPercent(22), circuit.Analysis.Sensitivities[0].StopbandDb, 1e-7);
    }

    [Fact, Slow]
    public void WithoutAMaskOnlyAGivenToleranceIsACheck()
    {
        using var work = new Workspace();
        const string Keys =
            "family = 'chebyshev1'; order = 5; passband = 1e6; ripple = 0.5; [target.ngspice]; series = 'E12'";
        Assert.Contains(
            "With E12 values, the passband is within",
            work.Run("build", work.Spec(Keys), "-o", work.Out).Succeeded().Output
        );
        work.Run("build", work.Spec(Keys + "; tolerance = 1e-4"), "-o", work.Out).Exited(1, "set a wider tolerance");
        work.Run(
                "build",
                work.Spec(Keys.Replace("passband = 1e6", "band = 'bandpass'; passband = [7e6, 7.005e6]")),
                "-o",
                work.Out
            )
            .Exited(1, "Use a finer series");

        LadderCircuit circuit = Spec.Circuit(
            "family = 'chebyshev1'; order = 5; passband = 1e6; ripple = 0.5",
            "series = 'E96'; tolerance = 0.02"
        );
        Assert.All(Enumerable.Range(0, 201), i =>
            Assert.Equal(circuit.Design.At(i * 5e3).MagnitudeDb, circuit.Simulator.At(i * 5e3).MagnitudeDb, 0.02)
        );
    }

    [Theory]
    [InlineData("chebyshev1", 4, "")]
    [InlineData("papoulis", 5, "load = 300")]
    [InlineData("chebyshev1", 3, "source = 10000; load = 15")]
    [InlineData("butterworth", 1, "inductance = '470 nH'")]
    public void CoupledResonatorsHaveEqualInductorsAndTheDesignsPassband(string family, int order, string options)
    {
        string keys = Invariant(
            $"family = '{family}'; band = 'bandpass'; order = {order}; passband = [9.9e6, 10.1e6]; ripple = 0.3"
        );
        LadderCircuit circuit = Spec.Circuit(keys, $"topology = 'coupled'; {options}");
        Assert.Equal(
            ((3 * order) + 1, 1.0),
            (circuit.Wired.Parts.Length, circuit.Wired.Ladder.Spread(PartKind.Inductor))
        );
        Assert.All(Enumerable.Range(0, 101).Select(i => 9.9e6 + (2e3 * i)), hertz =>
            Assert.Equal(circuit.Design.At(hertz).MagnitudeDb, circuit.Simulator.At(hertz).MagnitudeDb, 0.03)
        );
        Assert.Equal(circuit.Design.At(10.3e6).MagnitudeDb, circuit.Simulator.At(10.3e6).MagnitudeDb, 2.0);
        Assert.Equal(
            order > 1,
            Spec.Circuit(keys, "").Analysis.Notes.Any(note => note.Contains("topology = \"coupled\""))
        );
    }

    [Theory]
    [InlineData("passband = [1e6, 3e6]", "", "topology", "too wide")]
    // The least inductance is 50 ohm * 0.02 / 1.5963, at 10 MHz.
    [InlineData("passband = [9.9e6, 10.1e6]", "inductance = '1 nH'", "inductance", "between 9.97 nH and")]
    public void CoupledResonatorsHaveTheirLimits(string edges, string options, string key, string remedy)
    {
        var refusal = Assert.Throws<CannotMeetException>(() =>
            Spec.Circuit(
                $"family = 'chebyshev1'; band = 'bandpass'; order = 3; ripple = 0.5; {edges}",
                $"topology = 'coupled'; {options}"
            )
        );
        Assert.Equal(key, refusal.Key);
        Assert.Contains(remedy, refusal.Message);
    }

    [Theory]
    [InlineData("cutoff = '10 MHz'", "")]
    [InlineData("cutoff = '50 GHz'", "C1 = 63.7 fF is hardly made")]
    [InlineData("cutoff = 1", "L2 = 15.9 H is hardly made")]
    [InlineData("band = 'bandpass'; cutoff = ['999 MHz', '1001 MHz']", "L2 = 7.96 uH would be past its self-resonance")]
    public void PartsThatCannotBeBoughtAreNamed(string size, string warning)
    {
        string notes = string.Concat(Spec.Circuit($"family = 'butterworth'; order = 3; {size}", "").Analysis.Notes);
        Assert.True(warning == "" ? notes == "" : notes.Contains(warning), notes);
    }
}
