using FilterGen.Datapaths;
using FilterGen.Emit;
using FilterGen.Reports;
using FilterGen.Specs;
using FilterGen.Targets;
using FilterGen.Verification;

namespace FilterGen.Building;

internal sealed class HdlRealisation(Specification specification, Target target, FixedPointFilter filter) : DigitalRealisation(specification, target, filter)
{
    private StreamBench Bench => field ??= new StreamBench(FixedPoint);

    public override ImmutableArray<GeneratedFile> Emit() => Emit(Bench);

    public override TargetReport Simulate()
    {
        TargetReport report = base.Simulate();
        string entity = VhdlNames.Entity(Name);
        return report with { Checks = report.Checks.Add(Bench.Check), Notes = entity == Name ? report.Notes : [.. report.Notes, $"VHDL reserves the name {Name}, so the entity is {entity}."] };
    }

    public override Check Verify(ToolRun run, ToolRunner runner, IReadOnlyDictionary<string, byte[]> files, Stimulus? recording)
    {
        Check Run(StreamBench bench, IReadOnlyDictionary<string, byte[]> contents) =>
            bench.Judge(run, RunTools(run, runner with { TimeLimit = runner.TimeLimit * bench.Patience }, contents, resultFile: null));

        if (run.Bench == Targets.Bench.Delivered)
        {
            return Run(Bench, files);
        }

        var fresh = new StreamBench(FixedPoint, thorough: true, recording);
        Dictionary<string, byte[]> withFreshBench = Contents(Emit(fresh));
        withFreshBench[$"{Name}.vhd"] = files[$"{Name}.vhd"];
        return Run(fresh, withFreshBench);
    }

    private ImmutableArray<GeneratedFile> Emit(StreamBench bench) => Templates.RenderAll(Target.Templates, Name, new VhdlView(Name, Specification.Filter, FixedPoint, bench.Vectors), Target.TemplateFiles);
}
