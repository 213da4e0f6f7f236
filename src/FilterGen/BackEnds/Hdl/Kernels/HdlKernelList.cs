using FilterGen.FixedPoint.Kernels;

namespace FilterGen.BackEnds.Hdl.Kernels;

/// <summary>The one list of the kernels that this back end can build ahead of the graph.</summary>
internal static class HdlKernelList
{
    /// <summary>The delay reads the input port, so its input must be the sample.</summary>
    public static HdlKernel For(Kernel kernel) =>
        kernel switch
        {
            DelayKernel { Input.IsSample: true } delay => new HdlDelayLine(delay),
            ConvolutionKernel convolution => new HdlConvolution(convolution),
            RunningSumKernel sum => new HdlRunningSum(sum),
            CombKernel comb => new HdlComb(comb),
            ShiftKernel shift => new HdlShift(shift),
            _ => throw new NotSupportedException($"The HDL back end has no class for this {kernel.GetType().Name}."),
        };
}
