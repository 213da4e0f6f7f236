using FilterGen.BackEnds.Common;
using FilterGen.BackEnds.Spice.Common;
using FilterGen.Circuits.TwoPorts;
using FilterGen.Design.Fractional;
using FilterGen.Design.Responses;

namespace FilterGen.BackEnds.Spice.TwoPorts;

/// <summary>A two-port as the SPICE targets see it. Each analysis runs once, when it is first needed.</summary>
internal sealed class SpiceTwoPort(IrrationalFilter filter, TwoPortCircuit circuit) : ISpiceCircuit
{
    private TwoPortAnalysis? _analysis;
    private TwoPortBench? _bench;

    public ILinearFilter Response => circuit.Response;

    public IDesign Design => circuit.Goal.Exact;

    public IInputPort? InputPort => null;

    public ImmutableArray<(string Suffix, string Template)> TemplatesIn(ICircuitTemplates target) =>
        target.TwoPortTemplates;

    public CircuitView MakeView(string name, string? dialect) =>
        TwoPortView.Make(name, dialect, filter, PlanBench(), Analyse());

    public CircuitChecks MakeChecks() => new TwoPortChecks(PlanBench(), Analyse());

    public CircuitReport MakeReport() => new TwoPortReport(circuit, Analyse());

    public IEnumerable<string> ListNotes()
    {
        if (filter.Options.Band is null && circuit.Ltra is null)
        {
            string band = ReferenceResponse.Describe(circuit.Goal.Band);
            yield return $"With no fit in [filter], the circuit follows the band {band}.";
        }

        TwoPortBench bench = PlanBench();
        if (bench.HasProbes)
        {
            yield return $"In the benches, V(out) is the transfer with {bench.Ends}. "
                + "The filter's own quantity is checked on an open and a shorted copy of the circuit.";
        }

        if (bench.TimeLimit is { } timeLimit)
        {
            yield return timeLimit;
        }
    }

    private TwoPortAnalysis Analyse()
    {
        _analysis ??= TwoPortAnalysis.Run(circuit);
        return _analysis;
    }

    private TwoPortBench PlanBench()
    {
        _bench ??= TwoPortBench.Plan(circuit);
        return _bench;
    }
}
