using FilterGen.Design.Digital;
using FilterGen.FixedPoint.RateKernels;

namespace FilterGen.BackEnds.C.Steps;

/// <summary>
/// The phases of a polyphase kernel that occur, as a kernel whose factors are in lowest terms has them.
/// </summary>
/// <param name="Rate">In lowest terms.</param>
/// <param name="Taps">For each phase, newest input first, without the zeros that end all phases alike.</param>
internal sealed record Polyphases(RateChange Rate, ImmutableArray<ImmutableArray<long>> Taps)
{
    /// <summary>The inputs that an output can need; at least 1.</summary>
    public int Length => Math.Max(Taps.Max(phase => phase.Length), 1);

    public static Polyphases Of(PolyphaseKernel kernel)
    {
        ImmutableArray<long>[] used = [.. kernel.Phases.Where((_, phase) => phase % kernel.Rate.CommonFactor == 0)];
        int length = used.Max(phase => phase.AsSpan().TrimEnd(0L).Length);
        return new(kernel.Rate.Reduced, [.. used.Select(phase => phase[..Math.Min(length, phase.Length)])]);
    }
}
