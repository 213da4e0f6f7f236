using System.Text.RegularExpressions;
using FilterGen.BackEnds.Common;
using FilterGen.BackEnds.Spice.Checks;
using FilterGen.BackEnds.Spice.Views;
using FilterGen.Circuits.TwoPorts;
using FilterGen.Design.Fractional;
using FilterGen.Design.Responses;
using FilterGen.Emit;
using FilterGen.Reports;
using FilterGen.Targets;
using FilterGen.Verification;

namespace FilterGen.BackEnds.Spice;

internal sealed class TwoPortRealisation(BuildJob job, SpiceTarget target, TwoPortCircuit circuit)
    : Realisation(job, target)
{
    public override ILinearFilter Linear => circuit.Simulator;

    public override IDesign Design => circuit.Goal.Exact;

    private TwoPortBench Bench => field ??= new(circuit);

    private TwoPortView View => field ??= new(Name, Job.Filter, circuit, Bench, target.Dialect);

    private TwoPortTrial Trial => new(circuit, Bench);

    public override ImmutableArray<GeneratedFile> Emit() =>
        Templates.RenderAll(target.TwoPortTemplates, Name, View, Target.TemplateFiles);

    public override bool ToolsShowEveryEdit => !Target.Runs.IsEmpty;

    public override Regex TokensOf(string fileName) => SpiceTokens.Pattern();

    public override TargetReport Simulate()
    {
        string?[] notes =
        [
            Job.Filter is IrrationalFilter { Options.Band: null } && circuit is not LossyLine
                ? $"With no fit in [filter], the circuit follows the band "
                    + $"{ReferenceResponse.Describe(circuit.Goal.Band)}."
                : null,
            Bench.HasProbes
                ? $"In the benches, V(out) is the transfer with {Bench.Ends}. "
                    + "The filter's own quantity is checked on an open and a shorted copy of the circuit."
                : null,
            circuit.TimeLimit,
            SpiceNames.Note(Name),
        ];
        return new(Target, new TwoPortReport(circuit), [Trial.BuiltIn]) { Notes = [.. notes.OfType<string>()] };
    }

    public override Check Verify(
        ToolRun run,
        ToolRunner runner,
        IReadOnlyDictionary<string, byte[]> files,
        Stimulus? recording
    )
    {
        ToolResult result = RunTools(run, runner, files, "result.raw");
        return run.Bench == Targets.Bench.Step
            ? Trial.JudgeStep(run, result)
            : Trial.JudgeSweep(run, result, View.Sweeps);
    }
}
