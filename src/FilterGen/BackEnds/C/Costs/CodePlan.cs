using FilterGen.BackEnds.C.Kernels;
using FilterGen.FixedPoint.Costs;

namespace FilterGen.BackEnds.C.Costs;

/// <summary>The shape of a chain's C, and what that costs. The estimate and the emitted code both follow it.</summary>
/// <param name="Kernels">The kernels ahead of the graph, in order.</param>
/// <param name="Unroll">The samples in a turn of a recursive filter's loop.</param>
/// <param name="GoesBySection">Whether each section takes all of those samples before the next one starts.</param>
/// <param name="Cost">The cost of a sample.</param>
internal sealed record CodePlan(ImmutableArray<CKernel> Kernels, int Unroll, bool GoesBySection, Cost Cost)
{
    /// <summary>The samples in a turn of the loop, whether it is unrolled or a kernel takes blocks.</summary>
    public int SamplesPerTurn => Kernels.Select(kernel => kernel.BlockLength).Append(Unroll).Max();
}
