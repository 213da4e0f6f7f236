using System.Text;
using System.Text.RegularExpressions;
using FilterGen.BackEnds.C.Checks;
using FilterGen.BackEnds.C.Costs;
using FilterGen.BackEnds.C.Views;
using FilterGen.BackEnds.Common;
using FilterGen.BackEnds.Digital;
using FilterGen.Emit;
using FilterGen.FixedPoint.Guarantees;
using FilterGen.IO.Files;
using FilterGen.Reports;
using FilterGen.Targets;
using FilterGen.Verification;

namespace FilterGen.BackEnds.C;

/// <summary>A filter as C for one processor.</summary>
internal sealed partial class CRealisation(BuildJob job, CRequest request, FixedPointFilter filter)
    : DigitalRealisation(job, request.Target, filter)
{
    private static readonly ImmutableArray<string> HarnessHeaders = ["platform.h", "semihosting.h"];

    // These are the target's own costs, even where its datapath was found for another target.
    private readonly ProcessorCosts _costs = request.EmittedCosts;

    public override ImmutableArray<GeneratedFile> Emit()
    {
        CView view = BuildView();
        KernelTemplates.RequireUsed(view, Target);
        FramesTemplates.RequireUsed(view, Target);
        return Templates.RenderAll(Target.Templates, Name, view, Target.TemplateFiles);
    }

    public override TargetReport Simulate()
    {
        TargetReport report = base.Simulate();
        if (request.Processor.RamBytes is not { } ramBytes)
        {
            return report;
        }

        var budget = new RamBudget(EstimateMemory(), request.Channels ?? 1, ramBytes);
        return report with
        {
            Checks = [.. report.Checks, .. budget.Checks()],
            Notes = [.. report.Notes, .. budget.Notes()],
            Warnings = [.. report.Warnings, .. budget.Warnings()],
        };
    }

    public override Check Verify(
        ToolRun run,
        ToolRunner runner,
        IReadOnlyDictionary<string, byte[]> files,
        Stimulus? recording
    )
    {
        var tools = (CRun)run;
        long filterBytes = EstimateMemory().TotalBytes(channels: 1);
        long maxBlock =
            (tools.MemoryBytes - filterBytes) / HarnessScript.BlockBytesPerSample(FixedPoint.Chain.Widths)
            ?? int.MaxValue;
        if (maxBlock < 1)
        {
            string detail = Invariant(
                $"the filter takes about {filterBytes} bytes of RAM, and the harness leaves it {tools.MemoryBytes}"
            );
            CheckStatus status = filterBytes > request.Processor.RamBytes ? CheckStatus.Failed : CheckStatus.NotRun;
            return new(run.Name, status, $"{detail}. {RamBudget.ShorterFilter}");
        }

        var script = HarnessScript.Plan(FixedPoint, EstimateCost(), tools.ScriptBytes, recording, (int)maxBlock);
        Check single = RunHarness("c/harness.sbn", script);
        if (request.Channels is not { } channels || single.Status != CheckStatus.Passed)
        {
            return single;
        }

        // The frames have a harness of their own, so that a user's copy of the other cannot leave them out.
        var planner = new FrameScript(FixedPoint, PlanCode(), channels, tools);
        if (planner.LeastBytes > tools.MemoryBytes)
        {
            return FrameCheck.WithoutRoom(single, tools, planner.LeastBytes);
        }

        HarnessScript frames = planner.Plan(script);
        return FrameCheck.Join(single, RunHarness("c/frames/harness.sbn", frames), frames);

        Check RunHarness(string template, HarnessScript commands)
        {
            (string Path, byte[] Contents)[] harness = HarnessFiles(template, commands);
            return HarnessCheck.Run(commands, FixedPoint, tools, scriptFile =>
                RunTools(run, runner, files, "result.bin", [.. harness, ("script.bin", scriptFile)])
            );
        }
    }

    public override Regex TokensOf(string fileName) => Tokens();

    protected override DigitalReport ReportOn(DigitalFigures figures) =>
        new CReport(Job.Filter, figures, EstimateCost(), _costs.Prices.CountsCycles, request.Channels);

    private CodePlan PlanCode() => ProcessorPricer.Plan(FixedPoint.Chain, _costs.Prices, _costs.Layout);

    private MemoryEstimate EstimateMemory() => MemoryEstimate.Of(FixedPoint, PlanCode().Kernels);

    private double EstimateCost() => PlanCode().Cost.Total;

    private CView BuildView()
    {
        var library = new HelperLibrary(request.Processor.Intrinsics, Target.TemplateFiles);
        return CViewBuilder.Build(Name, Job.Filter, FixedPoint, _costs, library, Target.Description, request.Channels);
    }

    private (string Path, byte[] Contents)[] HarnessFiles(string template, HarnessScript script)
    {
        (string Path, string Text)[] sources =
        [
            ("harness.c", Templates.Render(template, BuildView(), Target.TemplateFiles)),
            ("longest.h", Invariant($"enum {{ LONGEST = {script.LongestBlock} }};\n")),
            .. HarnessHeaders.Select(header => (header, ResourceFolder.Targets.Read(header))),
        ];
        return [.. sources.Select(source => (source.Path, Encoding.UTF8.GetBytes(source.Text)))];
    }

    // A comparison of sources skips comments, and #include and #pragma lines.
    [GeneratedRegex(@"/\*[\s\S]*?\*/|//.*|#[ \t]*(include|pragma).*|" + SourceComparison.Token)]
    private static partial Regex Tokens();
}
