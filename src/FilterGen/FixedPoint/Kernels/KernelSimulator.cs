using FilterGen.FixedPoint.Graph;

namespace FilterGen.FixedPoint.Kernels;

/// <summary>One channel of a kernel, bit for bit. It keeps its state from one block to the next.</summary>
internal abstract class KernelSimulator
{
    public const int MaxBlockLength = 1024;

    /// <summary>How many outputs have saturated.</summary>
    public long Saturations { get; protected set; }

    /// <summary>The range that each of <see cref="Kernel.Values"/> has taken, if it was asked to watch them.</summary>
    public abstract IEnumerable<ValueRange> Seen { get; }

    /// <summary>What the delays of the last graph hold for the next sample; nothing for any other kernel.</summary>
    public virtual IEnumerable<long> State => [];

    /// <summary>Replaces the first <paramref name="count"/> values of a block by their outputs.</summary>
    public abstract void Process(long[] block, int count);
}
