using FilterGen.Circuits;
using FilterGen.Design;
using FilterGen.Tests.Support;

namespace FilterGen.Tests.Circuits;

public class LadderTests
{
    private const string OneRadian = "0.15915494309189535";
    private const string EvenChebyshev = "family = 'chebyshev1'; order = 4; passband = 1e6; ripple = 0.5";

    [Theory]
    [InlineData(1)]
    [InlineData(6)]
    [InlineData(41)]
    public void ButterworthValuesMatchTheClosedForm(int order) => Assert.Equal(
        Enumerable.Range(1, order).Select(k => 2 * double.SinPi(((2 * k) - 1) / (2.0 * order))),
        Values($"family = 'butterworth'; order = {order}; cutoff = {OneRadian}"),
        (a, b) => Math.Abs(a - b) < 1e-10);

    [Theory]
    [InlineData(2)]
    [InlineData(7)]
    [InlineData(40)]
    public void ChebyshevValuesMatchTheClosedForm(int order)
    {
        double gamma = Math.Sinh(Math.Asinh(1 / Math.Sqrt(Math.Pow(10, 0.02) - 1)) / order);
        double A(int k) => double.SinPi(((2 * k) - 1) / (2.0 * order));
        List<double> g = [2 * A(1) / gamma];
        for (int k = 2; k <= order; k++)
        {
            g.Add(4 * A(k - 1) * A(k) / (((gamma * gamma) + Math.Pow(double.SinPi((k - 1.0) / order), 2)) * g[^1]));
        }

        Assert.Equal(g, Values($"family = 'chebyshev1'; order = {order}; passband = {OneRadian}; ripple = 0.2"), (a, b) => Math.Abs(a - b) < 1e-9);
    }

    [Fact]
    public void BesselValuesMatchThePublishedPrototype() => Assert.Equal(
        [0.1743, 0.5072, 0.8040, 1.1110, 2.2582],
        Values($"family = 'bessel'; order = 5; cutoff = {OneRadian}").Order(),
        (a, b) => Math.Abs(a - b) < 1e-4);

    [Theory]
    [InlineData(false, 25.20)]
    [InlineData(true, 99.20)]
    public void EvenChebyshevGetsTheLoadItNeeds(bool seriesFirst, double load)
    {
        Placement first = seriesFirst ? Placement.Series : Placement.Shunt;
        Circuit circuit = Circuit.Realise(Spec.Design(EvenChebyshev), new CircuitOptions(First: first));
        Assert.Equal(load, circuit.Netlist.LoadOhms, 0.005);
        Assert.Contains("needs a load", Assert.Single(circuit.Notes));
        Assert.Equal(first, Circuit.Realise(Spec.Design(EvenChebyshev), new CircuitOptions(LoadOhms: load)).Netlist.Ladder.First);
    }

    [Theory]
    [InlineData("family = 'elliptic'; passband = 3400; stopband = 4400; ripple = 0.5; attenuation = 50", 6)]
    [InlineData("family = 'chebyshev1'; passband = 1000; stopband = 3000; ripple = 0.5; attenuation = 40", 4)]
    public void AnEvenLeastOrderWithNoLadderTakesTheNextAndSaysSo(string keys, int least)
    {
        FilterDesign filter = Spec.Design(keys);
        Circuit circuit = Circuit.Realise(filter, new CircuitOptions(50, 50));
        Assert.Equal(least, filter.Analog.Prototype.Characteristic.Order);
        Assert.Equal(least + 1, circuit.Netlist.Ladder.Arms.Length);
        Assert.Contains($"has order {least + 1}", Assert.Single(circuit.Notes));
        Assert.True(filter.Fit(circuit.Design, circuit.Simulator).IsMet);
    }

    [Theory]
    [InlineData(EvenChebyshev, 50, "load", "25.2009 ohm")]
    [InlineData("family = 'butterworth'; order = 3; cutoff = 1", 75, "load", "a load of 50 ohm")]
    [InlineData("family = 'elliptic'; order = 4; passband = 1; ripple = 1; attenuation = 40", 50, "order", "Use order 5")]
    [InlineData("family = 'chebyshev2'; order = 7; stopband = 1; attenuation = 30", 50, "attenuation", "negative part")]
    [InlineData("family = 'butterworth'; order = 101; cutoff = 1", 50, "order", "up to order 100")]
    public void WhatHasNoLadderIsRefusedWithItsReason(string keys, double load, string key, string reason)
    {
        var refusal = Assert.Throws<CannotMeetException>(() => Circuit.Realise(Spec.Design(keys), new CircuitOptions(50, load)));
        Assert.Equal(key, refusal.Key);
        Assert.Contains(reason, refusal.Message);
    }

