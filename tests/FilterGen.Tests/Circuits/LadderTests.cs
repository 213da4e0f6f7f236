using FilterGen.Circuits;
using FilterGen.Circuits.Ladders;
using FilterGen.Circuits.Netlists;
using FilterGen.Design.Iir;
using FilterGen.Design.Prototypes;
using FilterGen.Design.Requests;
using FilterGen.Design.Responses;
using FilterGen.Numerics;
using FilterGen.Tests.Support;

namespace FilterGen.Tests.Circuits;

public class LadderTests
{
    private const string OneRadian = "0.15915494309189535";

    [Theory]
    [InlineData(1)]
    [InlineData(6)]
    [InlineData(40)]
    public void ButterworthValuesMatchTheClosedForm(int order) =>
        Assert.Equal(
            Enumerable.Range(1, order).Select(k => 2 * double.SinPi(((2 * k) - 1) / (2.0 * order))),
            Values($"family = 'butterworth'; order = {order}; cutoff = {OneRadian}"),
            (a, b) => Math.Abs(a - b) < 1e-10
        );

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

        Assert.Equal(
            g,
            Values($"family = 'chebyshev1'; order = {order}; passband = {OneRadian}; ripple = 0.2"),
            (a, b) => Math.Abs(a - b) < 1e-9
        );
    }

    [Theory]
    [InlineData(1)]
    [InlineData(4)]
    [InlineData(39)]
    public void SinglyTerminatedButterworthValuesMatchTheClosedForm(int order)
    {
        // From the resistor: g_1 = a_1, and g_k g_(k-1) = a_k a_(k-1) / cos^2((k-1) pi / 2n).
        double A(int k) => double.SinPi(((2 * k) - 1) / (2.0 * order));
        List<double> g = [A(1)];
        for (int k = 2; k <= order; k++)
        {
            g.Add(A(k) * A(k - 1) / (Math.Pow(double.CosPi((k - 1) / (2.0 * order)), 2) * g[^1]));
        }

        Assert.Equal(
            g,
            Values($"family = 'butterworth'; order = {order}; cutoff = {OneRadian}", double.PositiveInfinity),
            (a, b) => Math.Abs(a - b) < 1e-9
        );
    }

    [Fact]
    public void TheOrderOfTheZerosIsTheBestOfAll()
    {
        FactoredCharacteristic shape = Spec.Design(
                "family = 'elliptic'; order = 9; passband = 1; ripple = 0.1; attenuation = 70"
            )
            .Analog.Prototype.Characteristic.Factored();
        static double Spread(Ladder ladder) => ladder.Spread(PartKind.Inductor) * ladder.Spread(PartKind.Capacitor);
        var synthesis = new LadderSynthesis(shape, FarEnd.Lower, ladder => ladder, hertz: 1);
        Assert.Equal(EveryLadder(shape).Min(Spread), Spread(synthesis.Find(Effort.LeastSpread)), 1e-6);
    }

    [Theory]
    [InlineData(5)]
    [InlineData(7)]
    [InlineData(9)]
    public void ARefusalForNegativePartsIsTrueAndNamesTheLeastAttenuationWithout(int order)
    {
        PrototypeFilter With(int attenuation) =>
            Spec.Design(
                Invariant($"family = 'chebyshev2'; order = {order}; stopband = 1; attenuation = {attenuation}")
            );
        int least = Enumerable
            .Range(20, 60)
            .First(attenuation => EveryLadder(With(attenuation).Analog.Prototype.Characteristic.Factored()).Any());
        var refusal = Assert.Throws<CannotMeetException>(() => Spec.Circuit(With(20), new CircuitOptions()));
        Assert.Contains("negative part", refusal.Message);
        Assert.Contains($"attenuation = \"{least} dB\", or order = ", refusal.Message);
        Assert.All(Spec.Circuit(With(least), new CircuitOptions()).Wired.Parts, element =>
            Assert.True(element.Value > 0)
        );
    }

    [Fact]
    public void BesselValuesSpreadLessThanThePublishedPrototypes()
    {
        // That has 0.1743, 0.5072, 0.8040, 1.1110 and 2.2582, with every reflection zero in one half plane.
        LadderCircuit circuit = Spec.Circuit(
            Spec.Design("family = 'bessel'; order = 5; cutoff = 1"),
            new CircuitOptions()
        );
        Assert.InRange(
            circuit.Wired.Ladder.Spread(PartKind.Capacitor) * circuit.Wired.Ladder.Spread(PartKind.Inductor),
            1,
            2.2582 / 0.1743 * 1.1110 / 0.5072 / 2
        );
        Prototype.AssertSameLoss(circuit.Design, circuit.Simulator);
    }

    [Theory]
    [InlineData("band = 'lowpass'; passband = 1000")]
    [InlineData("band = 'highpass'; passband = 1000")]
    [InlineData("band = 'bandpass'; passband = [1000, 1500]")]
    [InlineData("band = 'bandstop'; passband = [1000, 1500]")]
    public void NodalAnalysisGivesTheDesignsPhaseDelayAndStep(string band)
    {
        LadderCircuit circuit = Spec.Circuit(
            Spec.Design($"family = 'elliptic'; order = 5; ripple = 0.2; attenuation = 50; {band}"),
            new CircuitOptions()
        );
        Assert.All([300.0, 990, 1210, 4000], hertz =>
        {
            Assert.Equal(circuit.Design.At(hertz).PhaseDegrees, circuit.Simulator.At(hertz).PhaseDegrees, 1e-6);
            Assert.Equal(
                1,
                circuit.Simulator.At(hertz).GroupDelaySeconds / circuit.Design.At(hertz).GroupDelaySeconds,
                1e-7
            );
        });
        Assert.Equal(
            circuit.Design.TimeResponse(Excitation.Step, 50),
            circuit.Simulator.TimeResponse(Excitation.Step, 50),
            (a, b) => Math.Abs(a.Value - b.Value) < 1e-8
        );
    }

    [Fact]
    public void APapoulisLadderGivesThePolynomialOfTheReport()
    {
        LadderCircuit circuit = Spec.Circuit(
            Spec.Design("family = 'papoulis'; order = 4; cutoff = 1"),
            new CircuitOptions()
        );
        Assert.All([0.3, 0.8, 1.4], w =>
            Assert.Equal(
                (6 * Math.Pow(w, 8)) - (8 * Math.Pow(w, 6)) + (3 * Math.Pow(w, 4)),
                circuit.Simulator.Psi(w),
                1e-8
            )
        );
    }

    [Fact, Slow]
    public void EveryPolynomialFamilyHasALadderThatMeetsItsMask() =>
        Generators
            .PolynomialMasks(narrowest: 1.5)
            .Holds(60, keys =>
            {
                LadderCircuit circuit = Spec.Circuit(Spec.Design(keys.ToString()), new CircuitOptions());
                Assert.All(circuit.Wired.Parts, element => Assert.True(element.Value > 0));
                Assert.InRange(DenseScan.Margin(keys, circuit.Simulator), 0, 3);
            });

    [Fact]
    public void AZeroTooCloseForAnEndOfTheLadderGoesInItsMiddle()
    {
        LadderCircuit circuit = Spec.Circuit(
            Spec.Design("family = 'butterworth'; order = 7; cutoff = 1; zeros = [1.2]"),
            new CircuitOptions()
        );
        Assert.InRange(circuit.Wired.Arms.Index().Single(arm => arm.Item.Length == 2).Index, 2, 4);
        Assert.Equal(
            -10 * Math.Log10(1 + (Math.Pow(1.1, 14) * Math.Pow(0.44 / 0.23, 2))),
            circuit.Simulator.At(1.1).MagnitudeDb,
            1e-7
        );
    }

    /// <summary>The ladder of positive parts, if any, for every permutation of the finite zeros.</summary>
    private static IEnumerable<Ladder> EveryLadder(FactoredCharacteristic shape)
    {
        static IEnumerable<ImmutableList<double>> Permutations(ImmutableList<double> zeros) =>
            zeros.IsEmpty
                ?
                [
                    [],
                ]
                : zeros.SelectMany(first => Permutations(zeros.Remove(first)), (first, rest) => rest.Insert(0, first));
        (BigPolynomial e, BigPolynomial f) = (
            shape.Denominator(400),
            shape.Reflection(shape.FindReflectionZeros(), 400)
        );
        return Permutations([.. shape.TransmissionZeros])
            .Select(zeros => new Expansion(0).Expand(new(e + f, (e - f).Truncated(shape.Order - 1)), zeros))
            .Where(found => found is not null)
            .Select(found => new Ladder(Placement.Shunt, [.. found.Arms], 1, 1));
    }

    private static IEnumerable<double> Values(string keys, double? load = null) =>
        Spec.Circuit(Spec.Design(keys), new CircuitOptions(SourceOhms: 1, load))
            .Wired.Parts.Select(element => element.Value);
}
