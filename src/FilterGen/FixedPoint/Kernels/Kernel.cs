using FilterGen.FixedPoint.Graph;

namespace FilterGen.FixedPoint.Kernels;

/// <summary>
/// One block of a digital filter as it is built: it takes an integer for each sample, and gives one. Simulation, checks
/// and reports work on these members alone. Each back end has its own code for each kind of kernel.
/// </summary>
internal abstract class Kernel
{
    /// <summary>What it reads.</summary>
    public abstract GraphInput Input { get; }

    /// <summary>The plain delay in samples. So many zeros after an input bring the response to it out.</summary>
    public virtual int Delay => 0;

    /// <summary>
    /// How many samples it takes until every input that it keeps is a real one, and not its initial 0.
    /// </summary>
    public virtual int FillSamples => 0;

    /// <summary>The size of what it remembers from one sample to the next.</summary>
    public abstract int StateBits { get; }

    /// <summary>The constant of each product that a sample takes.</summary>
    public abstract IEnumerable<long> Constants { get; }

    /// <summary>About how many operations a sample takes.</summary>
    public abstract int Operations { get; }

    /// <summary>The values in it whose range is proved, and that its simulator can watch.</summary>
    public abstract IEnumerable<ProvedValue> Values { get; }

    /// <summary>Its arithmetic as signal-flow graphs, for the report to draw.</summary>
    public abstract IEnumerable<FlowGraph> FlowGraphs { get; }

    /// <summary>One channel, at rest.</summary>
    /// <param name="watchRanges">Whether to record the range of each of <see cref="Values"/>, which is slow.</param>
    public abstract KernelSimulator Start(bool watchRanges);
}
