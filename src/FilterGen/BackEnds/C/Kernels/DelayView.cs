namespace FilterGen.BackEnds.C.Kernels;

/// <summary>What the templates of a delay line show.</summary>
/// <param name="Length">The delay in samples.</param>
internal sealed record DelayView(int Length) : KernelView("c/kernels/delay")
{
    public override bool IsKnownToReleasedTemplates => true;

    /// <summary>The index at which the ring wraps.</summary>
    public int LastPlace => Length - 1;
}
