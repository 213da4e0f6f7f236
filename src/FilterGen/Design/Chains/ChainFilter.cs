using FilterGen.Design.Digital;
using FilterGen.Design.Masks;
using FilterGen.Design.Requests;
using FilterGen.Design.Responses;

namespace FilterGen.Design.Chains;

/// <summary>Digital filters in series, which have one sample rate and are built as one filter.</summary>
internal sealed record ChainFilter(ImmutableArray<ChainStage> Stages)
    : DirectFilter(Stages[0].Filter.SampleRate.GetValueOrDefault(), Stages.Sum(stage => stage.Filter.GainDb))
{
    public const string Name = "chain";

    public override string FamilyKey => Name;

    public override string? BandKey => null;

    /// <summary>A stage's mask holds for that stage, and is part of the <see cref="Envelope"/>.</summary>
    public override Mask? Mask => null;

    public override bool IsFir => Stages.All(stage => stage.Filter.IsFir);

    public override bool HasSections => Stages.Any(stage => stage.Filter.HasSections);

    public override CannotMeetException? DigitalObstacle =>
        Stages
            .Select(stage => stage.Filter.DigitalObstacle?.InStage(stage.Number))
            .FirstOrDefault(obstacle => obstacle is not null);

    public override ChainDesign Design() => ChainDesign.Of([.. Stages.Select(StageDesign.Of)]);

    public override GainEnvelope? Envelope(DigitalDesign design, double toleranceDb, double floorDb) =>
        ChainLimits.Envelope((ChainDesign)design, toleranceDb, floorDb);

    public override IEnumerable<Fact> Facts(IDesign design) =>
        ChainText.Facts((ChainDesign)design, (DirectDesign)design);

    public override IEnumerable<Fact> FactsAsBuilt(DigitalDesign design, DirectDesign built) =>
        ChainText.Facts((ChainDesign)design, built);

    public override void RequireMask(IDesign design)
    {
        foreach (StageDesign designed in ((ChainDesign)design).Stages)
        {
            designed.RequireMask();
        }
    }

    /// <summary>The remedy is that of the stage which is nearest to its own limits.</summary>
    public override (string Key, string Remedy) MoreMargin(DigitalDesign design)
    {
        StageDesign tightest = ((ChainDesign)design).Stages.OrderBy(designed => designed.MeasureMarginDb()).First();
        (string key, string remedy) = tightest.Filter.MoreMargin();
        return (key, Invariant($"Stage {tightest.Stage.Number} has the least margin. {remedy}"));
    }

    protected override string Title(DigitalDesign design) => Invariant($"Chain of {Stages.Length} stages");
}
