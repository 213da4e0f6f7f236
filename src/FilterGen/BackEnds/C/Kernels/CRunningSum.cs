using FilterGen.BackEnds.C.Expressions;
using FilterGen.FixedPoint.Kernels;

namespace FilterGen.BackEnds.C.Kernels;

/// <summary>A running sum in C: a ring of its inputs, and their total.</summary>
internal sealed record CRunningSum(RunningSumKernel Kernel, KernelContext Context) : CKernel
{
    /// <summary>Beside the ring, the total is loaded, changed twice and stored.</summary>
    public override double Price =>
        Context.RingPrice(PlaceType) + (2 * Context.Words(TotalType) * (Context.Prices.Add + Context.Prices.Spill));

    public override long StateBytes => ((long)Kernel.Length * PlaceType.Bytes) + TotalType.Bytes;

    private CType PlaceType => CType.ForStorage(Kernel.Input.Range.Bits);

    private CType TotalType => CType.ForArithmetic(Kernel.Output.Range.Bits);

    public override CExpression Apply(CExpression input, CWriter writer) =>
        new(writer.Call($"running_sum{Kernel.Suffix}", "state", input.Code), TotalType);

    public override KernelView BuildView(CWriter writer) =>
        new RunningSumView(Kernel.Length, Kernel.Suffix, Kernel.Caption)
        {
            InputType = CType.ForArithmetic(Kernel.Input.Range.Bits).Name,
            PlaceType = PlaceType.Name,
            ToPlace = PlaceType.CastFromWord,
            TotalType = TotalType.Name,
        };
}
