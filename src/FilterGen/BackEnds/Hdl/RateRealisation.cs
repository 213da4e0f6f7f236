using System.Text.RegularExpressions;
using FilterGen.BackEnds.Common;
using FilterGen.BackEnds.Digital.Multirate;
using FilterGen.BackEnds.Hdl.Checks;
using FilterGen.BackEnds.Hdl.Cores;
using FilterGen.BackEnds.Hdl.Rates;
using FilterGen.Emit;
using FilterGen.FixedPoint.Multirate;
using FilterGen.Reports;
using FilterGen.Targets;
using FilterGen.Verification;

namespace FilterGen.BackEnds.Hdl;

/// <summary>A chain with changes of rate as a core for one HDL target: its files, its checks and its report.</summary>
internal sealed class RateRealisation : MultirateRealisation
{
    private readonly HdlRequest _request;
    private readonly RateSources _sources;
    private readonly CoreVerdicts _verdicts;
    private readonly HdlVerifier _verifier;

    /// <exception cref="CannotMeetException">No core keeps up.</exception>
    public RateRealisation(BuildJob job, HdlRequest request, MultirateDatapath datapath)
        : base(job, request.Target, datapath)
    {
        Core = new RateCoreBuilder(datapath.Chain, request.RateGoal).Build();
        Estimate = Core.Estimate();
        _request = request;
        _sources = new(job, request.Target, datapath, Core);
        _verdicts = new(_sources, Estimate);
        _verifier = new(_sources, Estimate, RunTools);
    }

    public RateCore Core { get; }

    public CoreEstimate Estimate { get; }

    public override ImmutableArray<GeneratedFile> Emit() => _sources.WriteDelivered();

    public override TargetReport Simulate()
    {
        string modules = string.Join("; ", Core.Submodules.Select(each => $"{each.Suffix} has {each.Method}"));
        TargetReport report = _verdicts.AddHandshake(base.Simulate(), [$"Of its modules, {modules}."]);
        return report with { Warnings = [.. report.Warnings, .. _sources.WarnOfUnusedTemplates()] };
    }

    public override Check Verify(
        ToolRun run,
        ToolRunner runner,
        IReadOnlyDictionary<string, byte[]> files,
        Stimulus? recording
    ) => _verifier.Verify((HdlRun)run, runner, files, recording);

    public override TargetReport Conclude(TargetReport report, bool isVerified) =>
        _verdicts.Conclude(report, isVerified, new RateFitRemedy(Job, _request, Core).Find);

    public override Regex TokensOf(string fileName) => HdlTokens.Of(fileName);

    protected override MultirateReport ReportOn(MultirateFigures figures) =>
        new RateReport(Job.Filter, figures, Estimate, Target.Name);
}
