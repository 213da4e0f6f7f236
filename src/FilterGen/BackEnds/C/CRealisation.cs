using System.Text.RegularExpressions;
using FilterGen.BackEnds.C.Checks;
using FilterGen.BackEnds.C.Costs;
using FilterGen.BackEnds.C.Views;
using FilterGen.BackEnds.Common;
using FilterGen.BackEnds.Digital;
using FilterGen.Emit;
using FilterGen.FixedPoint.Guarantees;
using FilterGen.Reports;
using FilterGen.Targets;
using FilterGen.Verification;

namespace FilterGen.BackEnds.C;

/// <summary>A filter as C for one processor.</summary>
internal sealed partial class CRealisation(BuildJob job, CRequest request, FixedPointFilter filter)
    : DigitalRealisation(job, request.Target, filter)
{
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
        return request.Processor.RamBytes is { } ramBytes
            ? new RamBudget(EstimateMemory(), request.Channels ?? 1, ramBytes).AddTo(report)
            : report;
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
            return RamBudget.WithoutRoom(tools, filterBytes, request.Processor.RamBytes);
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
            string source = Templates.Render(template, BuildView(), Target.TemplateFiles);
            return HarnessCheck.Run(commands, FixedPoint, tools, scriptFile =>
                RunTools(
                    run,
                    runner,
                    files,
                    "result.bin",
                    [.. commands.SupportFiles(source), ("script.bin", scriptFile)]
                )
            );
        }
    }

    public override Regex TokensOf(string fileName) => Tokens();

    protected override DigitalReport ReportOn(DigitalFigures figures) =>
        new CReport(Job.Filter, figures, new(EstimateCost(), _costs.Prices.CountsCycles, request.Channels));

    private CodePlan PlanCode() => ProcessorPricer.Plan(FixedPoint.Chain, _costs.Prices, _costs.Layout);

    private MemoryEstimate EstimateMemory() => MemoryEstimate.Of(FixedPoint, PlanCode().Kernels);

    private double EstimateCost() => PlanCode().Cost.Total;

    private CView BuildView()
    {
        var library = new HelperLibrary(request.Processor.Intrinsics, Target.TemplateFiles);
        return CViewBuilder.Build(Name, Job.Filter, FixedPoint, _costs, library, Target.Description, request.Channels);
    }

    // A comparison of sources skips comments, and #include and #pragma lines.
    [GeneratedRegex(@"/\*[\s\S]*?\*/|//.*|#[ \t]*(include|pragma).*|" + SourceComparison.Token)]
    public static partial Regex Tokens();
}
