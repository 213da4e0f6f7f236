using FilterGen.Design.Digital;
using FilterGen.Design.Masks;
using FilterGen.Design.Requests;

namespace FilterGen.Design.Chains;

/// <summary>
/// The gains that a rounded chain must keep where some stages have limits of their own, such as a mask.
/// <list type="bullet">
/// <item>
/// The whole keeps the limits of a filter without a mask. Outside a stage's passbands, though, it may rise as far as
/// that stage's own limit lets it.
/// </item>
/// <item>
/// Each stage keeps its own limits, with all the error of the stages that are rounded with it counted as its own. If
/// its gain may move by e, and those others have the gain g, the gain of them all may move by e g. Near a null that
/// would allow no error at all, so each of the others counts as at most 20 dB under its peak.
/// </item>
/// </list>
/// </summary>
internal sealed class ChainLimits(ChainDesign design, GainEnvelope?[] ofStages, double toleranceDb, double floorDb)
{
    private readonly bool[] _isOpen = [.. design.Stages.Select(design.OpenStages.Contains)];

    /// <inheritdoc cref="FilterRequest.Envelope"/>
    public static GainEnvelope? Envelope(ChainDesign design, double toleranceDb, double floorDb)
    {
        GainEnvelope?[] ofStages = [.. design.Stages.Select(stage => stage.Limits(toleranceDb, floorDb))];
        if (ofStages.All(envelope => envelope is null))
        {
            return null;
        }

        return new(
            "the chain's limits",
            new ChainLimits(design, ofStages, toleranceDb, floorDb).At,
            [.. ofStages.SelectMany(envelope => envelope?.Edges ?? []).Distinct()]
        );
    }

    private static double Ratio(double db) => Math.Pow(10, db / 20);

    private static double Decibels(double ratio) => 20 * Math.Log10(ratio);

    private LevelLimits At(double hertz)
    {
        StageLevel[] levels = [.. design.Stages.Select((stage, index) => LevelOf(stage, index, hertz))];
        StageLevel[] open = [.. levels.Where((_, index) => _isOpen[index])];
        double roundedDb = design.RoundedDbAt(hertz);
        return OfOpenStages(open, roundedDb).Aggregate(OfWhole(levels), (all, one) => all.Intersect(one));
    }

    private StageLevel LevelOf(StageDesign stage, int index, double hertz)
    {
        double db = stage.Design.At(hertz).MagnitudeDb;
        double countedDb = Math.Max(db, stage.Design.FindPeakDb() - DigitalDesign.DefaultHeldDb);
        return new(db, countedDb, ofStages[index]?.At(hertz));
    }

    private LevelLimits OfWhole(StageLevel[] levels)
    {
        LevelLimits plain = design.LimitsAround(levels.Sum(level => level.Db), toleranceDb, floorDb);
        if (plain.MinDb is not null)
        {
            return plain;
        }

        double highestDb = levels.Sum(level => level.Limits is { MinDb: null } stops ? stops.MaxDb : level.Db);
        return plain with { MaxDb = Math.Max(plain.MaxDb, highestDb + DigitalDesign.MaxRiseDb) };
    }

    private static IEnumerable<LevelLimits> OfOpenStages(StageLevel[] open, double roundedDb)
    {
        // On a null of the rounded parts, the whole is zero whatever the others do.
        if (double.IsNegativeInfinity(roundedDb))
        {
            yield break;
        }

        double gain = Ratio(open.Sum(level => level.Db));
        double countedDb = open.Sum(level => level.CountedDb);
        foreach (StageLevel level in open)
        {
            if (level.Limits is not { } limits)
            {
                continue;
            }

            double others = Ratio(countedDb - level.CountedDb);
            double Moved(double limitDb) => gain + ((Ratio(limitDb) - Ratio(level.Db)) * others);

            double lowest = limits.MinDb is { } minDb ? Moved(minDb) : 0;
            yield return new(
                lowest > 0 ? roundedDb + Decibels(lowest) : null,
                roundedDb + Decibels(Moved(limits.MaxDb))
            );
        }
    }

    /// <summary>One stage at one frequency.</summary>
    /// <param name="Db">The gain of its design.</param>
    /// <param name="CountedDb">The gain that it counts for in another stage's limits.</param>
    /// <param name="Limits">Its own limits; null if it has none.</param>
    private readonly record struct StageLevel(double Db, double CountedDb, LevelLimits? Limits);
}