    [Theory]
    [InlineData("band = 'lowpass'; passband = 1000")]
    [InlineData("band = 'highpass'; passband = 1000")]
    [InlineData("band = 'bandpass'; passband = [1000, 1500]")]
    [InlineData("band = 'bandstop'; passband = [1000, 1500]")]
    public void NodalAnalysisGivesTheDesignsPhaseDelayAndStep(string band)
    {
        Circuit circuit = Circuit.Realise(Spec.Design($"family = 'elliptic'; order = 5; ripple = 0.2; attenuation = 50; {band}"), new CircuitOptions());
        Assert.All([300.0, 990, 1210, 4000], hertz =>
        {
            Assert.Equal(circuit.Design.At(hertz).PhaseDegrees, circuit.Simulator.At(hertz).PhaseDegrees, 1e-6);
            Assert.Equal(1, circuit.Simulator.At(hertz).GroupDelaySeconds / circuit.Design.At(hertz).GroupDelaySeconds, 1e-7);
        });
        Assert.Equal(circuit.Design.TimeResponse(Excitation.Step, 50), circuit.Simulator.TimeResponse(Excitation.Step, 50), (a, b) => Math.Abs(a.Value - b.Value) < 1e-8);
    }

    [Fact]
    public void APapoulisLadderGivesThePolynomialOfTheReport()
    {
        Circuit circuit = Circuit.Realise(Spec.Design("family = 'papoulis'; order = 4; cutoff = 1"), new CircuitOptions());
        Assert.All([0.3, 0.8, 1.4], w => Assert.Equal((6 * Math.Pow(w, 8)) - (8 * Math.Pow(w, 6)) + (3 * Math.Pow(w, 4)), circuit.Simulator.Psi(w), 1e-8));
    }

    [Fact]
    public void EveryPolynomialFamilyHasALadderThatMeetsItsMask() => Generators.PolynomialMasks(narrowest: 1.5).Holds(60, keys =>
    {
        Circuit circuit = Circuit.Realise(Spec.Design(keys.ToString()), new CircuitOptions());
        Assert.All(circuit.Netlist.Elements, element => Assert.True(element.Value > 0));
        Assert.InRange(DenseScan.Margin(keys, circuit.Simulator), 0, 3);
    });

    [Fact]
    public void AZeroTooCloseForAnEndOfTheLadderGoesInItsMiddle()
    {
        Circuit circuit = Circuit.Realise(Spec.Design("family = 'butterworth'; order = 7; cutoff = 1; zeros = [1.2]"), new CircuitOptions());
        Assert.Equal(["C1", "L2", "C3", "L4", "C4", "C5", "L6", "C7"], circuit.Netlist.Elements.Select(element => element.Name));
        Assert.Equal(-10 * Math.Log10(1 + (Math.Pow(1.1, 14) * Math.Pow(0.44 / 0.23, 2))), circuit.Simulator.At(1.1).MagnitudeDb, 1e-7);
    }

    [Fact]
    public void EqualEndsPassOverAnOddOrderThatIsLessSteep()
    {
        FilterDesign filter = Spec.Design("family = 'mfmbo'; flat_at = 0.7; passband = 1; stopband = 1.1; ripple = 1; attenuation = 12");
        Circuit circuit = Circuit.Realise(filter, new CircuitOptions(50, 50));

        // By the report's equation (3.10), the loss at 1.1 is 12.4 dB at order 12, 11.9 at 13 and 14.9 at 15.
        Assert.Equal((12, 15), (filter.Analog.Prototype.Characteristic.Order, circuit.Netlist.Ladder.Arms.Length));
        Assert.True(filter.Fit(circuit.Design, circuit.Simulator).IsMet);
    }

    private static IEnumerable<double> Values(string keys) => Circuit.Realise(Spec.Design(keys), new CircuitOptions(SourceOhms: 1)).Netlist.Elements.Select(element => element.Value);
}
