using FilterGen.Design.Chains;
using FilterGen.Design.Digital;
using FilterGen.Design.Requests;
using FilterGen.Numerics;

namespace FilterGen.BackEnds.Digital;

/// <summary>Tells where a target has taken another FIR design, with zero taps or with another delay.</summary>
internal static class SparseTaps
{
    /// <summary>A sentence for a filter with zero taps, or for each such stage of a chain.</summary>
    public static IEnumerable<string> Describe(DigitalDesign own, DigitalDesign built) =>
        from ownPart in Parts(own)
        join builtPart in Parts(built) on ownPart.Subject equals builtPart.Subject
        where builtPart.Taps.Taps.Count(tap => tap == 0) > ownPart.Taps.Taps.Count(tap => tap == 0)
        select $"{ownPart.Subject} is built as {DesignText.Sparse(builtPart.Taps)}, "
            + Invariant($"which costs less than the design's {ownPart.Taps.Taps.Length} taps.");

    /// <summary>Both delays of a filter that has other taps, or of each such stage of a chain.</summary>
    public static IEnumerable<string> DescribeDelays(DigitalDesign own, DigitalDesign built) =>
        from ownPart in Parts(own)
        join builtPart in Parts(built) on ownPart.Subject equals builtPart.Subject
        where builtPart.Taps.Symmetry != 0 && !builtPart.Taps.Taps.SequenceEqual(ownPart.Taps.Taps)
        select $"{ownPart.Subject} has a delay of {Quantity.Exact(builtPart.Taps.Centre)} samples, "
            + $"and the design one of {Quantity.Exact(ownPart.Taps.Centre)}.";

    private static IEnumerable<(string Subject, Fir Taps)> Parts(DigitalDesign design)
    {
        IEnumerable<(string Subject, DigitalDesign Design)> stages = design is ChainDesign chain
            ? chain.Stages.Select(stage => (Invariant($"Stage {stage.Stage.Number}"), stage.Design))
            : [("It", design)];
        foreach ((string subject, DigitalDesign stage) in stages)
        {
            if (stage.Coefficients is Fir fir)
            {
                yield return (subject, fir);
            }
        }
    }
}
