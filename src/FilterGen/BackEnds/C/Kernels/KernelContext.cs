using FilterGen.BackEnds.C.Prices;

namespace FilterGen.BackEnds.C.Kernels;

/// <summary>What a kernel is planned for.</summary>
/// <param name="Prices">The processor's prices.</param>
/// <param name="Layout">How its C is laid out.</param>
/// <param name="SampleBits">The width of the filter's input and output.</param>
/// <param name="IsOnlyKernel">Whether no other kernel stands ahead of the graph. Only then may it take blocks.</param>
internal sealed record KernelContext(ProcessorPrices Prices, CodeLayout Layout, int SampleBits, bool IsOnlyKernel);
