using FilterGen.BackEnds.Common;
using FilterGen.BackEnds.Digital.Checks;
using FilterGen.Design.Responses;
using FilterGen.FixedPoint.Multirate;
using FilterGen.Reports;
using FilterGen.Verification;

namespace FilterGen.BackEnds.Digital.Multirate;

/// <summary>What C and HDL targets share where the sample rate changes: the chain of kernels and its checks.</summary>
internal abstract class MultirateRealisation(BuildJob job, Target target, MultirateDatapath datapath)
    : Realisation(job, target)
{
    public override ILinearFilter Linear => datapath.Quantised;

    public override IDesign Design => datapath.Design;

    public MultirateDatapath Datapath => datapath;

    public override ISampleFilter RequireSampleFilter() => new MultirateSamples(datapath);

    public override TargetReport Simulate()
    {
        GuaranteeResults results = RateChecks.Run(datapath);
        return new(Target, ReportOn(new MultirateFigures(datapath)), results.Checks);
    }

    public override Check SameAs(Realisation leader, string leaderName) =>
        RateChecks.SameBits(datapath.Chain, ((MultirateRealisation)leader).Datapath, leaderName);

    /// <summary>The back end's own report, around the figures that all digital targets have.</summary>
    protected abstract MultirateReport ReportOn(MultirateFigures figures);
}
