using FilterGen.Design.Chains;
using FilterGen.Design.Rates;
using FilterGen.Design.Responses;
using FilterGen.Numerics;

namespace FilterGen.Design.Multirate;

/// <summary>Notices a change of rate by hand whose filter plainly does not suit its factor.</summary>
internal static class AliasWarning
{
    // A cutoff at exactly half the lower rate is common practice, and leaves just over this at the band's edge.
    private const double MinRejectionDb = 2.9;

    // A stage that asks for an attenuation expects far more than this share of its decibels.
    private const double MinShareOfAttenuation = 0.5;

    // The worst frequency often folds onto the band's very edge.
    private const double Slack = 1 + 1e-9;

    /// <summary>The stage to blame, and what to say there; null if all is well.</summary>
    public static (ChainStage Stage, string Message)? For(IDesign any)
    {
        if (any is not MultirateDesign design)
        {
            return null;
        }

        ChainStage[] byHand =
        [
            .. design
                .Stages.Where(stage => stage.Design is not SteppedDesign)
                .Select(stage => stage.Stage)
                .Where(stage => stage.Rate.Changes),
        ];
        if (byHand.Length == 0 || design.MeasureRejection(design) is not { } rejection)
        {
            return null;
        }

        double askedDb = byHand.Min(stage => stage.Filter.Mask?.AttenuationDb) ?? 0;
        return rejection.Db < Math.Max(MinRejectionDb, MinShareOfAttenuation * askedDb)
            ? (FindCulprit(design, byHand, rejection.WorstHz), Explain(design, rejection))
            : null;
    }

    /// <summary>
    /// Of the stages that make a frequency an alias or an image of the kept band, the one at the highest rate.
    /// </summary>
    private static ChainStage FindCulprit(MultirateDesign design, ChainStage[] byHand, double hertz)
    {
        static double LowerRate(ChainStage stage) =>
            stage.Filter.SampleRate.GetValueOrDefault() / Math.Max(stage.Rate.Up, stage.Rate.Down);

        bool MixesUp(ChainStage stage)
        {
            double folded = Math.Abs(Math.IEEERemainder(hertz, LowerRate(stage)));
            return hertz >= LowerRate(stage) / 2 && folded <= design.KeptBand.Hertz.High * Slack;
        }

        return byHand.Where(MixesUp).MaxBy(LowerRate) ?? byHand[^1];
    }

    private static string Explain(MultirateDesign design, Rejection rejection)
    {
        string what = design.Whole.Rate switch
        {
            { Up: 1 } => "aliases",
            { Down: 1 } => "images",
            _ => "aliases or images",
        };
        return $"the filter lets {what} of the band {MultirateText.DescribeBand(design.KeptBand.Hertz)} through: "
            + Invariant($"at {Quantity.Hertz(rejection.WorstHz)} it is only {Math.Max(rejection.Db, 0):0.#} dB down. ")
            + "Make it stop that frequency, use a smaller factor, or use family resampler.";
    }
}
