using FilterGen.Design.Chains;
using FilterGen.Design.Digital;
using FilterGen.Design.Masks;
using FilterGen.Design.Rates;
using FilterGen.Design.Requests;
using FilterGen.Design.Responses;
using FilterGen.Numerics;

namespace FilterGen.Design.Multirate;

/// <summary>A chain with changes of rate in words, the same in terminals, reports and generated files.</summary>
internal static class MultirateText
{
    private const int DelayPoints = 200;

    // A notch inside the kept band has no delay worth stating, so only gains this near the band's count.
    private const double DelayDepthDb = 6;

    /// <summary>The title of a lone stage, or the number of stages, with the two rates.</summary>
    public static string Headline(MultirateDesign design)
    {
        string rates = $"from {RateText.Rates(design.Whole.InputRate, design.Whole.OutputRate)}";
        string gain = DesignText.GainPhrase(design.GainDb);
        return design.Stages switch
        {
            [{ Design: SteppedDesign } planned] => ChainText.Title(planned),
            [var only] => $"{ChainText.Title(only)}, {rates}",
            _ => Invariant($"Chain of {design.Stages.Length} stages, {rates}{gain}"),
        };
    }

    /// <summary>For the head of a generated file: the stages, and then the whole.</summary>
    /// <param name="design">The chain.</param>
    /// <param name="built">That design, or its rounded form.</param>
    public static IEnumerable<Fact> Facts(MultirateDesign design, DirectDesign built)
    {
        Fact[] ofWhole = [.. OfWhole(design, built)];
        IEnumerable<Fact> ofStages = design.Only is { } only
            ? OfOnlyStage(only, built).Where(own => ofWhole.All(fact => fact.Label != own.Label))
            : design.Stages.SelectMany(ChainText.ForComment);
        return [.. ofStages, .. ofWhole];
    }

    /// <summary>The steps with their rates, and what is true of their equivalent filter.</summary>
    /// <inheritdoc cref="Facts" path="/param"/>
    public static IEnumerable<Fact> OfWhole(MultirateDesign design, DirectDesign built)
    {
        var whole = (Equivalent)built.Coefficients;
        foreach ((int index, RatedFilter step) in whole.Stages.Index())
        {
            yield return new(whole.Stages.Length == 1 ? "Step" : Invariant($"Step {index + 1}"), Describe(step));
        }

        if (whole.Stages is not [{ Rate.CommonFactor: 1 }])
        {
            string size = whole.IsFinite ? Quantity.Count(whole.Order + 1, "tap") : "recursive,";
            string change = whole.Rate.Changes ? $", {whole.Rate}" : "";
            yield return new("As one filter", $"{size} at {Quantity.Hertz(whole.SampleRate)}{change}");
        }

        if (design.MeasureRejection(built) is { } rejection)
        {
            yield return DescribeRejection(whole.Rate, rejection, design.KeptBand.Hertz);
        }

        yield return DescribePhase(whole, design.KeptBand);
    }

    /// <summary>A step with its rates, such as "55-tap half-band, down by 2: 96 kHz to 48 kHz".</summary>
    public static string Describe(RatedFilter step) =>
        step.Rate.Changes
            ? $"{RateText.Describe(step)}: {RateText.Rates(step.InputRate, step.OutputRate)}"
            : $"{RateText.Describe(step)}, at {Quantity.Hertz(step.InputRate)}";

    /// <summary>The least and the greatest group delay in a band, in seconds.</summary>
    public static (double Least, double Most) MeasureDelays(Equivalent whole, KeptBand kept)
    {
        if (whole.HasLinearPhase)
        {
            double seconds = whole.Order / 2.0 / whole.SampleRate;
            return (seconds, seconds);
        }

        ResponsePoint[] points = [.. FrequencyGrid.Spread(kept.Hertz, DelayPoints).Select(whole.At)];
        double floorDb = points.Max(point => point.MagnitudeDb) - DelayDepthDb;
        double[] delays =
        [
            .. points
                .Where(point => point.MagnitudeDb >= floorDb)
                .Select(point => point.GroupDelaySeconds)
                .Where(double.IsFinite)
                .DefaultIfEmpty(),
        ];
        return (delays.Min(), delays.Max());
    }

    public static string DescribeBand(FrequencyRange band) =>
        band.Low == 0 ? $"up to {Edge(band.High)}" : $"from {Edge(band.Low)} to {Edge(band.High)}";

    private static string Edge(double hertz) => Quantity.WithUnit(hertz, "Hz", digits: 5);

    private static IEnumerable<Fact> OfOnlyStage(StageDesign only, DirectDesign built)
    {
        FilterRequest filter = only.Stage.Filter;
        if (built is MultirateDesign)
        {
            return filter.Facts(only.Design);
        }

        // A stage's own facts can be found again only on coefficients of its own kind.
        return
            ((Equivalent)built.Coefficients).Stages is [{ Filter: var rounded }]
            && rounded.GetType() == only.Design.Coefficients.GetType()
            ? filter.FactsAsBuilt(only.Design, only.Design.AsBuilt(rounded))
            : DesignText.Facts(filter.Mask);
    }

    private static Fact DescribeRejection(RateChange rate, Rejection rejection, FrequencyRange kept)
    {
        (string label, string what) = rate switch
        {
            { Up: 1 } => ("Alias rejection", "all that folds onto"),
            { Down: 1 } => ("Image rejection", "every image of"),
            _ => ("Rejection", "every image and alias of"),
        };
        return new(
            label,
            Invariant($"{Math.Round(rejection.Db, 2) + 0.0} dB, over {what} the band {DescribeBand(kept)}")
        );
    }

    private static Fact DescribePhase(Equivalent whole, KeptBand kept)
    {
        static string Time(double seconds) => Quantity.WithUnit(seconds, "s", digits: 4);

        string Samples(double seconds) => Quantity.Rounded(seconds * whole.OutputRate, 5);

        (double least, double most) = MeasureDelays(whole, kept);
        return new(
            "Phase",
            whole.HasLinearPhase
                ? $"linear, with a delay of {Samples(most)} output samples ({Time(most)})"
                : $"not linear, with a delay of {Time(least)} to {Time(most)} in the passband"
        );
    }
}
