using FilterGen.Design.Digital;
using FilterGen.Design.Multirate;
using FilterGen.Design.Rates;
using FilterGen.FixedPoint.Guarantees;
using FilterGen.FixedPoint.RateKernels;

namespace FilterGen.FixedPoint.Multirate;

/// <summary>A design with changes of rate, realised as a chain of kernels that keeps the six guarantees.</summary>
/// <param name="Design">What it follows: the specification's own design, or another on the same limits.</param>
/// <param name="Limits">What it was asked to keep.</param>
/// <param name="Chain">The kernels.</param>
/// <param name="Quantised">Their linear filter.</param>
/// <param name="Response">How that keeps the mask, or how each stage keeps its own limits.</param>
/// <param name="Fidelity">Of that filter, against the design.</param>
/// <param name="Proof">What holds of the output.</param>
internal sealed record MultirateDatapath(
    MultirateDesign Design,
    FixedPointLimits Limits,
    RateChain Chain,
    Equivalent Quantised,
    ResponseGuarantee Response,
    Fidelity Fidelity,
    RateProof Proof
)
{
    /// <summary>The name of this structure in reports.</summary>
    public const string StructureKey = "multirate";

    /// <summary>The plans that the search considered, the winner first. Each one's variation names its steps.</summary>
    public ImmutableArray<Candidate> Candidates { get; init; } = [];

    /// <inheritdoc cref="RateCostModel.Unit"/>
    public required string CostUnit { get; init; }

    /// <summary>
    /// The gain of the worst-case input. Where that is too long to follow, the kernels' own bound it.
    /// </summary>
    public double FindPeakGain() =>
        Quantised.IsCut
            ? Chain.Kernels.Aggregate(1.0, (gain, kernel) => gain * kernel.PeakGain)
            : Quantised.FindWorstCaseGain();
}
