using FilterGen.Design.Masks;
using FilterGen.Design.Requests;
using FilterGen.Numerics;

namespace FilterGen.Design.Shaped;

/// <summary>The bands of a <see cref="ShapedFilter"/> in words.</summary>
internal static class ShapedText
{
    private const string Slope = "2 pi f / fs";

    // Levels are rounded to so many decimals, so that one which is 0 dB but for rounding is shown as that.
    private const int LevelDecimals = 9;

    /// <summary>What a response reaches in each band and outside them, and whether it meets the limits.</summary>
    public static IEnumerable<Fact> Facts(ShapedLimits limits, ShapedFit fit)
    {
        foreach (BandFit band in fit.Bands)
        {
            yield return new(band.Band.IsPassband ? "Passband" : "Stopband", Describe(limits, band));
        }

        if (fit.GapHighDb is { } highDb)
        {
            string reference = limits.IsSlope ? $" relative to {Slope}" : "";
            yield return new("Elsewhere", $"the gain is at most {Level(highDb)}{reference}");
        }

        if (limits.AreGiven)
        {
            yield return fit.IsMet
                ? new("Meets the limits", $"with {Quantity.Rounded(Math.Max(fit.MarginDb, 0), 3)} dB to spare")
                : new("MISSES THE LIMITS", Miss(fit));
        }
    }

    /// <summary>The limit that a response breaks most.</summary>
    public static string Miss(ShapedFit fit)
    {
        BandFit worst = fit.Bands.MinBy(band => band.MarginDb)!;
        if (worst.MarginDb > fit.MarginDb && fit is { GapHighDb: { } highDb, GapLimitDb: { } limitDb })
        {
            return $"{Level(highDb)} outside the bands (at most {Quantity.Rounded(limitDb, 6)})";
        }

        return fit.Bands.Length == 1 ? Reached(worst) : $"{Reached(worst)} from {Range(worst.Band.Range)}";
    }

    private static string Describe(ShapedLimits limits, BandFit fit)
    {
        ShapedBand band = fit.Band;
        if (limits.IsSlope)
        {
            return $"up to {Quantity.Hertz(band.Range.High)}, gain {Slope}, {Reached(fit)}";
        }

        string gain = band is { IsPassband: true, LevelDb: not 0 } ? $", gain {Quantity.Decibels(band.LevelDb)}" : "";
        return $"{Range(band.Range)}{gain}, {Reached(fit)}";
    }

    private static string Reached(BandFit fit)
    {
        ShapedBand band = fit.Band;
        if (!band.IsPassband)
        {
            return $"attenuation {Quantity.Decibels(-fit.HighDb)} (at least {Quantity.Rounded(-band.LevelDb, 6)})";
        }

        string limit = band.RippleDb is { } rippleDb ? $" (at most {Quantity.Rounded(rippleDb, 6)})" : "";
        return $"ripple {Quantity.Decibels(fit.RippleDb)}{limit}";
    }

    private static string Level(double db) => Quantity.Decibels(Math.Round(db, LevelDecimals) + 0.0);

    private static string Range(FrequencyRange range) => $"{Quantity.Hertz(range.Low)} to {Quantity.Hertz(range.High)}";
}
