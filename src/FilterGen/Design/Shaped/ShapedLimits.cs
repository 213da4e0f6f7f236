using FilterGen.Design.Masks;
using FilterGen.Design.Responses;
using FilterGen.Numerics;

namespace FilterGen.Design.Shaped;

/// <summary>
/// The limits of a <see cref="ShapedFilter"/>. Each band has its own, and outside the bands the gain stays under the
/// highest that a passband may have.
/// </summary>
/// <param name="Bands">In ascending order. At least one is a passband.</param>
/// <param name="RateHz">The sample rate.</param>
/// <param name="IsSlope">Whether levels count from a differentiator's gain, 2 pi f / fs, and not from 1.</param>
internal sealed record ShapedLimits(ImmutableArray<ShapedBand> Bands, double RateHz, bool IsSlope = false)
{
    private const string Name = "its limits";

    /// <summary>Whether the specification limits the ripple. If not, it gives only a length.</summary>
    public bool AreGiven => Passbands.All(band => band.RippleDb is not null);

    public IEnumerable<ShapedBand> Passbands => Bands.Where(band => band.IsPassband);

    public ImmutableArray<double> Edges => [.. Bands.SelectMany(band => new[] { band.Range.Low, band.Range.High })];

    private double? GapLimitDb => Passbands.Max(band => band.LevelDb + band.RippleDb);

    /// <summary>
    /// Under a differentiator's band there is only its null at 0 Hz, so that is not counted as a gap.
    /// </summary>
    private IEnumerable<FrequencyRange> Gaps =>
        Bands
            .Select(band => band.Range.High)
            .Prepend(IsSlope ? Bands[0].Range.Low : 0)
            .Zip(Bands.Select(band => band.Range.Low).Append(RateHz / 2), (low, high) => new FrequencyRange(low, high))
            .Where(gap => gap.High > gap.Low);

    /// <summary>The gain that levels count from, for a design with some nominal gain.</summary>
    public double ReferenceDb(double hertz, double gainDb) =>
        gainDb + (IsSlope ? 20 * Math.Log10(Math.Tau * Math.Max(hertz, Bands[0].Range.Low) / RateHz) : 0);

    public ShapedFit Measure(IDesign design)
    {
        double LevelDb(double hertz) => design.At(hertz).MagnitudeDb - ReferenceDb(hertz, design.GainDb);
        double Highest(FrequencyRange range) => ScalarSearch.Maximum(LevelDb, range.PointsOf(design.Grid));
        double Lowest(FrequencyRange range) => -ScalarSearch.Maximum(f => -LevelDb(f), range.PointsOf(design.Grid));

        BandFit FitOf(ShapedBand band) =>
            new(band, band.IsPassband ? Lowest(band.Range) : double.NegativeInfinity, Highest(band.Range));

        return new([.. Bands.Select(FitOf)], Gaps.Max(gap => (double?)Highest(gap)), GapLimitDb);
    }

    /// <summary>
    /// Gains within which any rounded form of a design meets the limits. Where none are given, the passband must stay
    /// within a tolerance of the design, and the rest may rise that far above the passband.
    /// </summary>
    public GainEnvelope Around(IDesign design, ShapedFit fit, double toleranceDb)
    {
        LevelLimits NearDesign(double hertz)
        {
            double levelDb = design.At(hertz).MagnitudeDb - ReferenceDb(hertz, design.GainDb);
            return new(levelDb - toleranceDb, levelDb + toleranceDb);
        }

        LevelLimits InPassband(int band, double hertz) =>
            Bands[band].RippleDb is { } rippleDb ? fit.Bands[band].Window(rippleDb) : NearDesign(hertz);

        double gapDb = GapLimitDb ?? (Math.Max(fit.Bands.Max(band => band.HighDb), fit.GapHighDb ?? 0) + toleranceDb);
        return Envelope(AreGiven ? Name : "the tolerance", InPassband, gapDb, design.GainDb);
    }

    /// <summary>
    /// The gains that no response which meets the limits can leave, for drawing; null without limits.
    /// </summary>
    public GainEnvelope? Outline(double gainDb)
    {
        LevelLimits InPassband(int index, double _)
        {
            ShapedBand band = Bands[index];
            return new(band.LevelDb - band.RippleDb, band.LevelDb + band.RippleDb.GetValueOrDefault());
        }

        return GapLimitDb is { } gapDb ? Envelope(Name, InPassband, gapDb, gainDb) : null;
    }

    private GainEnvelope Envelope(string name, Func<int, double, LevelLimits> inPassband, double gapDb, double gainDb)
    {
        LevelLimits At(double hertz)
        {
            // Where two bands meet, both apply.
            var limits = new LevelLimits(MinDb: null, gapDb);
            for (int i = 0; i < Bands.Length; i++)
            {
                if (Bands[i].Range.Contains(hertz))
                {
                    limits = limits.Intersect(Bands[i].IsPassband ? inPassband(i, hertz) : new(null, Bands[i].LevelDb));
                }
            }

            double referenceDb = ReferenceDb(hertz, gainDb);
            return new(referenceDb + limits.MinDb, referenceDb + limits.MaxDb);
        }

        return new(name, At, [.. Edges.Distinct()]);
    }
}
