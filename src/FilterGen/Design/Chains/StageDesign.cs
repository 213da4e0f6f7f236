using FilterGen.Design.Digital;
using FilterGen.Design.Masks;
using FilterGen.Design.Requests;

namespace FilterGen.Design.Chains;

/// <summary>A stage of a chain with its own digital design.</summary>
/// <param name="Stage">What was asked for.</param>
/// <param name="Design">Its coefficients, as it would have them alone.</param>
/// <param name="Fit">How that design sits in the stage's mask; null without one.</param>
internal sealed record StageDesign(ChainStage Stage, DigitalDesign Design, MaskFit? Fit)
{
    public DesignedFilter Filter => new(Stage.Filter, Design);

    public static StageDesign Of(ChainStage stage) =>
        Of(stage, stage.Attempt(() => stage.Filter.ToDigital(stage.Filter.Design())));

    public static StageDesign Of(ChainStage stage, DigitalDesign design) =>
        new(stage, design, stage.Filter.Fit(design));

    /// <summary>The stage with one of its other designs, by number; as it is if it has not so many.</summary>
    public StageDesign AlternativeOrSelf(int index) =>
        Filter.Alternatives().ElementAtOrDefault(index) is { } other ? Of(Stage, other.Design) : this;

    /// <inheritdoc cref="FilterRequest.RequireMask"/>
    public void RequireMask() => Stage.Attempt(() => Stage.Filter.RequireMask(Design));

    /// <summary>The distance from the design to the stage's own limits; endless if it has none.</summary>
    public double MeasureMarginDb() =>
        Limits(toleranceDb: double.PositiveInfinity, floorDb: 0)
            ?.MeasureMarginDb(hertz => Design.At(hertz).MagnitudeDb, Design.Grid)
        ?? double.PositiveInfinity;

    /// <summary>
    /// The gains that this stage must keep once it is rounded: by its mask, by its envelope, or by what a fit leaves of
    /// its tolerance. It is null for a stage that has none of those.
    /// </summary>
    /// <inheritdoc cref="FilterRequest.Envelope" path="/param"/>
    public GainEnvelope? Limits(double toleranceDb, double floorDb)
    {
        if (Fit is not null)
        {
            return MaskEnvelope(Fit);
        }

        GainEnvelope? own = Stage.Filter.Envelope(Design, toleranceDb, floorDb);
        return own is null && double.IsFinite(Design.SpareDb) ? FitEnvelope(toleranceDb, floorDb) : own;
    }

    /// <summary>
    /// A mask limits the passband's variation as well as its level. A window as wide as the ripple, centred on the
    /// design's own passband, keeps both.
    /// </summary>
    private GainEnvelope MaskEnvelope(MaskFit fit)
    {
        Mask mask = fit.Mask;
        ImmutableArray<FrequencyRange> passbands = mask.Passbands;
        ImmutableArray<FrequencyRange> stopbands = mask.Stopbands;
        double middleDb = (fit.PassLowDb + fit.PassHighDb) / 2;
        double lowDb = Math.Max(middleDb - (mask.RippleDb / 2), -mask.RippleDb);
        double highDb = Math.Min(middleDb + (mask.RippleDb / 2), mask.RippleDb);

        LevelLimits At(double hertz)
        {
            if (passbands.Any(band => band.Contains(hertz)))
            {
                return new(Design.GainDb + lowDb, Design.GainDb + highDb);
            }

            bool stops = stopbands.Any(band => band.Contains(hertz));
            return new(null, Design.GainDb + (stops ? -mask.AttenuationDb : mask.RippleDb));
        }

        return new("its mask", At, [.. mask.PassEdges, .. mask.StopEdges]);
    }

    private GainEnvelope FitEnvelope(double toleranceDb, double floorDb) =>
        new(
            "its tolerance",
            hertz => Design.LimitsAround(Design.At(hertz).MagnitudeDb, Math.Min(toleranceDb, Design.SpareDb), floorDb),
            Edges: []
        );
}
