using FilterGen.Design.Chains;
using FilterGen.Design.Masks;
using FilterGen.Design.Responses;
using FilterGen.Design.Taps;
using FilterGen.Numerics;

namespace FilterGen.Design.Multirate;

/// <summary>The band that a change of rate is meant to keep, and so to keep free of aliases and images.</summary>
/// <param name="Hertz">It lies between two neighbouring multiples of half the lower rate.</param>
/// <param name="LevelDb">The gain from which a rejection counts.</param>
internal sealed record KeptBand(FrequencyRange Hertz, double LevelDb)
{
    private static readonly double HalfPowerDb = LossLevels.ToDecibels(LossLevels.HalfPower);

    /// <summary>The passband that the stages state, as far as the whole is within half power of its peak.</summary>
    public static KeptBand Of(MultirateDesign design)
    {
        double peakDb = design.FindPeakDb();
        bool Passes(double hertz) => design.At(hertz).MagnitudeDb >= peakDb - HalfPowerDb;

        double[] passed = [.. design.Grid.Where((_, i) => design.GridLevelsDb[i] >= peakDb - HalfPowerDb)];
        double width = Math.Min(design.Whole.InputRate, design.Whole.OutputRate) / 2;
        if (passed.Length == 0)
        {
            return new(new(0, width), peakDb);
        }

        // A band-pass may lie in any zone. Where several pass, the first is meant, and the others are its aliases.
        FrequencyRange[] stated = [.. design.Stages.SelectMany(StatedPassband)];
        FrequencyRange likely = stated.Aggregate(new FrequencyRange(0, design.Grid[^1]), Narrow);
        double first = passed.FirstOrDefault(likely.Contains, passed[0]);
        double zoneLow = Math.Min(width * Math.Floor(first / width), design.Grid[^1] - width);
        var zone = new FrequencyRange(zoneLow, zoneLow + width);
        double[] inZone = [.. passed.Where(zone.Contains).DefaultIfEmpty(first)];
        var halfPower = new FrequencyRange(
            Passes(zone.Low) ? zone.Low : ScalarSearch.Boundary(hertz => !Passes(hertz), zone.Low, inZone[0]),
            Passes(zone.High) ? zone.High : ScalarSearch.Boundary(Passes, inZone[^1], zone.High)
        );
        FrequencyRange band = stated.Aggregate(halfPower, Narrow);
        return new(band, design.Only is { Fit: not null } ? design.GainDb : peakDb);
    }

    /// <summary>From a stage's lowest pass edge to its highest; nothing if it states none.</summary>
    private static IEnumerable<FrequencyRange> StatedPassband(StageDesign stage) =>
        (stage.Stage.Filter.Mask ?? (stage.Design as FirDesign)?.Bands) is { } bands
            ? [new(bands.Passbands[0].Low, bands.Passbands[^1].High)]
            : [];

    /// <summary>A stage whose passband lies apart works on a folded copy of the band, and is left out.</summary>
    private static FrequencyRange Narrow(FrequencyRange band, FrequencyRange stated)
    {
        var shared = new FrequencyRange(Math.Max(band.Low, stated.Low), Math.Min(band.High, stated.High));
        return shared.Low < shared.High ? shared : band;
    }
}
