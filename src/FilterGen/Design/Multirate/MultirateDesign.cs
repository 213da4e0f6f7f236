using FilterGen.Design.Chains;
using FilterGen.Design.Rates;

namespace FilterGen.Design.Multirate;

/// <summary>The design of a whole chain in which the sample rate changes.</summary>
internal sealed class MultirateDesign : SteppedDesign, IStagedDesign
{
    private MultirateDesign(SteppedDesign whole, ImmutableArray<StageDesign> stages)
        : base(whole) => Stages = stages;

    /// <summary>The stages of the specification, in order. A resampler is one of them, and has several steps.</summary>
    public ImmutableArray<StageDesign> Stages { get; }

    /// <exception cref="CannotMeetException">The equivalent filter is too long.</exception>
    public static MultirateDesign Of(ImmutableArray<StageDesign> stages)
    {
        if (stages is [{ Design: SteppedDesign only }])
        {
            return new(only, stages);
        }

        IEnumerable<double> edges = stages
            .Select(stage => stage.Stage.Filter.Mask)
            .SelectMany(mask => mask?.PassEdges.Concat(mask.StopEdges) ?? []);
        return new(Of([.. stages.SelectMany(stage => StepsOf(stage))], [.. edges.Distinct()]), stages);
    }

    public static ImmutableArray<RateStep> StepsOf(StageDesign stage) =>
        stage.Design is SteppedDesign planned ? planned.Steps : [new(stage.Stage.Rate, stage.Filter)];
}
