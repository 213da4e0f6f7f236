using FilterGen.BackEnds.Hdl.Kernels;
using FilterGen.BackEnds.Hdl.Nets;
using FilterGen.FixedPoint.Graph;

namespace FilterGen.BackEnds.Hdl.Cores;

/// <summary>Turns a chain of kernels into logic that takes a sample a clock and gives the same bits.</summary>
internal static class Lowering
{
    /// <summary>Builds the logic in each way that the kernels offer.</summary>
    public static IEnumerable<Logic> LowerEachWay(HdlChain chain, LogicOptions options) =>
        WaysOfFront(chain, options)
            .Select(front => Lower([.. front, GraphOf(chain)], InputRange(chain), AllProducts(chain), options));

    /// <summary>For a price, builds the kernels in front alone. They get all the DSP blocks that they want.</summary>
    public static IEnumerable<Logic> LowerFrontEachWay(HdlChain chain, LogicOptions options) =>
        WaysOfFront(chain, options).Select(front => Lower(front, InputRange(chain), FrontProducts(chain), options));

    /// <summary>For a price, builds the graph alone, with the DSP blocks that it would get in the whole.</summary>
    public static Logic LowerGraph(HdlChain chain, LogicOptions options) =>
        Lower([GraphOf(chain)], chain.Graph.Proof.Ranges[0], AllProducts(chain), options);

    private static ValueRange InputRange(HdlChain chain) => chain.Graph.Datapath.InputRange;

    private static IEnumerable<ConstantProduct> FrontProducts(HdlChain chain) =>
        chain.Front.SelectMany(kernel => kernel.Products);

    private static IEnumerable<ConstantProduct> AllProducts(HdlChain chain) =>
        FrontProducts(chain).Concat(GraphLowering.ProductsOf(chain.Graph));

    private static KernelLowering GraphOf(HdlChain chain) =>
        (input, builder, multiplier) =>
            new GraphLowering(chain.Graph, builder, multiplier, delayLength: 1).Lower(input);

    /// <summary>All kernels take their n-th way together, since every combination would be too many.</summary>
    private static IEnumerable<KernelLowering[]> WaysOfFront(HdlChain chain, LogicOptions options)
    {
        KernelLowering[][] offers = [.. chain.Front.Select(kernel => kernel.Lowerings(options).ToArray())];
        int count = offers.Select(ways => ways.Length).Append(1).Max();
        return Enumerable.Range(0, count).Select(n => offers.Select(ways => ways[n % ways.Length]).ToArray());
    }

    private static Logic Lower(
        KernelLowering[] kernels,
        ValueRange input,
        IEnumerable<ConstantProduct> products,
        LogicOptions options
    )
    {
        var builder = new LogicBuilder(options);
        var multiplier = ConstantMultiplier.Plan(builder, options, products);
        var signal = new Term(builder.Port("sample_q", input));
        foreach (KernelLowering lower in kernels)
        {
            signal = lower(signal, builder, multiplier);
        }

        return builder.Finish();
    }
}
