using FilterGen.BackEnds.Hdl.Kernels;
using FilterGen.BackEnds.Hdl.Nets;

namespace FilterGen.BackEnds.Hdl.Cores;

/// <summary>Turns a chain of kernels into logic that takes a sample a clock and gives the same bits.</summary>
internal static class Lowering
{
    /// <summary>Builds the logic for each combination of the ways that the kernels offer.</summary>
    public static IEnumerable<Logic> LowerEachWay(HdlChain chain, LogicOptions options)
    {
        IEnumerable<ImmutableArray<KernelLowering>> combinations =
        [
            [],
        ];
        foreach (HdlKernel kernel in chain.Front)
        {
            combinations = combinations.SelectMany(earlier => kernel.Lowerings(options).Select(earlier.Add));
        }

        return combinations.Select(front => Lower(chain, front, options));
    }

    private static Logic Lower(HdlChain chain, ImmutableArray<KernelLowering> front, LogicOptions options)
    {
        var builder = new LogicBuilder(options);
        IEnumerable<ConstantProduct> products = chain
            .Front.SelectMany(kernel => kernel.Products)
            .Concat(GraphLowering.ProductsOf(chain.Graph));
        var multiplier = ConstantMultiplier.Plan(builder, options, products);

        var signal = new Term(builder.Port("sample_q", chain.Graph.Datapath.SampleRange));
        foreach (KernelLowering lower in front)
        {
            signal = lower(signal, builder, multiplier);
        }

        new GraphLowering(chain.Graph, builder, multiplier).Lower(signal);
        return builder.Finish();
    }
}
