using FilterGen.BackEnds.Hdl.Devices;
using FilterGen.BackEnds.Hdl.Nets;
using FilterGen.BackEnds.Hdl.Programs;
using FilterGen.FixedPoint.Kernels;
using FilterGen.Verification;

namespace FilterGen.BackEnds.Hdl.Kernels;

/// <summary>One way to build a kernel from nets. It ends its own blocks, and returns the kernel's output.</summary>
internal delegate Term KernelLowering(Term input, LogicBuilder builder, ConstantMultiplier multiplier);

/// <summary>
/// All that this back end knows of one kind of kernel ahead of the graph. <see cref="HdlKernelList"/> names the class
/// for each kind. A kernel is built in one of two places, and overrides the members for that place:
/// <list type="bullet">
/// <item>
/// An input stage stands between the core's input port and its arithmetic, and is the same in every architecture. Its
/// templates drive <c>sample_q</c> in place of the plain input register, so a core has one at most.
/// </item>
/// <item>Any other kernel is arithmetic: nets in a pipelined core, and a program in a serial one.</item>
/// </list>
/// </summary>
internal abstract class HdlKernel
{
    /// <summary>What would save logic in it, as the object of "Use", such as "fewer taps"; null for nothing.</summary>
    public virtual string? LogicAdvice => null;

    /// <summary>What would save RAM in it, in the same form.</summary>
    public virtual string? MemoryAdvice => null;

    /// <summary>For an input stage, what the templates see of it; otherwise null.</summary>
    public virtual InputStageView? InputStage => null;

    /// <summary>For an input stage, how many samples it holds.</summary>
    public virtual int HeldSamples => 0;

    /// <summary>For an input stage, the size of its memory.</summary>
    public virtual int HeldBits => 0;

    /// <summary>For an input stage, the inputs that end a bench, so that what it holds reaches the output.</summary>
    public virtual IEnumerable<Stimulus> FinalStimuli => [];

    /// <summary>For arithmetic, the length of a delay that a bench must go round; 0 for none.</summary>
    public virtual int LapSamples => 0;

    /// <summary>For arithmetic, lines of comment that say what it computes.</summary>
    public virtual IEnumerable<string> Comment => [];

    /// <summary>For arithmetic, its distinct products, which compete with the graph's for the DSP blocks.</summary>
    public virtual IEnumerable<ConstantProduct> Products => [];

    /// <summary>For an input stage, its area beyond the flip-flops of the plain input register.</summary>
    public virtual Resources EstimateInputArea(Device? device) => default;

    /// <summary>For an input stage, makes a simulator at rest, which gives <c>sample_q</c> after each beat.</summary>
    public virtual Func<int, int> StartInputStage() => sample => sample;

    /// <summary>
    /// For arithmetic, the ways to build it at a sample a clock. Each is built, and the first of the cheapest is kept.
    /// </summary>
    public virtual IEnumerable<KernelLowering> Lowerings(LogicOptions options) => [(input, _, _) => input];

    /// <summary>For arithmetic, adds what a serial core works out for it.</summary>
    public virtual void AddSums(SumList sums) { }

    /// <summary>
    /// For the only arithmetic in front, a smaller program than a <see cref="ChainProgram"/> for it and the graph
    /// together; null for none.
    /// </summary>
    public virtual SerialProgram? PlanOwnProgram(GraphKernel graph) => null;
}
