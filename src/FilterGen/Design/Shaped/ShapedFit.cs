using FilterGen.Design.Masks;

namespace FilterGen.Design.Shaped;

/// <summary>The lowest and highest gains in a band, on the scale of its level.</summary>
internal sealed record BandFit(ShapedBand Band, double LowDb, double HighDb)
{
    /// <summary>The least ripple limit that a passband would meet, as for a mask.</summary>
    public double RippleDb => Math.Max(HighDb, Band.LevelDb) - Math.Min(LowDb, Band.LevelDb);

    /// <summary>
    /// The distance to the band's limit; negative where it is broken, and infinite where there is none.
    /// </summary>
    public double MarginDb =>
        Band.IsPassband ? Band.RippleDb - RippleDb ?? double.PositiveInfinity : Band.LevelDb - HighDb;

    /// <summary>
    /// A range of gains as wide as the ripple, in which any response meets this passband's limit. It is centred on this
    /// response as far as that limit allows.
    /// </summary>
    public LevelLimits Window(double rippleDb)
    {
        double lowDb = Math.Clamp((LowDb + HighDb - rippleDb) / 2, Band.LevelDb - rippleDb, Band.LevelDb);
        return new(lowDb, lowDb + rippleDb);
    }
}

/// <summary>How a response sits in the limits of a <see cref="ShapedFilter"/>.</summary>
/// <param name="Bands">One for each band.</param>
/// <param name="GapHighDb">The highest gain outside the bands; null where they cover every frequency.</param>
/// <param name="GapLimitDb">The limit on that; null where the filter has no limits.</param>
internal sealed record ShapedFit(ImmutableArray<BandFit> Bands, double? GapHighDb, double? GapLimitDb)
{
    private const double RoundingDb = 1e-9;

    /// <summary>The distance to the nearest limit; negative where one is broken.</summary>
    public double MarginDb => Math.Min(Bands.Min(band => band.MarginDb), GapLimitDb - GapHighDb ?? double.MaxValue);

    public bool IsMet => MarginDb >= -RoundingDb;
}
