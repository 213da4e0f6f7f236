using FilterGen.FixedPoint.Costs;
using FilterGen.FixedPoint.Graph;
using FilterGen.FixedPoint.Proofs;
using FilterGen.FixedPoint.Structures;

namespace FilterGen.FixedPoint.Searching;

/// <summary>A plan's datapath, with a quick proof and its cost.</summary>
internal sealed record BuiltPlan(Plan Plan, ReportedFilter Reported, Datapath Datapath, DatapathProof Proof, Cost Cost)
{
    /// <summary>
    /// Orders datapaths, the best first. Of two with the same cost, the better has the finer output, then the longer
    /// coefficients, then the response nearer the design, then the less noise.
    /// </summary>
    public (double Cost, int StepBits, bool IsShort, double UsableMargin, double NoiseLsb) Rank =>
        (Cost.Total, Plan.StepBits, Plan.HasShortCoefficients, 1 - Plan.GuardBand, Math.Round(Proof.NoiseLsb, 3));

    /// <summary>
    /// The cost of each section. Those of any kernels in front come before them, and the output's after.
    /// </summary>
    public IEnumerable<double> SectionCosts => Cost.Stages.TakeLast(Plan.Sections.Count + 1).SkipLast(1);

    public bool IsBetterThan(BuiltPlan other) => Rank.CompareTo(other.Rank) < 0;
}
