using FilterGen.Design.Chains;
using FilterGen.Design.Digital;
using FilterGen.Design.Masks;
using FilterGen.Design.Rates;
using FilterGen.Design.Requests;
using FilterGen.Design.Resamplers;
using FilterGen.Design.Responses;

namespace FilterGen.Design.Multirate;

/// <summary>
/// One or more stages, of which some change the sample rate. Its own rate is that of their <see cref="Equivalent"/>.
/// </summary>
/// <param name="Stages">No stage's Down shares a factor with a later stage's Up.</param>
internal sealed record MultirateFilter(ImmutableArray<ChainStage> Stages)
    : DirectFilter(InputRateOf(Stages) * RateOf(Stages).Up, Stages.Sum(stage => stage.Filter.GainDb))
{
    /// <summary>The overall factors, in lowest terms.</summary>
    public RateChange Rate => RateOf(Stages);

    public double InputRate => InputRateOf(Stages);

    public double OutputRate => RateHz / Rate.Down;

    public override bool IsMultirate => true;

    public override string FamilyKey => Only?.FamilyKey ?? ChainFilter.Name;

    public override string? BandKey => Only?.BandKey;

    /// <summary>Among several stages, each mask holds for its own stage.</summary>
    public override Mask? Mask => Only?.Mask;

    public override bool IsFir =>
        !HasSections && !Stages.Any(stage => stage.Filter is Resampler { AllowsAnyPhase: true });

    /// <summary>A resampler's all-pass pairs have one structure, so they do not count.</summary>
    public override bool HasSections => Stages.Any(stage => stage.Filter.HasSections);

    public override CannotMeetException? DigitalObstacle =>
        Stages
            .Select(stage => stage.Filter.DigitalObstacle?.InStage(stage.Number))
            .FirstOrDefault(obstacle => obstacle is not null);

    /// <summary>The filter of a lone stage that is its own equivalent; otherwise null.</summary>
    private FilterRequest? Only => Stages is [{ Rate.CommonFactor: 1 } only] ? only.Filter : null;

    public override MultirateDesign Design() =>
        Stages is [var only]
            ? MultirateDesign.Of([StageDesign.Of(only)])
            : ChainFilter.Join(Stages, MultirateDesign.Of);

    public override string Headline(IDesign design) => Title((DigitalDesign)design);

    public override IEnumerable<Fact> Facts(IDesign design) =>
        MultirateText.Facts((MultirateDesign)design, (DirectDesign)design);

    public override IEnumerable<Fact> FactsAsBuilt(DigitalDesign design, DirectDesign built) =>
        MultirateText.Facts((MultirateDesign)design, built);

    public override void RequireMask(IDesign design)
    {
        foreach (StageDesign stage in ((MultirateDesign)design).Stages)
        {
            stage.RequireMask();
        }
    }

    public override (string Key, string Remedy) MoreMargin(DigitalDesign design)
    {
        StageDesign tightest = ((MultirateDesign)design).Stages.MinBy(stage => stage.MeasureMarginDb())!;
        return tightest.Stage.Filter.MoreMargin(tightest.Design);
    }

    protected override string Title(DigitalDesign design) => MultirateText.Headline((MultirateDesign)design);

    private static RateChange RateOf(ImmutableArray<ChainStage> stages) =>
        RateChange.Product(stages.Select(stage => stage.Rate)).Reduced;

    private static double InputRateOf(ImmutableArray<ChainStage> stages) =>
        stages[0].Filter.SampleRate.GetValueOrDefault() / stages[0].Rate.Up;
}
