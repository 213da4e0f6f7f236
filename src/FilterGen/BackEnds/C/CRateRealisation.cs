using System.Text.RegularExpressions;
using FilterGen.BackEnds.C.Checks;
using FilterGen.BackEnds.C.Rates;
using FilterGen.BackEnds.C.Views;
using FilterGen.BackEnds.Common;
using FilterGen.BackEnds.Digital.Multirate;
using FilterGen.Emit;
using FilterGen.FixedPoint.Multirate;
using FilterGen.Reports;
using FilterGen.Targets;
using FilterGen.Verification;

namespace FilterGen.BackEnds.C;

/// <summary>A filter with changes of rate as C for one processor.</summary>
internal sealed class CRateRealisation(BuildJob job, CRequest request, MultirateDatapath datapath)
    : MultirateRealisation(job, request.Target, datapath)
{
    private static readonly ImmutableArray<(string Suffix, string Template)> Files =
    [
        (".h", "c/rates/header.sbn"),
        (".c", "c/rates/source.sbn"),
    ];

    // These are the target's own costs, even where its kernels were found for another target.
    private readonly RateCodePlan _plan = RateCodePlan.Of(
        datapath.Chain,
        new(request.EmittedCosts, request.Processor.RamBytes)
    );

    public override ImmutableArray<GeneratedFile> Emit() =>
        Templates.RenderAll(Files, Name, BuildView(request.Channels), Target.TemplateFiles);

    public override TargetReport Simulate()
    {
        TargetReport report = base.Simulate();
        report = report with { Warnings = [.. report.Warnings, .. UnusedTemplates()] };
        return request.Processor.RamBytes is { } ramBytes
            ? new RamBudget(_plan.Memory, request.Channels ?? 1, ramBytes).AddTo(report)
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
        var planner = new RateScript(Datapath, _plan, tools);
        if (planner.LeastBytes(channels: 1) > tools.MemoryBytes)
        {
            return RamBudget.WithoutRoom(tools, planner.LeastBytes(channels: 1), request.Processor.RamBytes);
        }

        Check single = RunHarness(planner.ForOneChannel(recording), channels: null);
        if (request.Channels is not { } count || single.Status != CheckStatus.Passed)
        {
            return single;
        }

        if (planner.LeastBytes(count) > tools.MemoryBytes)
        {
            return FrameCheck.WithoutRoom(single, tools, planner.LeastBytes(count));
        }

        HarnessScript frames = planner.ForFrames(count);
        return FrameCheck.Join(single, RunHarness(frames, count), frames);

        Check RunHarness(HarnessScript script, int? channels)
        {
            string source = Templates.Render("c/rates/harness.sbn", BuildView(channels), Target.TemplateFiles);
            return new RateHarnessCheck(script, _plan, tools).Run(scriptFile =>
                RunTools(run, runner, files, "result.bin", [.. script.SupportFiles(source), ("script.bin", scriptFile)])
            );
        }
    }

    public override Regex TokensOf(string fileName) => CRealisation.Tokens();

    protected override MultirateReport ReportOn(MultirateFigures figures) =>
        new CRateReport(
            Job.Filter,
            figures,
            new(Math.Round(_plan.Price, 1), request.Processor.Costs.Prices.CountsCycles, request.Channels)
        );

    /// <summary>
    /// A template for one rate cannot write these functions, so a user's own must not be dropped unnoticed.
    /// </summary>
    private IEnumerable<string> UnusedTemplates() =>
        from file in Target.Templates
        where Target.TemplateFiles.UserPath(file.Template) is not null
        select $"the template {Target.TemplateFiles.Describe(file.Template)} is not used where the sample "
            + "rate changes. To change these files, override c/rates/header.sbn or c/rates/source.sbn.";

    private RateView BuildView(int? channels) =>
        new(Name, _plan, new HelperLibrary(request.Processor.Intrinsics, Target.TemplateFiles))
        {
            TargetDescription = Target.Description,
            Banner = Commentary.AsBuilt(Name, Job.Filter, Datapath.Design, Datapath.Quantised),
            Guarantees = Commentary.Guarantees(Datapath),
            Channels = channels,
        };
}
