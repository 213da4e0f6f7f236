using FilterGen.BackEnds.C.Expressions;

namespace FilterGen.BackEnds.C.Kernels;

/// <summary>
/// A kernel ahead of the graph, as it is planned for one processor. Each kind has a subclass, a
/// <see cref="KernelView"/> with its folder of templates, and a line in <see cref="CKernelList"/>.
/// </summary>
internal abstract record CKernel
{
    /// <summary>What it adds to the cost of a sample.</summary>
    public abstract double Price { get; }

    /// <summary>The size of its arrays in the state of one channel.</summary>
    public abstract long StateBytes { get; }

    /// <summary>The size of its constant tables, which some processors keep in RAM.</summary>
    public virtual long TableBytes => 0;

    /// <summary>
    /// Whether it does most of the filter's arithmetic. The loop over samples is then not unrolled, and a processor's
    /// helpers leave the registers to it.
    /// </summary>
    public virtual bool IsHeavy => false;

    /// <summary>
    /// How many samples it takes at a time. If that is more than one, it needs a <see cref="KernelView.BlockLoop"/>.
    /// </summary>
    public virtual int BlockLength => 1;

    /// <summary>
    /// The expression that takes one value through it, for the next kernel to read. A pointer named state is in scope.
    /// </summary>
    public abstract CExpression Apply(CExpression input, CWriter writer);

    /// <summary>Writes what its templates show; null for a kernel that is only an expression.</summary>
    public abstract KernelView? BuildView(CWriter writer);
}
