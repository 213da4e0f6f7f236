using FilterGen.BackEnds.Hdl.Devices;
using FilterGen.BackEnds.Hdl.Programs;
using FilterGen.FixedPoint.Kernels;

namespace FilterGen.BackEnds.Hdl.Kernels;

/// <summary>A chain of kernels as this back end builds it. It combines what the kernels in front say.</summary>
/// <param name="Front">The kernels ahead of the graph, in order; often none.</param>
/// <param name="Graph">The last kernel.</param>
internal sealed record HdlChain(ImmutableArray<HdlKernel> Front, GraphKernel Graph)
{
    /// <inheritdoc cref="KernelChain.SampleBits"/>
    public int SampleBits => Graph.Datapath.SampleBits;

    /// <summary>Null where the input goes to a plain register.</summary>
    public InputStageView? InputStage =>
        Front.Select(kernel => kernel.InputStage).SingleOrDefault(stage => stage is not null);

    /// <summary>How many samples the input stage holds.</summary>
    public int HeldSamples => Front.Sum(kernel => kernel.HeldSamples);

    /// <summary>The size of the input stage's memory.</summary>
    public int HeldBits => Front.Sum(kernel => kernel.HeldBits);

    /// <summary>Lines of comment on each stage of the arithmetic.</summary>
    public IEnumerable<string> Comment =>
        Front.SelectMany(kernel => kernel.Comment).Concat(Graph.Datapath.Stages.SelectMany(stage => stage.Comment));

    /// <summary>The changes to the filter that would make its core smaller, each as the object of "Use".</summary>
    public IEnumerable<string> ShrinkingAdvice
    {
        get
        {
            IEnumerable<string> advice = Front.Select(kernel => kernel.ShrinkingAdvice);
            return Front.Any(kernel => kernel.LeavesOnlyRounding) ? advice : advice.Append("a lower order");
        }
    }

    public static HdlChain Of(KernelChain chain) => new([.. chain.Front.Select(HdlKernelList.For)], chain.Graph);

    /// <inheritdoc cref="HdlKernel.EstimateInputArea"/>
    public Resources EstimateInputArea(Device? device) =>
        Front.Aggregate(default(Resources), (total, kernel) => total + kernel.EstimateInputArea(device));

    /// <summary>A serial core runs one program: that of a kernel with arithmetic, or else the graph's own.</summary>
    public SerialProgram PlanSerialProgram()
    {
        HdlKernel[] arithmetic = [.. Front.Where(kernel => kernel.InputStage is null)];
        SerialProgram? program = arithmetic switch
        {
            [] => SectionProgram.Plan(Graph),
            [var only] => only.PlanSerialProgram(Graph),
            _ => null,
        };
        return program
            ?? throw new CannotMeetException(
                "architecture",
                "a serial core has no program for this filter",
                "Use another architecture."
            );
    }
}
