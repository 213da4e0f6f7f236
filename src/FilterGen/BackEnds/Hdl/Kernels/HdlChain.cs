using FilterGen.BackEnds.Hdl.Devices;
using FilterGen.BackEnds.Hdl.Programs;
using FilterGen.FixedPoint.Graph;
using FilterGen.FixedPoint.Kernels;

namespace FilterGen.BackEnds.Hdl.Kernels;

/// <summary>A chain of kernels as this back end builds it. It combines what the kernels in front say.</summary>
/// <param name="Front">The kernels ahead of the graph, in order; often none.</param>
/// <param name="Graph">The last kernel.</param>
internal sealed record HdlChain(ImmutableArray<HdlKernel> Front, GraphKernel Graph)
{
    /// <inheritdoc cref="KernelChain.SampleBits"/>
    public int SampleBits => Graph.Datapath.SampleBits;

    public SampleWidths Widths => Graph.Datapath.Widths;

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

    /// <inheritdoc cref="HdlKernel.LapSamples"/>
    public int LapSamples => Front.Select(kernel => kernel.LapSamples).DefaultIfEmpty().Max();

    /// <summary>The changes to the filter that would save logic, each as the object of "Use".</summary>
    public IEnumerable<string> LogicAdvice =>
        Front.Select(kernel => kernel.LogicAdvice).Append(HasSections ? "a lower order" : null).OfType<string>();

    /// <summary>The changes to the filter that would save RAM, in the same form.</summary>
    public IEnumerable<string> MemoryAdvice => Front.Select(kernel => kernel.MemoryAdvice).OfType<string>();

    /// <summary>The kernels in front that are not the input stage.</summary>
    public ImmutableArray<HdlKernel> Arithmetic => [.. Front.Where(kernel => kernel.InputStage is null)];

    public bool HasSections => !Graph.Datapath.Delays.IsEmpty;

    public static HdlChain Of(KernelChain chain) => new([.. chain.Front.Select(HdlKernelList.For)], chain.Graph);

    /// <inheritdoc cref="HdlKernel.EstimateInputArea"/>
    public Resources EstimateInputArea(Device? device) =>
        Front.Aggregate(default(Resources), (total, kernel) => total + kernel.EstimateInputArea(device));

    /// <summary>A serial core runs one program: the smallest kind that can take the whole chain.</summary>
    /// <param name="device">Null if the target has none.</param>
    public SerialProgram PlanSerialProgram(Device? device) =>
        Arithmetic switch
        {
            [] => SectionProgram.Plan(Graph),
            [var only] when only.PlanOwnProgram(Graph) is { } own => own,
            _ => PlanChainProgram(device),
        };

    private ChainProgram PlanChainProgram(Device? device)
    {
        var sums = new SumList(GraphInput.Sample(Widths));
        foreach (HdlKernel kernel in Front)
        {
            kernel.AddSums(sums);
        }

        sums.AddGraph(Graph, delayLength: 1);
        return ChainProgram.Plan(sums, Graph.Datapath, device);
    }
}
