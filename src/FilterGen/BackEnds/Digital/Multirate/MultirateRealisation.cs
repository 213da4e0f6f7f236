using FilterGen.BackEnds.Common;
using FilterGen.BackEnds.Digital.Checks;
using FilterGen.Design.Multirate;
using FilterGen.Design.Rates;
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

    private MultirateDesign Specified => (MultirateDesign)Job.Design;

    public override ISampleFilter RequireSampleFilter() => new MultirateSamples(datapath);

    public override TargetReport Simulate()
    {
        GuaranteeResults results = RateChecks.Run(datapath);
        var figures = new MultirateFigures(datapath, results.Noise, results.Seen)
        {
            HasOwnDesign = !AreAlike(datapath.Design.Whole, Specified.Whole),
        };
        return new(Target, ReportOn(figures), results.Checks) { Notes = figures.HasOwnDesign ? [PlanNote()] : [] };
    }

    public override Check SameAs(Realisation leader, string leaderName) =>
        RateChecks.SameBits(datapath.Chain, ((MultirateRealisation)leader).Datapath, leaderName);

    /// <summary>The back end's own report, around the figures that all digital targets have.</summary>
    protected abstract MultirateReport ReportOn(MultirateFigures figures);

    /// <summary>A search may design the same plan again, or move a gain from one step to another.</summary>
    private static bool AreAlike(Equivalent a, Equivalent b) =>
        RateText.Describe(a) == RateText.Describe(b)
        && a.ImpulseResponse.Zip(b.ImpulseResponse, (x, y) => Math.Abs(x - y)).Sum()
            <= 1e-12 * a.SumImpulseMagnitudes();

    private string PlanNote()
    {
        string own = RateText.Describe(datapath.Design.Whole);
        string plan =
            own == RateText.Describe(Specified.Whole)
                ? "It takes the design's steps with other coefficients"
                : $"It takes other steps than the design, which suit this target better: {own}";
        string obstacle = datapath.Candidates is [_, { Cost: null } refused, ..]
            ? $" Another plan is out of its reach, since {refused.Loss}."
            : "";
        return $"{plan}.{obstacle} "
            + $"Its delay is {MultirateFigures.DescribeDelay(datapath.Design, datapath.Design.Whole)}, "
            + $"and the design's {MultirateFigures.DescribeDelay(Specified, Specified.Whole)}. "
            + "The fidelity is against its own steps, which report.json gives as its reference.";
    }
}
