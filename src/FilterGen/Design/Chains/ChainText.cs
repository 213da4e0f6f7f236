using FilterGen.Design.Digital;
using FilterGen.Design.Requests;

namespace FilterGen.Design.Chains;

/// <summary>A chain's design in words.</summary>
internal static class ChainText
{
    /// <summary>A line for each stage, and the peak gain of the whole.</summary>
    /// <param name="design">The chain.</param>
    /// <param name="whole">That design, or its rounded form.</param>
    public static IEnumerable<Fact> Facts(ChainDesign design, DirectDesign whole) =>
        [.. design.Stages.Select(Describe), DesignText.PeakGain(whole)];

    private static Fact Describe(StageDesign designed) =>
        new(Invariant($"Stage {designed.Stage.Number}"), designed.Stage.Filter.Headline(designed.Design));
}
