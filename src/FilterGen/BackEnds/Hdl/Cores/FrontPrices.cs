using System.Collections.Concurrent;
using System.Runtime.CompilerServices;
using FilterGen.BackEnds.Hdl.Kernels;
using FilterGen.FixedPoint.Costs;
using FilterGen.FixedPoint.Kernels;

namespace FilterGen.BackEnds.Hdl.Cores;

/// <summary>
/// Prices a pipelined core in two parts. A search tries hundreds of graphs behind one front, and planning the adders of
/// a long convolution takes far longer than building a graph, so the front is built and priced once.
/// </summary>
internal static class FrontPrices
{
    // A kernel belongs to one front, whose prices are dropped with it.
    private static readonly ConditionalWeakTable<Kernel, ConcurrentDictionary<CoreGoal, double>> ByLastKernel = [];

    /// <summary>The price of each stage of the graph, with the front as a part of the overhead.</summary>
    public static Cost PriceWithGraph(KernelChain kernels, CoreGoal goal)
    {
        var chain = HdlChain.Of(kernels);
        double front = ByLastKernel.GetOrCreateValue(kernels.Front[^1]).GetOrAdd(goal, _ => PriceFront(chain, goal));
        Cost graph = new PipelinedCore(chain, goal, Lowering.LowerGraph(chain, goal.LogicOptions)).EstimateCost();
        return graph with { Overhead = graph.Overhead + front };
    }

    private static double PriceFront(HdlChain chain, CoreGoal goal) =>
        Lowering
            .LowerFrontEachWay(chain, goal.LogicOptions)
            .Min(logic => new PipelinedCore(chain, goal, logic).EstimateCost().Stages.Sum());
}
