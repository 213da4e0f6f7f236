using FilterGen.Design.Chains;
using FilterGen.FixedPoint.Guarantees;
using FilterGen.FixedPoint.RateKernels;

namespace FilterGen.FixedPoint.Multirate;

/// <summary>One stage of a specification, or some neighbours that share a kernel, with whole coefficients.</summary>
/// <param name="Stages">Each with the design that it follows.</param>
/// <param name="Steps">In the order that a signal passes them.</param>
/// <param name="Judge">Measures how the kernels of those steps keep the stages' own limits.</param>
internal sealed record BuiltStages(
    ImmutableArray<StageDesign> Stages,
    ImmutableArray<RoundedStep> Steps,
    Func<ImmutableArray<RateKernel>, ResponseGuarantee> Judge
)
{
    /// <summary>The other plans that a resampler considered.</summary>
    public ImmutableArray<Candidate> Losers { get; init; } = [];
}
