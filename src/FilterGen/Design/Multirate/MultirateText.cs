using FilterGen.Design.Requests;

namespace FilterGen.Design.Multirate;

/// <summary>A chain with changes of rate in words, the same in terminals, reports and generated files.</summary>
internal static class MultirateText
{
    public static IEnumerable<Fact> Facts(MultirateFilter filter, MultirateDesign design) =>
        [
            .. DesignText.Facts(filter.Mask),
            .. design.Steps.Select((step, index) => new Fact(Invariant($"Step {index + 1}"), step.ToString())),
        ];
}
