using FilterGen.BackEnds.C.Prices;
using FilterGen.FixedPoint.Kernels;

namespace FilterGen.BackEnds.C.Kernels;

/// <summary>The kinds of kernel that can stand ahead of the graph in C.</summary>
internal static class CKernelList
{
    /// <summary>Plans each kernel ahead of a chain's graph, in order.</summary>
    public static ImmutableArray<CKernel> Plan(KernelChain chain, ProcessorPrices prices, CodeLayout layout)
    {
        var context = new KernelContext(prices, layout, chain);
        return [.. chain.Front.Select(kernel => Plan(kernel, context))];
    }

    private static CKernel Plan(Kernel kernel, KernelContext context) =>
        kernel switch
        {
            DelayKernel { Input.IsSample: true } delay => CDelay.Plan(delay, context),
            ConvolutionKernel convolution => CConvolution.Plan(convolution, context),
            RunningSumKernel sum => new CRunningSum(sum, context),
            CombKernel comb => new CComb(comb, context),
            ShiftKernel shift => new CShift(shift, context),
            _ => throw new NotSupportedException($"The C back end has no code for this {kernel.GetType().Name}."),
        };
}
