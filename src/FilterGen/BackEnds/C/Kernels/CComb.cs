using FilterGen.BackEnds.C.Expressions;
using FilterGen.FixedPoint.Graph;
using FilterGen.FixedPoint.Kernels;

namespace FilterGen.BackEnds.C.Kernels;

/// <summary>A comb in C: its graph, whose one state is a place in a ring.</summary>
internal sealed record CComb(CombKernel Kernel, KernelContext Context) : CKernel
{
    public override double Price =>
        Context.RingPrice(PlaceType)
        + Stage.Nodes.Sum(new NodePricer(Kernel.Graph, Context.Prices, Context.Layout).Price);

    public override long StateBytes => (long)Kernel.Period * PlaceType.Bytes;

    private Stage Stage => Kernel.Graph.Datapath.Stages.Single();

    private CType PlaceType => CType.ForArithmetic(Kernel.Graph.StateBits);

    /// <summary>The proof may have shown the input to be narrower than the last kernel's word.</summary>
    private CType InputType => CType.ForArithmetic(Kernel.Graph.Proof.Ranges[0].Bits);

    private CType OutputType => CType.ForArithmetic(Kernel.Output.Range.Bits);

    public override CExpression Apply(CExpression input, CWriter writer) =>
        new(writer.Call(Stage.Name, "state", input.NarrowedTo(InputType).Code), OutputType);

    public override KernelView BuildView(CWriter writer)
    {
        var expressions = new GraphExpressions(Kernel.Graph, Context.Prices, writer) { StatePath = "" };
        StageView stage = new StageWriter(Kernel.Graph.Datapath, expressions).Write(Stage);
        return new CombView(Kernel.Period, stage)
        {
            Input = Kernel.Input.Name,
            InputType = InputType.Name,
            Output = Kernel.Output.Name,
            OutputType = OutputType.Name,
            Helpers = [.. stage.Helpers],
        };
    }
}
