using FilterGen.Design.Digital;
using FilterGen.Design.Masks;
using FilterGen.Design.Rates;

namespace FilterGen.Design.Multirate;

/// <summary>
/// How far an equivalent filter holds down all that a change of rate mixes up with the kept band B. Aliases come from
/// k r ± B, where r is the output's rate, and images lie at k r ± B, where r is the input's.
/// </summary>
/// <param name="Db">The least loss in any of those bands, against the level of B.</param>
/// <param name="WorstHz">Where that is.</param>
internal sealed record Rejection(double Db, double WorstHz)
{
    /// <summary>Null where the output has the input's rate.</summary>
    /// <param name="filter">A design whose coefficients are an <see cref="Equivalent"/>.</param>
    /// <param name="kept">The band B.</param>
    public static Rejection? Measure(DirectDesign filter, KeptBand kept)
    {
        var whole = (Equivalent)filter.Coefficients;
        ImmutableArray<FrequencyRange> bands = FindBands(whole, kept.Hertz);
        if (bands.IsEmpty)
        {
            return null;
        }

        (double hertz, double db) = HighestLevel.In(filter, bands);
        return new(kept.LevelDb - db, hertz);
    }

    /// <summary>The bands of aliases and images, up to half the filter's rate, in order of their lower ends.</summary>
    public static ImmutableArray<FrequencyRange> FindBands(Equivalent whole, FrequencyRange kept)
    {
        // The response repeats with the filter's rate and is even, so each k r - B is some k r + B, folded.
        IEnumerable<FrequencyRange> Copies(int factor) =>
            from k in Enumerable.Range(1, factor - 1)
            let shift = k * whole.SampleRate / factor
            select Fold(new(kept.Low + shift, kept.High + shift), whole.SampleRate);

        return [.. Copies(whole.Rate.Down).Concat(Copies(whole.Rate.Up)).OrderBy(band => band.Low)];
    }

    /// <summary>Where a band that lies under one and a half times a rate falls between 0 and half that rate.</summary>
    private static FrequencyRange Fold(FrequencyRange band, double rate)
    {
        double[] turns = [.. ((double[])[rate / 2, rate]).Where(band.Contains), band.Low, band.High];
        double[] folded = [.. turns.Select(hertz => Math.Abs(Math.IEEERemainder(hertz, rate)))];
        return new(folded.Min(), folded.Max());
    }
}
