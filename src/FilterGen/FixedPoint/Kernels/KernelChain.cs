using FilterGen.FixedPoint.Graph;
using FilterGen.FixedPoint.Proofs;

namespace FilterGen.FixedPoint.Kernels;

/// <summary>
/// What a digital target builds: kernels in series, from the input sample to the output sample. The last is a graph,
/// which rounds and saturates the output. Its <see cref="GraphInput"/> says what those ahead of it compute, and with
/// what error, so the graph's proof holds for the whole chain.
/// </summary>
/// <param name="Front">The kernels ahead of the graph, in order; often none.</param>
/// <param name="Graph">The last kernel.</param>
internal sealed record KernelChain(ImmutableArray<Kernel> Front, GraphKernel Graph)
{
    public IEnumerable<Kernel> Kernels => Front.Append(Graph);

    /// <summary>The width of the output.</summary>
    public int SampleBits => Graph.Datapath.SampleBits;

    public SampleWidths Widths => Graph.Datapath.Widths;

    /// <inheritdoc cref="Kernel.Delay"/>
    public int Delay => Kernels.Sum(kernel => kernel.Delay);

    /// <inheritdoc cref="Kernel.FillSamples"/>
    public int FillSamples => Kernels.Sum(kernel => kernel.FillSamples);

    /// <inheritdoc cref="Kernel.StateBits"/>
    public int StateBits => Kernels.Sum(kernel => kernel.StateBits);

    /// <inheritdoc cref="Kernel.Operations"/>
    public int Operations => Kernels.Sum(kernel => kernel.Operations);

    /// <inheritdoc cref="Kernel.Values"/>
    public IEnumerable<ProvedValue> Values => Kernels.SelectMany(kernel => kernel.Values);

    /// <summary>The chain of one graph, which reads the input sample.</summary>
    public static KernelChain Of(Datapath datapath, DatapathProof proof) => new([], new GraphKernel(datapath, proof));

    /// <inheritdoc cref="Kernel.Start"/>
    public ChainSimulator Start(bool watchRanges = false) =>
        new([.. Kernels.Select(kernel => kernel.Start(watchRanges))], Graph.Datapath.InputRange);
}
