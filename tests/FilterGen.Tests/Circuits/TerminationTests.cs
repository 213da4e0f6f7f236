using FilterGen.Circuits;
using FilterGen.Circuits.Ladders;
using FilterGen.Design.Iir;
using FilterGen.Design.Requests;
using FilterGen.Tests.Support;

namespace FilterGen.Tests.Circuits;

public class TerminationTests
{
    private const string EvenChebyshev = "family = 'chebyshev1'; order = 4; passband = 1; ripple = 0.5";
    private const string EvenElliptic = "family = 'elliptic'; order = 6; passband = 1; ripple = 0.5; attenuation = 60";
    private const string Butterworth = "family = 'butterworth'; cutoff = 1; order = ";

    [Theory]
    [InlineData("source = 50; load = 200", 0.64)]
    [InlineData("source = 50; load = 5; first = 'series'", 40.0 / 121)]
    [InlineData("source = 0; load = 8", 1)]
    [InlineData("source = 50; load = 'open'", 1)]
    public void TheEndsOnlyScaleTheResponse(string ends, double power)
    {
        LadderCircuit circuit = Spec.Circuit(Butterworth + 5, ends);
        Assert.All(Prototype.Frequencies, w =>
            Assert.Equal(10 * Math.Log10(power / (1 + Math.Pow(w, 10))), circuit.Simulator.At(w).MagnitudeDb, 1e-8)
        );
        Assert.Equal(10 * Math.Log10(power), circuit.OffsetDb, 1e-12);
        Assert.Equal(power < 1, circuit.Analysis.Notes.Any(note => note.Contains("flat loss")));
    }

    [Theory]
    [InlineData("source = 50; load = 10", true)]
    [InlineData("source = 50; load = 100", false)]
    [InlineData("source = 50; load = 'open'", false)]
    [InlineData("source = 0", false)]
    public void AnEvenOrderStartsWithTheArmThatItsEndsAllow(string ends, bool shuntFirst)
    {
        Assert.Equal(shuntFirst, Spec.Circuit(Butterworth + 4, ends).Wired.Ladder.First == Placement.Shunt);
        (string allowed, string other) = shuntFirst ? ("shunt", "series") : ("series", "shunt");
        var refusal = Assert.Throws<CannotMeetException>(() =>
            Spec.Circuit(Butterworth + 4, $"{ends}; first = '{other}'")
        );
        Assert.Equal("first", refusal.Key);
        Assert.Contains($"Use first = \"{allowed}\"", refusal.Message);
    }

    [Theory]
    [InlineData("load = 20")]
    [InlineData("load = 25.2")]
    [InlineData("load = 'open'")]
    public void EndsThatAreUnequalEnoughKeepTheTrueChebyshevResponse(string ends)
    {
        LadderCircuit circuit = Spec.Circuit(EvenChebyshev, ends);
        Assert.All(Prototype.Frequencies, w =>
            Assert.Equal(
                Spec.Design(EvenChebyshev).Analog.At(w).MagnitudeDb,
                circuit.Simulator.At(w).MagnitudeDb - circuit.OffsetDb,
                1e-3
            )
        );
        Assert.DoesNotContain(circuit.Analysis.Notes, note => note.Contains("modified"));
    }

    [Theory]
    [InlineData("", 1, 2)]
    [InlineData("load = 50", 0, 2)]
    [InlineData("load = 60", 0, 2)]
    [InlineData("load = 'open'", 1, 2)]
    public void TheModifiedEllipticResponseKeepsItsRipples(string ends, int lossAtDc, int passbandPeaks)
    {
        LadderCircuit circuit = Spec.Circuit(EvenElliptic, ends);
        double Loss(double w) => circuit.OffsetDb - circuit.Simulator.At(w).MagnitudeDb;
        Assert.Contains(circuit.Analysis.Notes, note =>
            note.Contains("modified even-order response") && note.Contains("to infinity")
        );
        Assert.Equal([0.5 * lossAtDc, 0.5], [Loss(0), Loss(1)], (a, b) => Math.Abs(a - b) < 1e-8);
        Assert.Equal(Enumerable.Repeat(0.5, passbandPeaks), Prototype.Peaks(Loss, 0.05, 1), (a, b) =>
            Math.Abs(a - b) < 1e-6
        );
        Assert.Equal([-60, -60], Prototype.Peaks(u => -Loss(1.2 / u), 0.001, 1), (a, b) => Math.Abs(a - b) < 1e-5);
        Assert.Equal(40, Loss(1e4) - Loss(1e3), 1e-3);
    }

