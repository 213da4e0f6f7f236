using FilterGen.BackEnds.C.Expressions;
using FilterGen.Emit;
using FilterGen.FixedPoint.Kernels;

namespace FilterGen.BackEnds.C.Kernels;

/// <summary>A shift between two kernels in C.</summary>
internal sealed record CShift(ShiftKernel Kernel, KernelContext Context) : CKernel
{
    public override double Price =>
        Context.Words(CType.ForArithmetic(Kernel.Input.Range.Bits)) * Context.Prices.ShiftBy(Kernel.Bits);

    public override long StateBytes => 0;

    public override CExpression Apply(CExpression input, CWriter writer)
    {
        var shifted = new CExpression(
            CText.Of($"{input.Within(Binding.Atom)} >> {Kernel.Bits}"),
            input.Type,
            Binding.Shift
        );
        return shifted.NarrowedTo(CType.ForArithmetic(Kernel.Output.Range.Bits));
    }

    public override KernelView? BuildView(CWriter writer) => null;
}
