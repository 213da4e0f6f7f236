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
internal sealed class HdlRealisation : DigitalRealisation
{
    private readonly HdlRequest _request;
    private readonly ArchitectureChoice _choice;
    private readonly HdlSources _sources;
    private readonly CoreVerdicts _verdicts;
    private readonly HdlVerifier _verifier;

    public HdlRealisation(BuildJob job, HdlRequest request, ArchitectureChoice choice)
        : base(job, request.Target, choice.Filter)
    {
        _request = request;
        _choice = choice;
        _sources = new SingleRateSources(job, request.Target, choice);
        _verdicts = new(_sources, choice.Estimate);
        _verifier = new(_sources, choice.Estimate, RunTools);
    }

    public Core Core => _choice.Core;

    public CoreEstimate Estimate => _choice.Estimate;

    public override Strains Strains => CoreStrain.Of(Estimate, _verdicts.IsRouted);

    public override ImmutableArray<GeneratedFile> Emit() => _sources.WriteDelivered();

    public override TargetReport Simulate() => _verdicts.AddHandshake(base.Simulate(), _choice.Notes);

    public override Check Verify(
        ToolRun run,
        ToolRunner runner,
        IReadOnlyDictionary<string, byte[]> files,
        Stimulus? recording
    ) => _verifier.Verify((HdlRun)run, runner, files, recording);

    public override TargetReport Conclude(TargetReport report, bool isVerified) =>
        _verdicts.Conclude(report, isVerified, new FitRemedy(Job, _request, _choice).Find);

    public override Regex TokensOf(string fileName) => HdlTokens.Of(fileName);

    protected override DigitalReport ReportOn(DigitalFigures figures) =>
        new HdlReport(Job.Filter, figures, Estimate, Target.Name);
}
