using System.Text;
using System.Text.RegularExpressions;
using FilterGen.BackEnds.Common;
using FilterGen.BackEnds.Digital;
using FilterGen.BackEnds.Hdl.Checks;
using FilterGen.BackEnds.Hdl.Cores;
using FilterGen.BackEnds.Hdl.Views;
using FilterGen.Emit;
using FilterGen.Reports;
using FilterGen.Targets;
using FilterGen.Verification;

namespace FilterGen.BackEnds.Hdl;

internal sealed partial class HdlRealisation(BuildJob job, HdlRequest request, ArchitectureChoice choice)
    : DigitalRealisation(job, request.Target, choice.Filter)
{
    // Synthesis and routing get the usual time limit for so many LUTs.
    private const double LutsInTimeLimit = 1000;

    private readonly Core _core = choice.Core;

    // What each run that passed has left for later ones.
    private readonly Dictionary<string, ImmutableArray<(string Path, byte[] Contents)>> _kept = [];

    private readonly Dictionary<Bench, StreamBench> _benches = [];

    public Core Core => _core;

    public override Strains Strains => CoreStrain.Of(_core, IsRouted);

    private bool IsRouted => Target.Runs.Cast<HdlRun>().Any(run => run.Routes);

    public override ImmutableArray<GeneratedFile> Emit() => Emit(BenchOf(Bench.Delivered));

    public override TargetReport Simulate()
    {
        TargetReport report = base.Simulate();
        (string Language, string Unit, string Name)[] names =
        [
            ("VHDL", "entity", HdlNames.Entity(Name)),
            ("Verilog", "module", HdlNames.Module(Name)),
        ];
        return report with
        {
            Checks = report.Checks.Add(BenchOf(Bench.Delivered).Check),
            Notes =
            [
                .. report.Notes,
                .. choice.Notes,
                .. names
                    .Where(own => own.Name != Name)
                    .Select(own => $"{own.Language} reserves the name {Name}, so the {own.Unit} is {own.Name}."),
            ],
        };
    }

    public override TargetReport Conclude(TargetReport report, bool isVerified)
    {
        var tools = HdlMeasurements.From(report.Measurements);
        Check? fit = Fit(tools, isVerified);
        Check? timing = !IsRouted && ClockTiming.Matters(_core) ? ClockTiming.NotRun(_core) : null;
        string? tooLarge = fit?.Status == CheckStatus.NotRun ? $"it may not fit the device: {fit.Detail}." : null;
        string? tooSlow = tools.FastestHz is null ? ClockTiming.Warning(_core) : null;
        return report with
        {
            Checks = [.. report.Checks, .. new[] { fit, timing }.OfType<Check>()],
            Warnings = [.. report.Warnings, .. new[] { tooLarge, tooSlow }.OfType<string>()],
        };
    }

    public override Regex TokensOf(string fileName) =>
        fileName.EndsWith(".v", StringComparison.Ordinal) ? VerilogTokens() : VhdlTokens();

    public override Check Verify(
        ToolRun run,
        ToolRunner runner,
        IReadOnlyDictionary<string, byte[]> files,
        Stimulus? recording
    ) => Verify((HdlRun)run, runner, files, recording);

    private Check Verify(HdlRun run, ToolRunner runner, IReadOnlyDictionary<string, byte[]> files, Stimulus? recording)
    {
        if (run.After is { } earlier && !_kept.ContainsKey(earlier))
        {
            return new(run.Name, CheckStatus.NotRun, $"it needs what {earlier} makes, and that did not pass");
        }

        StreamBench? bench =
            run.Bench == Bench.None ? null : BenchOf(run.Bench, run.Bench == Bench.Fresh ? recording : null);
        Dictionary<string, byte[]> contents = new(files);
        foreach (
            GeneratedFile fresh in bench is null || run.Bench == Bench.Delivered
                ? []
                : Emit(bench).Where(file => file.Name.StartsWith($"{Name}_tb.", StringComparison.Ordinal))
        )
        {
            contents[fresh.Name] = Encoding.UTF8.GetBytes(fresh.Text);
        }

        (string, byte[]) pins = (
            "pins.v",
            Encoding.UTF8.GetBytes(
                Templates.Render("verilog/pins.sbn", View(BenchOf(Bench.Delivered)), Target.TemplateFiles)
            )
        );
        TimeSpan limit = runner.TimeLimit * (bench?.Patience ?? Math.Ceiling(_core.Area.Luts / LutsInTimeLimit));
        ToolRunner patient = runner with { TimeLimit = limit };
        (string, byte[])[] support = [pins, .. run.After is null ? [] : _kept[run.After]];
        ToolResult result = RunTools(run, patient, contents, Synthesis.StatisticsFile, support);
        Check check = bench?.Judge(run, result)
            ?? (run.Routes ? Routing.Judge(run, result, _core.NeededHz) : Synthesis.Count(run, result, SourceOf(run)));

        // A target file may inherit these commands and route with other tools, so it must not need theirs.
        ToolRun packing = run with { Commands = run.Pack };
        if (!run.Pack.IsEmpty && packing.Tools.All(tool => runner.Find(tool) is not null))
        {
            ToolResult packed = RunTools(packing, patient, contents, resultFile: null, support);
            if (Routing.LogicCells(packed) is { } cells)
            {
                check = check with { Measurements = check.Measurements.Add(cells) };
            }
        }

        if (check.Status == CheckStatus.Passed)
        {
            _kept[run.Name] = [.. run.Keeps.Select(path => (path, result.Contents(path)))];
        }

        return check;
    }

    protected override DigitalReport ReportOn(DigitalFigures figures) =>
        new HdlReport(Job.Filter, figures, _core, Target.Name);

    private Check? Fit(HdlMeasurements tools, bool isVerified)
    {
        if (_core.Utilisation is not { } estimate)
        {
            return null;
        }

        if (tools.Synthesis is { } synthesis)
        {
            // LUTs and flip-flops that fit apart may still not pack, so on such a device they can only show a failure.
            var measured = new Utilisation(estimate.Device, synthesis.Cells, tools.LogicCells);
            if (!estimate.Device.PacksCells || measured.PackedCells is not null || !measured.Fits)
            {
                return DeviceFit.Measured(measured, Remedy);
            }
        }

        bool wasToBeMeasured = isVerified && Target.Runs.Cast<HdlRun>().Any(run => run.Synthesises);
        return wasToBeMeasured && !estimate.Fits
            ? DeviceFit.Undecided(estimate, "and no tool measured them")
            : EstimatedFit();
    }

    private Check? EstimatedFit() => _core.Utilisation is { } estimate ? DeviceFit.Estimated(estimate, Remedy) : null;

    private string Remedy() => new FitRemedy(Job, request, _core).Find();

    /// <summary>The generated file that a run's commands name.</summary>
    private string SourceOf(ToolRun run) =>
        Name
        + (
            run.Commands.Any(command => command.Any(word => word.Contains("{name}.vhd", StringComparison.Ordinal)))
                ? ".vhd"
                : ".v"
        );

    private StreamBench BenchOf(Bench kind, Stimulus? recording = null) =>
        _benches.GetValueOrDefault(kind) ?? (_benches[kind] = new(FixedPoint, _core, kind, recording));

    private HdlView View(StreamBench bench) => new(Name, Job.Filter, FixedPoint, _core, bench.Vectors);

    private ImmutableArray<GeneratedFile> Emit(StreamBench bench) =>
        Templates.RenderAll(Target.Templates, Name, View(bench), Target.TemplateFiles);

    [GeneratedRegex(@"/\*[\s\S]*?\*/|//.*|`timescale.*|" + SourceComparison.Token)]
    private static partial Regex VerilogTokens();

    [GeneratedRegex(@"--.*|\w+\s*:\s*(?=process\b)|(?<=\bend\s+process\s+)\w+|" + SourceComparison.Token)]
    private static partial Regex VhdlTokens();
}
