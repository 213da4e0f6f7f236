using FilterGen.BackEnds.C.Expressions;
using FilterGen.BackEnds.C.Kernels;
using FilterGen.FixedPoint.Guarantees;

namespace FilterGen.BackEnds.C.Costs;

/// <summary>The RAM that a filter's C takes, without padding, the places of its rings, or the stack.</summary>
/// <param name="StateBytes">The state of one channel.</param>
/// <param name="TableBytes">The constant tables, which the channels share, and some processors keep in RAM.</param>
internal sealed record MemoryEstimate(long StateBytes, long TableBytes)
{
    public static MemoryEstimate Of(FixedPointFilter filter, ImmutableArray<CKernel> kernels)
    {
        long graphBytes = filter.Datapath.Delays.Sum(delay =>
            CType.ForArithmetic(filter.Proof.Ranges[delay].Bits).Bytes
        );

        // C has no empty structure, so even a plain gain takes a byte.
        long stateBytes = Math.Max(kernels.Sum(kernel => kernel.StateBytes) + graphBytes, 1);
        return new(stateBytes, kernels.Sum(kernel => kernel.TableBytes));
    }

    public long TotalBytes(int channels) => (channels * StateBytes) + TableBytes;
}
