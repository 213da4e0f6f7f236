using FilterGen.BackEnds.Hdl.Nets;
using FilterGen.BackEnds.Hdl.Programs;
using FilterGen.FixedPoint.Kernels;

namespace FilterGen.BackEnds.Hdl.Kernels;

/// <summary>A shift between two kernels, which is only wiring, and so has no block of its own.</summary>
internal sealed class HdlShift(ShiftKernel kernel) : HdlKernel
{
    public override IEnumerable<KernelLowering> Lowerings(LogicOptions options) =>
        [(input, builder, _) => new(builder.ApplySign($"{kernel.Input.Name}_minus", input).Scaled(-kernel.Bits))];

    public override void AddSums(SumList sums) => sums.AddShift(kernel);
}
