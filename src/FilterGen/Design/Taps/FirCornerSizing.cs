using FilterGen.Design.Masks;
using FilterGen.Numerics;

namespace FilterGen.Design.Taps;

/// <summary>
/// A given length and one corner: the half-power point, or the passband edge, where the loss is exactly the ripple.
/// The transition is the narrowest that keeps both deviations, and is moved until the corner lies where it should.
/// </summary>
/// <param name="Band">Which band passes.</param>
/// <param name="Length">The number of taps.</param>
/// <param name="Corners">The corner of each transition, in hertz.</param>
/// <param name="IsHalfPower">Whether the corners are cutoffs. Otherwise the ripple must be given.</param>
/// <param name="RippleDb">Null for the same deviation as in the stopband.</param>
/// <param name="AttenuationDb">
/// The least in the stopband; null for 60 dB, or less where the taps are too few for that.
/// </param>
internal sealed record FirCornerSizing(
    Band Band,
    int Length,
    ImmutableArray<double> Corners,
    bool IsHalfPower,
    double? RippleDb,
    double? AttenuationDb
) : FirSizing(Band)
{
    // About this share of a transition lies between the passband and each kind of corner.
    private const double CutoffPosition = 0.4;
    private const double PassbandEdgePosition = 0.05;

    private static readonly ImmutableArray<double> DefaultAttenuationsDb = [60, 50, 40, 30, 20];

    public override SizedTaps Design(FirMethod method, double sampleRate)
    {
        ImmutableArray<double> attenuationsDb = AttenuationDb is { } given ? [given] : DefaultAttenuationsDb;
        foreach (double attenuationDb in attenuationsDb)
        {
            if (TryDesign(method, sampleRate, attenuationDb) is { } design)
            {
                return design;
            }
        }

        string lowest = Quantity.Decibels(attenuationsDb[^1]);
        throw new CannotMeetException(
            "taps",
            Invariant($"with {Length} taps, a transition down to {lowest} is too wide to fit around this corner"),
            "Use more taps, or set a lower attenuation."
        );
    }

    private SizedTaps? TryDesign(FirMethod method, double sampleRate, double attenuationDb)
    {
        // The method designs a passband about 1, and the gain is applied afterwards.
        (double gain, double cornerAmplitude) = GainAndCornerAmplitude();
        double stopDeviation = Amplitude(-attenuationDb) / gain;
        double passDeviation = RippleDb is { } ripple ? ToleranceScheme.DeviationOfRipple(ripple) : stopDeviation;
        ImmutableArray<double> corners = Scaled(Corners, 1 / sampleRate);
        var brickWall = new ToleranceScheme(Band, corners, corners, passDeviation, stopDeviation);
        RequirePrecision(method, brickWall);

        double firstPosition = IsHalfPower ? CutoffPosition : PassbandEdgePosition;
        var placement = new TransitionPlacement(method, Length, brickWall, cornerAmplitude / gain, firstPosition);
        if (FindNarrowest(placement, attenuationDb) is not { } narrowest)
        {
            return null;
        }

        return new SizedTaps(
            Scaled(RequireTaps(narrowest.Design), gain),
            Scaled(narrowest.Scheme.PassEdges, sampleRate),
            Scaled(narrowest.Scheme.StopEdges, sampleRate)
        );
    }

    private (double Gain, double CornerAmplitude) GainAndCornerAmplitude() =>
        !IsHalfPower && RippleDb is { } rippleDb ? (LoweredGain(rippleDb), Amplitude(-rippleDb)) : (1, Math.Sqrt(0.5));

    /// <summary>The narrowest transitions that keep both deviations; null where none of those tried does.</summary>
    private PlacedTransitions? FindNarrowest(TransitionPlacement placement, double attenuationDb)
    {
        PlacedTransitions? narrowest = null;

        // The error rises with the steepness, -ln(width).
        double LogErrorAt(double steepness)
        {
            // A transition too wide to fit counts as passing, which sends the search to narrower ones.
            if (placement.TryPlace(width: Math.Exp(-steepness)) is not { } placed)
            {
                return -1;
            }

            // The taps cannot be scaled without moving the corner.
            double error = AmplitudeRange.Measure([.. placed.Design.Taps], placed.Scheme).UnscaledError(placed.Scheme);
            bool isWider = narrowest?.Scheme.NarrowestTransition < placed.Scheme.NarrowestTransition;
            if (error <= 1 && !isWider)
            {
                narrowest = placed;
            }

            return Math.Log(error);
        }

        double kaiserWidth = Math.Max(attenuationDb - 8, 10) / (ToleranceScheme.KaiserSlopeDb * Length);
        double start = -Math.Log(kaiserWidth);
        ScalarSearch.Root(LogErrorAt, start, low: start - 2, high: start + 3, tolerance: 1e-4, firstStep: 0.15);
        return narrowest;
    }
}
