using FilterGen.Design.Chains;
using FilterGen.Design.Digital;
using FilterGen.FixedPoint.Graph;
using FilterGen.FixedPoint.Guarantees;
using FilterGen.FixedPoint.Kernels;

namespace FilterGen.FixedPoint.Chains;

/// <summary>The kernels of a chain's front so far.</summary>
/// <param name="Front">Those kernels.</param>
/// <param name="Gain">The factor by which their filters fall short of their designs.</param>
/// <param name="LeastFidelityDb">The lowest fidelity of any of them, each against its own design.</param>
/// <param name="Stages">The stages that they build, each with the design that it is built from.</param>
internal sealed record FrontDraft(Front Front, double Gain, double LeastFidelityDb, ImmutableArray<StageDesign> Stages)
{
    /// <summary>How each convolution that has limits of its own keeps them.</summary>
    public ImmutableArray<ResponseGuarantee> OwnLimits { get; init; } = [];

    /// <summary>The draft of a chain that has only its delay line so far.</summary>
    public static FrontDraft Start(SampleWidths widths, int delay)
    {
        Front front = Front.Empty(widths);
        return new(
            delay == 0 ? front : front with { Kernels = [new DelayKernel(delay, front.Output)] },
            Gain: 1,
            Fidelity.ExactDb,
            Stages: []
        );
    }

    /// <summary>This draft with one more kernel.</summary>
    /// <param name="longer">The kernels, with that one.</param>
    /// <param name="stages">The stages that it builds.</param>
    /// <param name="gain">The factor by which it falls short of them.</param>
    /// <param name="fidelityDb">Its fidelity against them.</param>
    public FrontDraft Then(Front longer, IEnumerable<StageDesign> stages, double gain, double fidelityDb) =>
        this with
        {
            Front = longer,
            Gain = Gain * gain,
            LeastFidelityDb = Math.Min(LeastFidelityDb, fidelityDb),
            Stages = [.. Stages, .. stages],
        };

    /// <summary>Drops the bits of its output that are worth less than a step, given at the design's own gain.</summary>
    public FrontDraft Narrowed(double maxStep)
    {
        int bits = Math.Min(Front.Output.FractionBits + Math.ILogB(maxStep / Gain), Front.Output.Range.Bits - 2);
        if (Front.Output.IsSample || bits <= 0)
        {
            return this;
        }

        var shift = new ShiftKernel(bits, Front.Output);
        return this with { Front = Front with { Kernels = Front.Kernels.Add(shift), Output = shift.Output } };
    }
}
