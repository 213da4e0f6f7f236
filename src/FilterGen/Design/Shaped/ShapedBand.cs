using FilterGen.Design.Masks;
using FilterGen.Design.Taps;

namespace FilterGen.Design.Shaped;

/// <summary>One band of a <see cref="ShapedFilter"/>. Levels are in dB about the filter's nominal gain.</summary>
/// <param name="Range">Its frequencies.</param>
/// <param name="LevelDb">A passband's gain, or the most that a stopband may reach.</param>
/// <param name="IsPassband">Whether it has a lower limit too.</param>
/// <param name="RippleDb">
/// The most that a passband may vary, or be from its level. Null in a stopband, and where the taps alone set it.
/// </param>
internal sealed record ShapedBand(FrequencyRange Range, double LevelDb, bool IsPassband, double? RippleDb)
{
    /// <summary>The error that its limit allows in the amplitude, in dB.</summary>
    public double DeviationDb =>
        IsPassband
            ? LevelDb + (20 * Math.Log10(ToleranceScheme.DeviationOfRipple(RippleDb ?? double.PositiveInfinity)))
            : LevelDb;

    public static ShapedBand Pass(FrequencyRange range, double gainDb, double? rippleDb) =>
        new(range, gainDb, IsPassband: true, rippleDb);

    public static ShapedBand Stop(FrequencyRange range, double attenuationDb) =>
        new(range, -attenuationDb, IsPassband: false, RippleDb: null);
}
