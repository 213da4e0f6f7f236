using System.Text.RegularExpressions;
using FilterGen.BackEnds.Common;
using FilterGen.BackEnds.Spice.Common;
using FilterGen.Design.Responses;
using FilterGen.Emit;
using FilterGen.Reports;
using FilterGen.Targets;
using FilterGen.Verification;

namespace FilterGen.BackEnds.Spice;

/// <summary>A circuit of any topology, as one SPICE target builds it.</summary>
internal sealed class CircuitRealisation(BuildJob job, SpiceTarget target, ISpiceCircuit circuit)
    : Realisation(job, target)
{
    public override ILinearFilter Linear => circuit.Response;

    public override IDesign Design => circuit.Design;

    public override IInputPort? InputPort => circuit.InputPort;

    public override bool ToolsShowEveryEdit => !Target.Runs.IsEmpty;

    public override ImmutableArray<GeneratedFile> Emit()
    {
        CircuitView view = circuit.MakeView(Name, target.Dialect);
        return Templates.RenderAll(circuit.TemplatesIn(target), Name, view, Target.TemplateFiles);
    }

    public override Regex TokensOf(string fileName) => SpiceTokens.Pattern();

    public override TargetReport Simulate()
    {
        List<string> notes = [.. circuit.ListNotes()];
        if (SpiceNames.Note(Name) is { } renaming)
        {
            notes.Add(renaming);
        }

        ImmutableArray<Check> checks = [.. circuit.MakeChecks().RunBuiltIn()];
        return new TargetReport(Target, circuit.MakeReport(), checks) { Notes = [.. notes] };
    }

    public override Check Verify(
        ToolRun run,
        ToolRunner runner,
        IReadOnlyDictionary<string, byte[]> files,
        Stimulus? recording
    )
    {
        ToolResult result = RunTools(run, runner, files, "result.raw");
        return circuit.MakeChecks().Judge(run, result);
    }
}
