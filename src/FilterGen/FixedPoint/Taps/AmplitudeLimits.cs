using FilterGen.Design.Digital;
using FilterGen.Design.Masks;

namespace FilterGen.FixedPoint.Taps;

/// <summary>Throughout a range of frequencies, the amplitude must be within a tolerance of a centre value.</summary>
/// <param name="Range">In hertz.</param>
/// <param name="At">The centre and the tolerance at a frequency in cycles a sample.</param>
internal readonly record struct AmplitudeLimit(FrequencyRange Range, Func<double, TapErrorPoint> At);

/// <summary>
/// A mask or an envelope, restated as limits on the amplitude of linear-phase taps. That is linear in the taps, as a
/// gain in decibels is not. Amplitudes are relative to the nominal gain.
/// </summary>
internal sealed class AmplitudeLimits
{
    private AmplitudeLimits(ImmutableArray<AmplitudeLimit> bands, double tightest, bool followDesign)
    {
        Bands = bands;
        Tightest = tightest;
        FollowDesign = followDesign;
    }

    public ImmutableArray<AmplitudeLimit> Bands { get; }

    /// <summary>The tolerance that rounding is likeliest to fill.</summary>
    public double Tightest { get; }

    /// <summary>Whether some are centred on the design, whose own error then shows no extremes.</summary>
    public bool FollowDesign { get; }

    /// <summary>The passband's limits are centred on the design's own ripple, as far as the mask allows.</summary>
    public static AmplitudeLimits Of(DirectDesign design, MaskFit fit)
    {
        Mask mask = fit.Mask;
        double passLowDb = Math.Clamp((fit.PassLowDb + fit.PassHighDb - mask.RippleDb) / 2, -mask.RippleDb, 0);
        double passLow = Ratio(passLowDb);
        double ripple = Ratio(mask.RippleDb);
        double passCentre = passLow * (ripple + 1) / 2;
        double passTolerance = passLow * (ripple - 1) / 2;
        double stopTolerance = Ratio(-mask.AttenuationDb);

        AmplitudeLimit Level(FrequencyRange band, double level, double tolerance)
        {
            // A passband's amplitude may be negative.
            double centre = Math.CopySign(level, AmplitudeOf(design, band.Low / design.SampleRate));
            return new(band, cycles => new(cycles, centre, tolerance));
        }

        ImmutableArray<AmplitudeLimit> bands =
        [
            .. mask.Passbands.Select(band => Level(band, passCentre, passTolerance)),
            .. mask.Stopbands.Select(band => Level(band, 0, stopTolerance)),
            .. mask.Transitions.Select(band => Level(band, 0, ripple)),
        ];
        return new(bands, stopTolerance, followDesign: false);
    }

    /// <summary>
    /// In a gap beside a passband, the gain starts near its limit. The amplitude is there held as near the design's as
    /// that is to the limit, so that an error shows how much of the room is used.
    /// </summary>
    public static AmplitudeLimits Of(DirectDesign design, GainEnvelope envelope)
    {
        double rate = design.SampleRate;
        double[] edges = [.. envelope.Edges.Prepend(0).Append(rate / 2).Distinct().Order()];
        bool Passes(double hertz) => envelope.At(hertz).MinDb is not null;

        AmplitudeLimit Between(double low, double high)
        {
            bool isGap = Passes(low) || Passes(high);

            // Turning cycles back into hertz must not carry a point over an edge.
            TapErrorPoint At(double cycles) =>
                PointAt(design, cycles, envelope.At(Math.Clamp(cycles * rate, low, high)), isGap);
            return new(new(low, high), At);
        }

        ImmutableArray<AmplitudeLimit> bands = [.. edges.Zip(edges.Skip(1), Between)];
        double tightest = bands
            .Where(band => band.Range.High - band.Range.Low > design.Grid[1])
            .Min(band => band.At((band.Range.Low + band.Range.High) / (2 * rate)).Tolerance);
        return new(bands, tightest, followDesign: true);
    }

    private static TapErrorPoint PointAt(DirectDesign design, double cycles, LevelLimits limits, bool isGap)
    {
        double max = Ratio(limits.MaxDb - design.GainDb);
        if (limits.MinDb is null && !isGap)
        {
            return new(cycles, 0, max);
        }

        double own = AmplitudeOf(design, cycles);
        if (limits.MinDb is not { } minDb)
        {
            return new(cycles, own, max - Math.Abs(own));
        }

        double min = Ratio(minDb - design.GainDb);
        return new(cycles, Math.CopySign((max + min) / 2, own), (max - min) / 2);
    }

    private static double AmplitudeOf(DirectDesign design, double cycles)
    {
        var fir = (Fir)design.Coefficients;
        return Fir.Amplitude(fir.Taps.AsSpan(), cycles, fir.Symmetry) * Ratio(-design.GainDb);
    }

    private static double Ratio(double db) => Math.Pow(10, db / 20);
}
