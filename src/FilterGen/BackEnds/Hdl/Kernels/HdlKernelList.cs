using FilterGen.FixedPoint.Kernels;

namespace FilterGen.BackEnds.Hdl.Kernels;

/// <summary>The one list of the kernels that this back end can build ahead of the graph.</summary>
internal static class HdlKernelList
{
    public static HdlKernel For(Kernel kernel) =>
        kernel switch
        {
            DelayKernel delay => new HdlDelayLine(delay),
            ConvolutionKernel convolution => new HdlConvolution(convolution),
            _ => throw new NotSupportedException($"The HDL back end has no class for a {kernel.GetType().Name}."),
        };
}
