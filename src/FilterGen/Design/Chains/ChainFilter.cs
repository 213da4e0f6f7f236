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

    // Powers of gains up to this, either way, stay far inside the range of a double.
    private const double MaxPeakDb = 600;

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

    public override ChainDesign Design() => Join(Stages, ChainDesign.Of);

    /// <summary>Designs some stages and joins them, unless their gains together are out of range.</summary>
    public static TDesign Join<TDesign>(
        ImmutableArray<ChainStage> requests,
        Func<ImmutableArray<StageDesign>, TDesign> join
    )
        where TDesign : DigitalDesign
    {
        ImmutableArray<StageDesign> stages = [.. requests.Select(StageDesign.Of)];
        double[] peaksDb = [.. stages.Select(stage => stage.Design.FindPeakDb())];
        RequireGain("the stages that amplify have, in all,", peaksDb.Where(db => db > 0).Sum());
        RequireGain("the stages that attenuate have, in all,", peaksDb.Where(db => db < 0).Sum());
        TDesign design = join(stages);
        RequireGain("the stages pass no band together, and the whole has", design.FindPeakDb());
        return design;
    }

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

    /// <summary>A few more taps in each stage that a mask sizes leave more margin for rounding them as one.</summary>
    public override IEnumerable<AlternativeDesign> DesignAlternatives(DigitalDesign design)
    {
        ImmutableArray<StageDesign> stages = ((ChainDesign)design).Stages;
        for (int turn = 0; design.Coefficients is Fir; turn++)
        {
            ImmutableArray<StageDesign> longer = [.. stages.Select(stage => stage.AlternativeOrSelf(turn))];
            int extraTaps = longer.Sum(stage => stage.Design.Coefficients.Order) - design.Coefficients.Order;
            if (extraTaps == 0)
            {
                yield break;
            }

            yield return new(Invariant($"{extraTaps} more taps"), ChainDesign.Of(longer));
        }
    }

    public override (string Key, string Remedy) MoreMargin(DigitalDesign design)
    {
        StageDesign tightest = Tightest(design);
        (string key, string remedy) = tightest.Stage.Filter.MoreMargin(tightest.Design);
        return (key, Invariant($"Stage {tightest.Stage.Number} has the least margin. {remedy}"));
    }

    public override CannotMeetException LittleMargin(DigitalDesign design, string cause)
    {
        StageDesign tightest = Tightest(design);
        return tightest.Stage.Filter.LittleMargin(tightest.Design, cause).InStage(tightest.Stage.Number);
    }

    protected override string Title(DigitalDesign design) => Invariant($"Chain of {Stages.Length} stages");

    private static void RequireGain(string subject, double peakDb)
    {
        if (!(Math.Abs(peakDb) <= MaxPeakDb))
        {
            throw new CannotMeetException(
                "filter",
                Invariant($"{subject} a peak gain of {peakDb:0} dB, and {MaxPeakDb} dB either way is the most"),
                "Check each stage's gain and band."
            );
        }
    }

    /// <summary>The stage that is nearest to its own limits.</summary>
    private static StageDesign Tightest(DigitalDesign design) =>
        ((ChainDesign)design).Stages.OrderBy(stage => stage.MeasureMarginDb()).First();
}
