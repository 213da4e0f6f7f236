using System.Runtime.CompilerServices;
using FilterGen.Design.Chains;
using FilterGen.Design.Digital;
using FilterGen.Design.Rates;
using FilterGen.Design.Requests;

namespace FilterGen.Design.Multirate;

/// <summary>The design of a whole chain in which the sample rate changes.</summary>
internal sealed class MultirateDesign : SteppedDesign, IStagedDesign
{
    // Each generated file of each target states the rejection of its rounded filter.
    private readonly ConditionalWeakTable<DigitalFilter, StrongBox<Rejection?>> _rejections = [];
    private double? _peakDb;

    private MultirateDesign(SteppedDesign whole, ImmutableArray<StageDesign> stages)
        : base(whole) => Stages = stages;

    /// <summary>The stages of the specification, in order. A resampler is one of them, and has several steps.</summary>
    public ImmutableArray<StageDesign> Stages { get; }

    /// <summary>A lone stage that is its own equivalent filter, mask and all; otherwise null.</summary>
    public StageDesign? Only => Stages is [{ Stage.Rate.CommonFactor: 1 } only] ? only : null;

    public KeptBand KeptBand => field ??= KeptBand.Of(this);

    public override double FindPeakDb() => _peakDb ??= HighestLevel.In(this, [new(0, Grid[^1])]).Db;

    /// <inheritdoc cref="Rejection.Measure" path="/summary"/>
    /// <param name="built">This design, or its rounded form.</param>
    public Rejection? MeasureRejection(DirectDesign built) =>
        _rejections.GetValue(built.Coefficients, _ => new(Rejection.Measure(built, KeptBand))).Value;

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

    /// <summary>A stage as a filter of its own, with its change of rate if it has one.</summary>
    public static DesignedFilter Alone(StageDesign stage) =>
        stage.Stage.Rate.Changes ? new(new MultirateFilter([stage.Stage]), Of([stage])) : stage.Filter;

    public static ImmutableArray<RateStep> StepsOf(StageDesign stage) =>
        stage.Design is SteppedDesign planned ? planned.Steps : [new(stage.Stage.Rate, stage.Filter)];
}
