using System.Numerics;
using FilterGen.Circuits.Netlists;
using FilterGen.Design.Fractional;

namespace FilterGen.Tests.Circuits;

/// <summary>Modified nodal analysis gives the closed forms of circuits that are no ladders.</summary>
public class NodalAnalysisTests
{
    private const string Ground = Netlist.Reference;

    private static readonly VoltageSource OneVolt = new("V1", "in", Ground, Volts: 1);

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void ALoadedBridgeHasItsTheveninVoltage(bool branchCurrents)
    {
        var s = new Complex(0, 700);
        PassivePart[] parts =
        [
            new Resistor("R1", "in", "a", 100),
            new Capacitor("C2", "a", Ground, 1e-5),
            new Inductor("L3", "in", "b", 0.2) { SeriesOhms = 15 },
            new Resistor("R4", "b", Ground, 330),
            new Resistor("R5", "a", "b", 470),
        ];
        NodalAnalysis bridge = Analyse([
            OneVolt,
            .. parts.Select(part => part with { HasBranchCurrent = branchCurrents }),
        ]);

        Complex z2 = 1 / (s * 1e-5);
        Complex z3 = (s * 0.2) + 15;
        Complex open = (z2 / (100 + z2)) - (330 / (z3 + 330));
        Complex inner = (100 * z2 / (100 + z2)) + (z3 * 330 / (z3 + 330));
        AssertClose(open * 470 / (inner + 470), bridge.Voltage("a", s) - bridge.Voltage("b", s));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void ALatticeIsAnAllPassWithItsDelay(bool branchCurrents)
    {
        // With L = C = R = 1, the voltage between the outputs is (1 - s) / (1 + s).
        PassivePart[] parts =
        [
            new Inductor("L1", "in", "a", 1),
            new Inductor("L2", Ground, "b", 1),
            new Capacitor("C1", "in", "b", 1),
            new Capacitor("C2", Ground, "a", 1),
            new Resistor("Rl", "a", "b", 1),
        ];
        NodalAnalysis lattice = Analyse([
            OneVolt,
            .. parts.Select(part => part with { HasBranchCurrent = branchCurrents }),
        ]);

        var s = new Complex(0, 0.6);
        (Complex a, Complex slopeOfA) = lattice.VoltageAndDerivative("a", s);
        (Complex b, Complex slopeOfB) = lattice.VoltageAndDerivative("b", s);
        AssertClose((1 - s) / (1 + s), a - b);
        AssertClose(-2 / ((1 + s) * (1 + s)), slopeOfA - slopeOfB);
    }

    [Fact]
    public void IdealSourcesInSeriesHoldTheirNodesWhateverTheLoad()
    {
        // No admittance touches the node between the sources, so its pivot is zero unless rows are exchanged.
        NodalAnalysis stack = Analyse([
            OneVolt,
            new VoltageSource("V2", "out", "in", Volts: 2.5),
            new Resistor("Rl", "out", Ground, 1e-9),
        ]);
        AssertClose(1, stack.Voltage("in", Complex.ImaginaryOne));
        AssertClose(3.5, stack.Voltage("out", Complex.ImaginaryOne));
    }

    [Fact]
    public void ACurrentSourceLowersOneNodeAndRaisesTheOther()
    {
        NodalAnalysis pair = Analyse([
            new CurrentSource("I1", "a", "b", Amperes: 2),
            new Resistor("R1", "a", Ground, 3),
            new Resistor("R2", "b", Ground, 5),
        ]);
        AssertClose(-6, pair.Voltage("a", 1));
        AssertClose(10, pair.Voltage("b", 1));
    }

    [Fact]
    public void AControlledSourceNeedsOnlyItsStamp()
    {
        // A Sallen-Key low-pass with equal parts and a gain K is K / (s^2 + (3 - K) s + 1).
        const double K = 1.6;
        NodalAnalysis stage = Analyse([
            OneVolt,
            new Resistor("R1", "in", "a", 1),
            new Resistor("R2", "a", "b", 1),
            new Capacitor("C1", "a", "out", 1),
            new Capacitor("C2", "b", Ground, 1),
            new Amplifier("E1", "b", "out", K),
        ]);

        var s = new Complex(0, 0.9);
        Complex denominator = (s * s) + ((3 - K) * s) + 1;
        (Complex voltage, Complex derivative) = stage.VoltageAndDerivative("out", s);
        AssertClose(K / denominator, voltage);
        AssertClose(-K * ((2 * s) + 3 - K) / (denominator * denominator), derivative);
    }

    [Theory]
    [InlineData(10)]
    [InlineData(100)]
    [InlineData(1e5)] // a loss of some 700 dB
    public void ALineFollowsTheTelegraphersEquations(double metres)
    {
        var perMetre = new LineTotals(0.17, 525e-9, 0, 52e-12);
        NodalAnalysis line = Analyse([
            OneVolt,
            new TransmissionLine("O1", "in", "out", perMetre, metres),
            new Resistor("Rl", "out", Ground, 75),
        ]);
        Complex Exact(Complex s)
        {
            Complex series = metres * (0.17 + (s * 525e-9));
            Complex g = Complex.Sqrt(series) * Complex.Sqrt(metres * s * 52e-12);
            return 1 / (Complex.Cosh(g) + (series * Complex.Sinh(g) / g / 75));
        }

        var at = new Complex(0, 4e6);
        (Complex voltage, Complex derivative) = line.VoltageAndDerivative("out", at);
        AssertClose(Exact(at), voltage, 1e-10);
        AssertClose(Exact(at + 0.5) - Exact(at - 0.5), derivative, 1e-6);
    }

    [Fact]
    public void ThousandsOfCellsInAnyOrderGiveANarrowBandAndTheClosedForm()
    {
        // Along an open row of N equal RC tees, the gain is 1 / cosh(N g), with sinh(g / 2) = sqrt(s R C) / 2.
        const int Cells = 5000;
        static string Joint(int cell) => cell == 0 ? "in" : Invariant($"n{cell}");
        static Component[] Tee(int cell) =>
            [
                new Resistor(Invariant($"Ra{cell}"), Joint(cell), Invariant($"m{cell}"), 0.5),
                new Capacitor(Invariant($"C{cell}"), Invariant($"m{cell}"), Ground, 1),
                new Resistor(Invariant($"Rb{cell}"), Invariant($"m{cell}"), Joint(cell + 1), 0.5),
            ];

        Component[] components = [OneVolt, .. Enumerable.Range(0, Cells).SelectMany(Tee)];
        new Random(1).Shuffle(components);
        var netlist = new Netlist(components);
        Assert.InRange(Unknowns.Number(netlist).Bandwidth, 1, 2);

        var s = new Complex(0, 1e-6);
        Complex half = Complex.Sqrt(s) / 2;
        Complex g = 2 * Complex.Log(half + Complex.Sqrt(1 + (half * half)));
        AssertClose(1 / Complex.Cosh(Cells * g), new NodalAnalysis(netlist).Voltage(Joint(Cells), s), 1e-8);
    }

    [Fact]
    public void ABranchCurrentKeepsATinyImpedanceFromSwampingItsNodes()
    {
        NodalAnalysis divider = Analyse([
            OneVolt,
            new Resistor("Rs", "in", "a", 30),
            new Inductor("L1", "a", "out", 1e-20) { HasBranchCurrent = true },
            new Resistor("Rl", "out", Ground, 70),
        ]);
        AssertClose(0.7, divider.Voltage("out", Complex.ImaginaryOne));
    }

    private static NodalAnalysis Analyse(Component[] components) => new(new Netlist(components));

    private static void AssertClose(Complex expected, Complex actual, double share = 1e-12) =>
        Assert.InRange((actual - expected).Magnitude, 0, share * expected.Magnitude);

    /// <summary>A voltage-controlled voltage source, whose stamp is not symmetric.</summary>
    private sealed record Amplifier(string Name, string Input, string Output, double Gain) : Component(Name)
    {
        public override ImmutableArray<string> Nodes => [Input, Output];

        public override int BranchCurrents => 1;

        public override void Stamp(IEquations equations, ReadOnlySpan<int> unknowns, Complex s)
        {
            var input = new IndexPair(unknowns[0]);
            var output = new IndexPair(unknowns[1]);
            var current = new IndexPair(unknowns[2]);
            equations.Add(output, current, 1);
            equations.Add(current, output, 1);
            equations.Add(current, input, -Gain);
        }
    }
}
