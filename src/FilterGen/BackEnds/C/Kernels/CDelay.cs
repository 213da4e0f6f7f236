using FilterGen.BackEnds.C.Expressions;
using FilterGen.FixedPoint.Kernels;

namespace FilterGen.BackEnds.C.Kernels;

/// <summary>A delay line in C: a ring of input samples.</summary>
/// <param name="Length">The delay in samples.</param>
/// <param name="SampleType">The type of each place in the ring.</param>
internal sealed record CDelay(int Length, CType SampleType) : CKernel
{
    /// <summary>The estimate leaves out its load and store, which are the same for every datapath.</summary>
    public override double Price => 0;

    public override long StateBytes => (long)Length * SampleType.Bytes;

    public static CDelay Plan(DelayKernel kernel, KernelContext context) =>
        new(kernel.Delay, CType.ForStorage(context.Chain.Widths.Input));

    public override CExpression Apply(CExpression input, CWriter writer) =>
        new(writer.Call("delay", "state", input.Code), CType.Int32);

    public override KernelView BuildView(CWriter writer) => new DelayView(Length);
}