    [Fact]
    public void TheModifiedResponseKeepsACutoffAndNamedZeros()
    {
        LadderCircuit circuit = Spec.Circuit(
            "family = 'mal'; order = 6; cutoff = 1; ripple = 0.5; zeros = [2]",
            "load = 50"
        );
        Assert.Equal([0, -3.0103], [circuit.Simulator.At(0).MagnitudeDb, circuit.Simulator.At(1).MagnitudeDb], (a, b) =>
            Math.Abs(a - b) < 1e-6
        );
        Assert.InRange(circuit.Simulator.At(2).MagnitudeDb, double.NegativeInfinity, -200);
    }

    [Theory]
    [InlineData(
        "family = 'chebyshev1'; passband = 1000; stopband = 3300; ripple = 0.5; attenuation = 40",
        4,
        4,
        "modified even-order response, which"
    )]
    [InlineData(
        "family = 'chebyshev1'; passband = 1000; stopband = 2600; ripple = 0.5; attenuation = 39",
        4,
        5,
        "is not steep enough. This ladder has order 5"
    )]
    [InlineData(
        "family = 'chebyshev2'; passband = 1000; stopband = 2000; ripple = 0.1; attenuation = 20",
        4,
        4,
        "modified even-order response, which"
    )]
    [InlineData(
        "family = 'chebyshev2'; passband = 1000; stopband = 1600; ripple = 0.1; attenuation = 34",
        7,
        8,
        "negative part"
    )]
    [InlineData(
        "family = 'mfmbo'; flat_at = 0.7; passband = 1000; stopband = 1100; ripple = 1; attenuation = 12",
        12,
        15,
        "has order 15"
    )] // by equation (3.10), 13 gives 11.9 dB
    public void BetweenEqualEndsAMaskIsStillMetAndTheChoiceIsSaid(string keys, int least, int order, string note)
    {
        PrototypeFilter filter = Spec.Design(keys);
        LadderCircuit circuit = Spec.Circuit(keys, "load = 50");
        Assert.Equal((least, order), (filter.Analog.Prototype.Characteristic.Order, circuit.Wired.Ladder.Arms.Length));
        Assert.Contains(note, circuit.Analysis.Notes[0]);
        var mask = new FilterKeys(
            "",
            "lowpass",
            null,
            [.. filter.Mask.PassEdges],
            [.. filter.Mask.StopEdges],
            null,
            filter.Mask.RippleDb,
            filter.Mask.AttenuationDb
        );
        Assert.InRange(DenseScan.Margin(mask, circuit.Simulator), 0, 1);
    }

    [Theory, Slow]
    [InlineData(
        "family = 'chebyshev1'; order = 4; passband = 1000; stopband = 2600; ripple = 0.5; attenuation = 39",
        "order",
        "not steep enough. The nearest specification that has a ladder has order = 5"
    )]
    [InlineData(
        "family = 'custom'; characteristic = [0.6, -1, 1.4]; passband = 1; ripple = 1",
        "load",
        "ends that are less equal"
    )]
    [InlineData(
        "family = 'butterworth'; order = 4; cutoff = 1; zeros = [1.3, 1.6]",
        "order",
        "at infinity, which a ladder needs. The nearest specification that has a ladder has order = 6"
    )]
    [InlineData(
        "family = 'butterworth'; order = 5; cutoff = 1; zeros = [1.05, 1.1]",
        "zeros",
        "The nearest specification that has a ladder"
    )]
    [InlineData(
        "family = 'chebyshev2'; passband = 1; stopband = 1.1; ripple = 0.1; attenuation = 40",
        "attenuation",
        "family = \"elliptic\""
    )]
    [InlineData("family = 'butterworth'; order = 101; cutoff = 1", "order", "up to order 100")]
    public void WhatHasNoLadderBetweenEqualEndsIsRefusedWithItsReason(string keys, string key, string reason)
    {
        var refusal = Assert.Throws<CannotMeetException>(() => Spec.Circuit(keys, "load = 50"));
        Assert.Equal(key, refusal.Key);
        Assert.Contains(reason, refusal.Message);
    }
}
