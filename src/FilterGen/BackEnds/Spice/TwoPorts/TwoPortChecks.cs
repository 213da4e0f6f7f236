using System.Numerics;
using FilterGen.BackEnds.Spice.Common;
using FilterGen.Circuits.Netlists;
using FilterGen.Circuits.TwoPorts;
using FilterGen.Design.Fractional;
using FilterGen.Design.Responses;
using FilterGen.Numerics;
using FilterGen.Targets;
using FilterGen.Verification;

namespace FilterGen.BackEnds.Spice.TwoPorts;

/// <summary>Compares the circuit for a line or a fractional section with its exact response.</summary>
internal sealed class TwoPortChecks(TwoPortBench bench, TwoPortAnalysis analysis) : CircuitChecks
{
    // Two solvers of the same printed values agree closer than this share, even along thousands of cells.
    private const double SolverTolerance = 1e-5;
    private const double SolverFloorVolts = 1e-7;
    private const double MinStepVolts = 1e-3;
    private const int StepSamples = 150;

    // A wrong part or wire shows over a wide band, so few frequencies will do, and a long row of cells stays quick.
    private const int NodalPoints = 8;

    private const string Output = "v(out)";

    // The probes of the open and the shorted copy, as templates/two-port/bench.sbn names them.
    private const string OpenInput = "v(open_in)";
    private const string OpenOutput = "v(open_out)";
    private const string OpenSourceCurrent = "i(vopen)";
    private const string ShortInput = "v(short_in)";
    private const string ShortSourceCurrent = "i(vshort)";
    private const string ShortOutputCurrent = "i(vend)";

    private readonly TwoPortCircuit _circuit = bench.Circuit;
    private readonly TwoPortGoal _goal = bench.Circuit.Goal;

    protected override ImmutableArray<Sweep> Sweeps => bench.Sweeps;

    protected override ImmutableArray<string> Variables =>
        bench.HasProbes
            ? [Output, OpenInput, OpenOutput, OpenSourceCurrent, ShortInput, ShortSourceCurrent, ShortOutputCurrent]
            : [Output];

    protected override string SimulatorName => "the built-in simulator";

    public override IEnumerable<Check> RunBuiltIn() => [CheckDesign(_circuit.ToNetlist())];

    /// <summary>The error was measured on the chain matrix, so it counts only if that is the netlist's.</summary>
    public Check CheckDesign(Netlist netlist)
    {
        if (CompareWithChainMatrix(netlist) is { } fault)
        {
            return Check.That("design", false, fault);
        }

        return Check.Follows("design", "the printed values are", analysis.Error, _goal.Band, _goal.ToleranceDb);
    }

    protected override StepExpectation ExpectedStep()
    {
        bool isCutShort = _circuit.MaxSeconds < _goal.Port.SettlingSeconds;
        return new(bench.StepSeconds, bench.Step(StepSamples), SimulatorName, isCutShort ? MinStepVolts : 0);
    }

    protected override Complex ExpectedOutput(Complex s) => bench.Output(s);

    /// <summary>A resonance that magnifies the voltage magnifies its relative error too.</summary>
    protected override bool Agrees(Complex volts, Complex expected)
    {
        double scale = Math.Max(expected.Magnitude * Math.Max(expected.Magnitude, 1), SolverFloorVolts);
        return (volts - expected).Magnitude <= SolverTolerance * scale;
    }

    protected override Check JudgeResponse(ToolRun run, ImmutableArray<AcTrace> traces)
    {
        IReadOnlyList<(double Hertz, Complex Value)> output = traces[0].Points;
        Complex Measured(int row) => bench.HasProbes ? QuantityFromProbes(traces, row) : output[row].Value;
        Deviation error = Deviation.Worst(
            output.Select((point, row) => _goal.Reference.At(point.Hertz, Measured(row)))
        );
        string subject = Invariant($"{output.Count} frequencies in {run.Description} are");
        return Check.Follows(run.Name, subject, error, _goal.Decades, _goal.ToleranceDb);
    }

    /// <summary>
    /// Runs nodal analysis between two nominal resistors, where the transfer depends on all four entries of the chain
    /// matrix and no resonance is undamped. Says where the two differ; null if they agree.
    /// </summary>
    private string? CompareWithChainMatrix(Netlist netlist)
    {
        const string Source = "source";
        double ohms = _goal.Port.NominalOhms;
        var nodal = new NodalAnalysis(
            netlist.ConnectedTo(
                new VoltageSource("V1", Source, Netlist.Reference, Volts: 1),
                new Resistor("Rs", Source, Netlist.Input, ohms),
                new Resistor("Rl", Netlist.Output, Netlist.Reference, ohms)
            )
        );
        IEnumerable<(double, Complex)> points = FrequencyGrid
            .Spread(_goal.Decades, NodalPoints)
            .Select(hertz => (hertz, nodal.Voltage(Netlist.Output, new Complex(0, Math.Tau * hertz))));

        var terminated = new TwoPortBench(_circuit, new Ends(ohms, ohms), Match: null);
        return FindDisagreement("nodal analysis", new AcTrace(Output, [.. points]), terminated.Output);
    }

    /// <summary>The filter's quantity at one frequency, by the chain matrix that the two copies give.</summary>
    private Complex QuantityFromProbes(ImmutableArray<AcTrace> traces, int row)
    {
        Jet Probe(string variable) => new(traces.First(trace => trace.Variable == variable).Points[row].Value, 0);

        // SPICE counts a source's current as flowing into it.
        var chain = new ChainMatrix(
            A11: Probe(OpenInput) / Probe(OpenOutput),
            A12: Probe(ShortInput) / Probe(ShortOutputCurrent),
            A21: -Probe(OpenSourceCurrent) / Probe(OpenOutput),
            A22: -Probe(ShortSourceCurrent) / Probe(ShortOutputCurrent)
        );
        return chain.WithImages().Of(_goal.Port.Quantity, _goal.Port.Ends).UnscaledValue;
    }
}
