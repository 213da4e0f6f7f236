using FilterGen.Circuits;
using FilterGen.Design;
using FilterGen.Emit;
using FilterGen.Reports;
using FilterGen.Specs;
using FilterGen.Targets;
using FilterGen.Verification;

namespace FilterGen.Building;

internal sealed class CircuitRealisation(Specification specification, Target target, Circuit circuit) : Realisation(specification, target)
{
    public override ILinearFilter Linear => circuit.Simulator;

    public override IDesign Design => circuit.Design;

    private SpiceView View => new(Name, Specification.Filter, circuit);

    public override ImmutableArray<GeneratedFile> Emit() => Templates.RenderAll(Target, Name, View);

    public override TargetReport Simulate() => new(Target, [.. CircuitTrial.BuiltIn(Specification.Filter, circuit)])
    {
        Circuit = circuit,
        Notes = View.Subcircuit == Name ? circuit.Notes : circuit.Notes.Add($"ngspice reserves the name {Name}, so the subcircuit is {View.Subcircuit}."),
    };

    public override Check Verify(ToolRun run, ToolRunner runner, IReadOnlyDictionary<string, byte[]> files, Stimulus? recording) =>
        CircuitTrial.Judge(run, RunTools(run, runner, files, "result.raw"), circuit, View.Sweeps.Sum(sweep => sweep.Points));
}
