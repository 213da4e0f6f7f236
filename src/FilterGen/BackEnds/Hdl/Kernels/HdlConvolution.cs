using FilterGen.BackEnds.Hdl.Nets;
using FilterGen.BackEnds.Hdl.Programs;
using FilterGen.FixedPoint.Kernels;

namespace FilterGen.BackEnds.Hdl.Kernels;

/// <summary>An FIR filter's sum of products, as arithmetic.</summary>
internal sealed class HdlConvolution(ConvolutionKernel kernel) : HdlKernel
{
    public override string LogicAdvice => "fewer taps";

    public override string MemoryAdvice => LogicAdvice;

    public override IEnumerable<string> Comment => [kernel.Caption];

    public override IEnumerable<ConstantProduct> Products => OddTaps.Select(odd => new ConstantProduct(Input, odd));

    private Multiplicand Input => new(kernel, Index: 0, kernel.Input.Range.Bits);

    private IEnumerable<long> OddTaps => AdderGraph.OddParts(kernel.Sum.Distinct);

    /// <summary>Without a device, the synthesiser gets whole multiplies, which can be written as a loop.</summary>
    public override IEnumerable<KernelLowering> Lowerings(LogicOptions options) =>
        options switch
        {
            { UsesOnlyAdders: true } => [BuildTransposed, (input, builder, _) => BuildFolded(input, builder)],
            { Fpga.Device: null } => [(input, builder, _) => BuildLoop(input, builder)],
            _ => [BuildTransposed],
        };

    public override void AddSums(SumList sums) => sums.AddConvolution(kernel);

    public override SerialProgram? PlanOwnProgram(GraphKernel graph) =>
        TapProgram.CanRun(graph.Datapath) ? new TapProgram(kernel, graph.Datapath) : null;

    private Term BuildLoop(Term input, LogicBuilder builder)
    {
        var loop = new TapLoop(kernel.Sum, kernel.Suffix);
        Operand sum = builder.AddMacro(kernel.Output.Name, kernel.Output.Range, ValueOf(input, builder), loop);
        return EndBlock(builder, new Term(sum));
    }

    private Term BuildTransposed(Term input, LogicBuilder builder, ConstantMultiplier multiplier)
    {
        Dictionary<long, Term> multiples = multiplier.Build(Input, input, kernel.Input.Name, OddTaps);
        return EndBlock(builder, new TransposedTaps(builder, kernel, multiples).Build());
    }

    private Term BuildFolded(Term input, LogicBuilder builder) =>
        EndBlock(
            builder,
            new FoldedTaps(builder, kernel.Sum, BuildLine(ValueOf(input, builder), builder)).Build(kernel.Output.Name)
        );

    /// <summary>Builds the line of samples, newest first, as far as the last tap that is not zero.</summary>
    private List<Operand> BuildLine(Operand sample, LogicBuilder builder)
    {
        int longestDelay = kernel.Sum.Terms.Max(term => term.Mirror ?? term.Delay);
        List<Operand> line = [sample];
        for (int delay = 1; delay <= longestDelay; delay++)
        {
            string name = kernel.Input.IsSample ? "past" : $"{kernel.Input.Name}_past";
            line.Add(builder.State(Invariant($"{name}{delay}"), sample.Range, line[^1]));
        }

        return line;
    }

    private Operand ValueOf(Term input, LogicBuilder builder) => builder.ApplySign($"{kernel.Input.Name}_minus", input);

    private Term EndBlock(LogicBuilder builder, Term sum)
    {
        builder.EndBlock($"convolution{kernel.Suffix}", Comment, [sum.Operand.Net]);
        return sum;
    }
}
