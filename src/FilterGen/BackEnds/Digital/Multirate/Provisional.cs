using System.Text.RegularExpressions;
using FilterGen.BackEnds.Common;
using FilterGen.Design.Requests;
using FilterGen.Emit;
using FilterGen.FixedPoint.Costs;
using FilterGen.FixedPoint.Multirate;
using FilterGen.FixedPoint.RateKernels;
using FilterGen.Targets;
using FilterGen.Verification;

namespace FilterGen.BackEnds.Digital.Multirate;

internal sealed record ProvisionalCosts(CostModel Costs) : RateCostModel
{
    public override string Unit => "multiplies";

    public override CostModel AtOneRate(double sampleRate) => Costs;

    public override double Of(RateChain chain) =>
        chain.Kernels.Sum(kernel => (kernel.Multiplies + 4) * kernel.Output.SampleRate)
        / Math.Max(chain.Input.SampleRate, chain.Kernels[^1].Output.SampleRate);
}

internal sealed class ProvisionalRealisation(BuildJob job, Target target, MultirateDatapath datapath)
    : MultirateRealisation(job, target, datapath)
{
    public override ImmutableArray<GeneratedFile> Emit() => [];

    public override Regex TokensOf(string fileName) => throw new NotSupportedException();

    public override Check Verify(
        ToolRun run,
        ToolRunner runner,
        IReadOnlyDictionary<string, byte[]> files,
        Stimulus? recording
    ) => throw new NotSupportedException();

    protected override MultirateReport ReportOn(MultirateFigures figures) => new Report(Job.Filter, figures);

    private sealed class Report(FilterRequest request, MultirateFigures figures) : MultirateReport(request, figures)
    {
        public override string Cost(ImmutableArray<Measurement> measured) => "";
    }
}
