using System.Text;
using FilterGen.Datapaths;
using FilterGen.Datapaths.Costs;
using FilterGen.Datapaths.Hardware;
using FilterGen.Emit;
using FilterGen.Reports;
using FilterGen.Specs;
using FilterGen.Targets;
using FilterGen.Verification;

namespace FilterGen.Building;

internal sealed class HdlRealisation(Specification specification, Target target, ArchitectureChoice choice) : DigitalRealisation(specification, target, choice.Filter)
{
    // Synthesis and routing get the usual time limit for so many LUTs.
    private const double LutsInTimeLimit = 1000;

    private readonly Core _core = choice.Core;

    // What each run that passed has left for later ones.
    private readonly Dictionary<string, ImmutableArray<(string Path, byte[] Contents)>> _kept = [];

    private readonly Dictionary<Bench, StreamBench> _benches = [];

    /// <summary>With same_as, the datapath is the leader's whichever architecture builds it.</summary>
    public static ArchitectureChoice Choose(Specification specification, DigitalRequest request)
    {
        FixedPointFilter? shared = request.SameAs is null ? null : FixedPointFilter.Realise(specification.Filter, request.Options);
        return ArchitectureChoice.Of(
            (HardwareCosts)request.Costs, specification.Filter.SampleRate!.Value, costs => shared ?? FixedPointFilter.Realise(specification.Filter, request.Options with { Costs = costs }));
    }

    public override ImmutableArray<GeneratedFile> Emit() => Emit(BenchOf(Bench.Delivered));

    public override TargetReport Simulate()
    {
        TargetReport report = base.Simulate();
        (string Language, string Unit, string Name)[] names = [("VHDL", "entity", HdlNames.Entity(Name)), ("Verilog", "module", HdlNames.Module(Name))];
        return report with
        {
            Core = _core,
            Checks = report.Checks.Add(BenchOf(Bench.Delivered).Check),
            Notes = [.. report.Notes, .. choice.Notes, .. names.Where(own => own.Name != Name).Select(own => $"{own.Language} reserves the name {Name}, so the {own.Unit} is {own.Name}.")],
        };
    }

    public override Check Verify(ToolRun run, ToolRunner runner, IReadOnlyDictionary<string, byte[]> files, Stimulus? recording)
    {
        if (run.After is { } earlier && !_kept.ContainsKey(earlier))
        {
            return new(run.Name, CheckStatus.NotRun, $"it needs what {earlier} makes, and that did not pass");
        }

        StreamBench? bench = run.Bench == Bench.None ? null : BenchOf(run.Bench, run.Bench == Bench.Fresh ? recording : null);
        Dictionary<string, byte[]> contents = new(files);
        foreach (GeneratedFile fresh in bench is null || run.Bench == Bench.Delivered ? [] : Emit(bench).Where(file => file.Name.StartsWith($"{Name}_tb.", StringComparison.Ordinal)))
        {
            contents[fresh.Name] = Encoding.UTF8.GetBytes(fresh.Text);
        }

        (string, byte[]) pins = ("pins.v", Encoding.UTF8.GetBytes(Templates.Render("verilog/pins.sbn", View(BenchOf(Bench.Delivered)), Target.TemplateFiles)));
        TimeSpan limit = runner.TimeLimit * (bench?.Patience ?? Math.Ceiling(_core.Area.Luts / LutsInTimeLimit));
        ToolResult result = RunTools(run, runner with { TimeLimit = limit }, contents, Synthesis.StatisticsFile, [pins, .. run.After is null ? [] : _kept[run.After]]);
        Check check = bench?.Judge(run, result)
            ?? (run.Cells.IsEmpty ? Routing.Judge(run, result, _core.Costs.ClockHz ?? (_core.Interval * FixedPoint.Design.SampleRate)) : Synthesis.Count(run, result, SourceOf(run)));
        if (check.Status == CheckStatus.Passed)
        {
            _kept[run.Name] = result.Kept;
        }

        return check;
    }

    /// <summary>The generated file that a run's commands name.</summary>
    private string SourceOf(ToolRun run) => Name + (run.Commands.Any(command => command.Any(word => word.Contains("{name}.vhd", StringComparison.Ordinal))) ? ".vhd" : ".v");

    private StreamBench BenchOf(Bench kind, Stimulus? recording = null) => _benches.GetValueOrDefault(kind) ?? (_benches[kind] = new(FixedPoint, _core, kind, recording));

    private HdlView View(StreamBench bench) => new(Name, Specification.Filter, FixedPoint, _core, bench.Vectors);

    private ImmutableArray<GeneratedFile> Emit(StreamBench bench) => Templates.RenderAll(Target.Templates, Name, View(bench), Target.TemplateFiles);
}
