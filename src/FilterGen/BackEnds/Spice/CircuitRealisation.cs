using System.Numerics;
using System.Text.RegularExpressions;
using FilterGen.BackEnds.Common;
using FilterGen.BackEnds.Spice.Checks;
using FilterGen.BackEnds.Spice.Views;
using FilterGen.Circuits;
using FilterGen.Design.Iir;
using FilterGen.Design.Responses;
using FilterGen.Emit;
using FilterGen.Reports;
using FilterGen.Targets;
using FilterGen.Verification;

namespace FilterGen.BackEnds.Spice;

internal sealed class CircuitRealisation(BuildJob job, SpiceTarget target, Circuit circuit)
    : Realisation(job, target),
        IInputPort
{
    public override ILinearFilter Linear => circuit.Simulator;

    public override IDesign Design => circuit.Design;

    public Circuit Circuit => circuit;

    public override IInputPort InputPort => this;

    public Complex ImpedanceAt(double hertz) => circuit.InputImpedance(hertz);

    public double ReturnLossDbAt(double hertz) => circuit.ReturnLossAt(hertz);

    private PrototypeFilter Filter => (PrototypeFilter)Job.Filter;

    private SpiceView View => field ??= new(Name, Filter, circuit, target.Dialect);

    private CircuitTrial Trial => new(Filter, circuit);

    public override ImmutableArray<GeneratedFile> Emit() =>
        Templates.RenderAll(Target.Templates, Name, View, Target.TemplateFiles);

    public override bool ToolsShowEveryEdit => !Target.Runs.IsEmpty;

    public override Regex TokensOf(string fileName) => SpiceTokens.Pattern();

    public override TargetReport Simulate()
    {
        string?[] notes =
        [
            circuit is { Fit: null, Options: { Series: { } series, ToleranceDb: null } }
                ? $"With {series.Name} values, {Trial.Rounding()}. Give a mask or a tolerance to make that a check."
                : null,
            SpiceNames.Note(Name),
        ];
        return new(Target, new LadderReport(Filter, circuit), [.. Trial.BuiltIn()])
        {
            Notes = [.. circuit.Notes, .. notes.OfType<string>()],
        };
    }

    public override Check Verify(
        ToolRun run,
        ToolRunner runner,
        IReadOnlyDictionary<string, byte[]> files,
        Stimulus? recording
    )
    {
        ToolResult result = RunTools(run, runner, files, "result.raw");
        return run.Bench == Bench.Step
            ? Trial.JudgeStep(run, result, View.StepSeconds)
            : Trial.JudgeSweep(run, result, View.Sweeps);
    }
}
