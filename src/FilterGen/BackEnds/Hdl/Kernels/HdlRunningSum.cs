using FilterGen.BackEnds.Hdl.Nets;
using FilterGen.BackEnds.Hdl.Programs;
using FilterGen.FixedPoint.Graph;
using FilterGen.FixedPoint.Kernels;

namespace FilterGen.BackEnds.Hdl.Kernels;

/// <summary>A running sum, as arithmetic: a long delay and two adders, of which only one is in the loop.</summary>
internal sealed class HdlRunningSum(RunningSumKernel kernel) : HdlKernel
{
    public override string MemoryAdvice => "a shorter moving average";

    public override int LapSamples => kernel.Length;

    public override IEnumerable<string> Comment => [kernel.Caption];

    public override IEnumerable<KernelLowering> Lowerings(LogicOptions options) =>
        [(input, builder, _) => Build(input, builder)];

    public override void AddSums(SumList sums) => sums.AddRunningSum(kernel);

    private Term Build(Term input, LogicBuilder builder)
    {
        string name = kernel.Output.Name;
        ValueRange inputs = kernel.Input.Range;
        Operand newest = builder.ApplySign($"{name}_newest", input);
        Operand due = Ring.BuildUpToLast(builder, name, inputs, newest, kernel.Length);
        Operand oldest = builder.State($"{name}_oldest", inputs, due);
        Term change = builder.Sum($"{name}_change", new(newest), -new Term(oldest), inputs + (inputs * -1));

        Operand previous = builder.State($"{name}_previous", kernel.Output.Range);
        Term total = builder.Sum(name, new(previous), change, kernel.Output.Range);
        previous.Net.A = total.Operand;
        builder.EndBlock($"running_sum{kernel.Suffix}", Comment, [total.Operand.Net]);
        return total;
    }
}
