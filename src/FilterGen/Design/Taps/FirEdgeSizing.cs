using FilterGen.Design.Masks;
using FilterGen.Numerics;

namespace FilterGen.Design.Taps;

/// <summary>
/// A given length and both band edges. A ripple or an attenuation is met exactly, and the other band's deviation is
/// free to be as small as the length allows. With neither, the bands err alike.
/// </summary>
internal sealed record FirEdgeSizing(
    Band Band,
    int Length,
    ImmutableArray<double> PassEdges,
    ImmutableArray<double> StopEdges,
    double? RippleDb,
    double? AttenuationDb
) : FirSizing(Band)
{
    // Beyond this, what is left is no passband or no stopband.
    private const double MaxDeviation = 0.5;

    public override SizedTaps Design(FirMethod method, double sampleRate)
    {
        FirCandidate design =
            RippleDb is null && AttenuationDb is null
                ? DesignAvoidingLobes(Scheme(sampleRate, freeDeviation: 1), method.Design)
                : MinimiseFreeDeviation(method, sampleRate);
        return new SizedTaps(RequireTaps(design), PassEdges, StopEdges);
    }

    private FirCandidate MinimiseFreeDeviation(FirMethod method, double sampleRate)
    {
        RequirePrecision(method, Scheme(sampleRate, freeDeviation: 1));

        // The error rises with the free band's depth, -ln(deviation).
        FirCandidate DesignAt(double depth) =>
            DesignAvoidingLobes(Scheme(sampleRate, Math.Exp(-depth)), method.DesignTuned);
        double deepest = ScalarSearch.Root(
            depth => Math.Log(DesignAt(depth).Error),
            start: 5,
            low: -Math.Log(MaxDeviation),
            high: -Math.Log(method.MinRequestedDeviation),
            tolerance: 1e-7
        );
        FirCandidate design = DesignAt(deepest);
        if (design.Error <= 1)
        {
            return design;
        }

        string given = RippleDb is null ? "attenuation" : "ripple";
        throw new CannotMeetException(
            "taps",
            Invariant($"{Length} taps cannot give this {given} with so narrow a transition"),
            "Use more taps, or move the edges apart."
        );
    }

    private ToleranceScheme Scheme(double sampleRate, double freeDeviation) =>
        new(
            Band,
            Scaled(PassEdges, 1 / sampleRate),
            Scaled(StopEdges, 1 / sampleRate),
            RippleDb is { } ripple ? ToleranceScheme.DeviationOfRipple(ripple) : freeDeviation,
            AttenuationDb is { } attenuation ? Amplitude(-attenuation) : freeDeviation
        );

    /// <summary>Where every narrowing holds a lobe, the design with equal transitions is taken.</summary>
    private FirCandidate DesignAvoidingLobes(ToleranceScheme scheme, Func<int, ToleranceScheme, FirCandidate> design) =>
        DesignWithoutLobes(scheme, narrowed => design(Length, narrowed), maxError: double.PositiveInfinity)
        ?? design(Length, scheme.Narrowed(scheme.NarrowestTransition));
}
