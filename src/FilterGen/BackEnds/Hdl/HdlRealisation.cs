using System.Text.RegularExpressions;
using FilterGen.BackEnds.Common;
using FilterGen.BackEnds.Digital;
using FilterGen.BackEnds.Hdl.Checks;
using FilterGen.BackEnds.Hdl.Cores;
using FilterGen.Emit;
using FilterGen.Reports;
using FilterGen.Targets;
using FilterGen.Verification;

namespace FilterGen.BackEnds.Hdl;

/// <summary>A filter as a core for one HDL target: its files, its checks and its report.</summary>
internal sealed partial class HdlRealisation : DigitalRealisation
{
    private readonly HdlRequest _request;
    private readonly ArchitectureChoice _choice;
    private readonly HdlSources _sources;
    private readonly HdlVerifier _verifier;

    public HdlRealisation(BuildJob job, HdlRequest request, ArchitectureChoice choice)
        : base(job, request.Target, choice.Filter)
    {
        _request = request;
        _choice = choice;
        _sources = new(Name, job.Filter, request.Target, choice);
        _verifier = new(_sources, choice.Estimate, RunTools);
    }

    public Core Core => _choice.Core;

    public CoreEstimate Estimate => _choice.Estimate;

    public override Strains Strains => CoreStrain.Of(Estimate, IsRouted);

    private IEnumerable<HdlRun> Runs => Target.Runs.Cast<HdlRun>();

    private bool IsRouted => Runs.Any(run => run.Routes);

    public override ImmutableArray<GeneratedFile> Emit() => _sources.WriteDelivered();

    public override TargetReport Simulate()
    {
        TargetReport report = base.Simulate();
        return report with
        {
            Checks = report.Checks.Add(_sources.PrepareBench(Bench.Delivered).CheckHandshake()),
            Notes = [.. report.Notes, .. _choice.Notes, .. NotesOnReservedName()],
        };
    }

    public override Check Verify(
        ToolRun run,
        ToolRunner runner,
        IReadOnlyDictionary<string, byte[]> files,
        Stimulus? recording
    ) => _verifier.Verify((HdlRun)run, runner, files, recording);

    public override TargetReport Conclude(TargetReport report, bool isVerified)
    {
        var tools = HdlMeasurements.From(report.Measurements);
        TargetReport withFit = ConcludeFit(report, tools, isVerified);
        return ConcludeTiming(withFit, tools);
    }

    public override Regex TokensOf(string fileName) =>
        fileName.EndsWith(".v", StringComparison.Ordinal) ? VerilogTokens() : VhdlTokens();

    protected override DigitalReport ReportOn(DigitalFigures figures) =>
        new HdlReport(Job.Filter, figures, Estimate, Target.Name);

    [GeneratedRegex(@"/\*[\s\S]*?\*/|//.*|`timescale.*|" + SourceComparison.Token)]
    private static partial Regex VerilogTokens();

    [GeneratedRegex(@"--.*|\w+\s*:\s*(?=process\b)|(?<=\bend\s+process\s+)\w+|" + SourceComparison.Token)]
    private static partial Regex VhdlTokens();

    private IEnumerable<string> NotesOnReservedName()
    {
        if (HdlNames.Entity(Name) != Name)
        {
            yield return $"VHDL reserves the name {Name}, so the entity is {HdlNames.Entity(Name)}.";
        }

        if (HdlNames.Module(Name) != Name)
        {
            yield return $"Verilog reserves the name {Name}, so the module is {HdlNames.Module(Name)}.";
        }
    }

    private TargetReport ConcludeFit(TargetReport report, HdlMeasurements tools, bool isVerified)
    {
        if (Estimate.Utilisation is not { } use)
        {
            return report;
        }

        bool wasToBeMeasured = isVerified && Runs.Any(run => run.Synthesises);
        Check fit = DeviceFit.Judge(use, tools, wasToBeMeasured, new FitRemedy(Job, _request, Estimate).Find);
        string[] warnings = fit.Status == CheckStatus.NotRun ? [$"it may not fit the device: {fit.Detail}."] : [];
        return report with { Checks = report.Checks.Add(fit), Warnings = [.. report.Warnings, .. warnings] };
    }

    private TargetReport ConcludeTiming(TargetReport report, HdlMeasurements tools)
    {
        if (!IsRouted && ClockTiming.Matters(Estimate))
        {
            report = report with { Checks = report.Checks.Add(ClockTiming.NotRun(Estimate)) };
        }

        if (tools.FastestHz is null && ClockTiming.Warning(Estimate) is { } warning)
        {
            report = report with { Warnings = [.. report.Warnings, warning] };
        }

        return report;
    }
}
