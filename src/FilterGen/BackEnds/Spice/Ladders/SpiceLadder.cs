using System.Numerics;
using FilterGen.BackEnds.Common;
using FilterGen.BackEnds.Spice.Common;
using FilterGen.Circuits.Ladders;
using FilterGen.Circuits.Parts;
using FilterGen.Design.Responses;

namespace FilterGen.BackEnds.Spice.Ladders;

/// <summary>A ladder as the SPICE targets see it. Each analysis runs once, when it is first needed.</summary>
internal sealed class SpiceLadder(LadderCircuit circuit) : ISpiceCircuit, IInputPort
{
    private LadderAnalysis? _analysis;
    private Yield? _yield;

    public ILinearFilter Response => circuit.Simulator;

    public IDesign Design => circuit.Design;

    public IInputPort InputPort => this;

    public Complex ImpedanceAt(double hertz) => circuit.InputImpedance(hertz);

    public double ReturnLossDbAt(double hertz) => circuit.ReturnLossAt(hertz);

    public ImmutableArray<(string Suffix, string Template)> TemplatesIn(ICircuitTemplates target) => target.Templates;

    public CircuitView MakeView(string name, string? dialect) => LadderView.Make(name, dialect, circuit, Analyse());

    public CircuitChecks MakeChecks() => new LadderChecks(circuit, Analyse(), LadderBench.Plan(circuit));

    public CircuitReport MakeReport()
    {
        _yield ??= circuit.EstimateYield();
        return new LadderReport(circuit, Analyse(), _yield);
    }

    public IEnumerable<string> ListNotes()
    {
        LadderAnalysis analysis = Analyse();
        if (analysis.Fit is not null || circuit.Options is not { Series: { } series, ToleranceDb: null })
        {
            return analysis.Notes;
        }

        string cost = LadderText.CostOfStandardValues(circuit, analysis);
        return analysis.Notes.Add(
            $"With {series.Name} values, {cost}. Give a mask or a tolerance to make that a check."
        );
    }

    private LadderAnalysis Analyse()
    {
        _analysis ??= LadderAnalysis.Run(circuit);
        return _analysis;
    }
}
