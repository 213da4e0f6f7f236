using FilterGen.BackEnds.Hdl.Nets;
using FilterGen.BackEnds.Hdl.Programs;
using FilterGen.FixedPoint.Kernels;

namespace FilterGen.BackEnds.Hdl.Kernels;

/// <summary>A comb, as arithmetic: its graph is built like any other, but with a long delay.</summary>
internal sealed class HdlComb(CombKernel kernel) : HdlKernel
{
    public override string LogicAdvice => "a wider bandwidth for the comb";

    public override string MemoryAdvice => "a higher cutoff for the comb";

    public override int LapSamples => kernel.Period;

    public override IEnumerable<string> Comment => kernel.Graph.Datapath.Stages.SelectMany(stage => stage.Comment);

    public override IEnumerable<ConstantProduct> Products => GraphLowering.ProductsOf(kernel.Graph);

    public override IEnumerable<KernelLowering> Lowerings(LogicOptions options) =>
        [
            (input, builder, multiplier) =>
                new GraphLowering(kernel.Graph, builder, multiplier, kernel.Period).Lower(input),
        ];

    public override void AddSums(SumList sums) => sums.AddGraph(kernel.Graph, kernel.Period);
}
