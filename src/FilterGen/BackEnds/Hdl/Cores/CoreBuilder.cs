using FilterGen.BackEnds.Hdl.Kernels;
using FilterGen.FixedPoint.Costs;
using FilterGen.FixedPoint.Kernels;

namespace FilterGen.BackEnds.Hdl.Cores;

/// <summary>Turns a chain of kernels into a core.</summary>
internal static class CoreBuilder
{
    /// <summary>Builds the chain in each way that its architecture allows, and keeps the cheapest.</summary>
    public static (Core Core, Cost Cost) BuildCheapest(KernelChain chain, CoreGoal goal) =>
        BuildEach(HdlChain.Of(chain), goal)
            .Select(core => (Core: core, Cost: core.EstimateCost()))
            .MinBy(priced => priced.Cost.Total);

    private static IEnumerable<Core> BuildEach(HdlChain chain, CoreGoal goal) =>
        goal.IsSerial ? [SerialCore.Build(chain, goal)] : BuildPipelined(chain, goal);

    private static IEnumerable<Core> BuildPipelined(HdlChain chain, CoreGoal goal) =>
        Lowering.LowerEachWay(chain, goal.LogicOptions).Select(logic => new PipelinedCore(chain, goal, logic));
}
