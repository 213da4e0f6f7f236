using FilterGen.FixedPoint.Graph;

namespace FilterGen.FixedPoint.RateKernels;

/// <summary>One channel of a rate kernel, bit for bit. It keeps its state from one block to the next.</summary>
internal abstract class RateKernelSimulator
{
    /// <summary>
    /// The range that each of <see cref="RateKernel.Values"/> has taken, if it was asked to watch them.
    /// </summary>
    public abstract IEnumerable<ValueRange> Seen { get; }

    /// <summary>Takes some inputs, and adds to a list the outputs that are then due.</summary>
    public abstract void Process(ReadOnlySpan<long> inputs, List<long> outputs);
}
