using FilterGen.Design.Masks;
using FilterGen.Numerics;

namespace FilterGen.Design.Taps;

/// <summary>
/// A given length and both band edges. A ripple or an attenuation is met exactly, and the other band gets the rest;
/// with neither, they err alike.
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

    public override (
        ImmutableArray<double> Taps,
        ImmutableArray<double> PassEdges,
        ImmutableArray<double> StopEdges
    ) Design(FirMethod method, double sampleRate)
    {
        Outline With(double free) =>
            new(
                Band,
                Scaled(PassEdges, 1 / sampleRate),
                Scaled(StopEdges, 1 / sampleRate),
                RippleDb is { } ripple ? Outline.DeviationOfRipple(ripple) : free,
                AttenuationDb is { } attenuation ? Amplitude(-attenuation) : free
            );

        Attempt Tidy(Outline outline, Func<int, Outline, Attempt> design) =>
            WithoutLobes(outline, narrowed => design(Length, narrowed), double.PositiveInfinity)
            ?? design(Length, outline.Narrowed(outline.NarrowestTransition));

        if (RippleDb is null && AttenuationDb is null)
        {
            return (Require(Tidy(With(1), method.Plain)), PassEdges, StopEdges);
        }

        RequirePrecision(method, With(1));
        double logFree = -Search.Root(
            x => Math.Log(Tidy(With(Math.Exp(-x)), method.Tuned).Error),
            start: 5,
            -Math.Log(MaxDeviation),
            -Math.Log(10 * method.Floor),
            tolerance: 1e-7
        );
        Attempt attempt = Tidy(With(Math.Exp(logFree)), method.Tuned);
        return attempt.Error <= 1
            ? (Require(attempt), PassEdges, StopEdges)
            : throw new CannotMeetException(
                "taps",
                Invariant($"{Length} taps cannot give this {(RippleDb is null ? "attenuation" : "ripple")} ")
                    + "with so narrow a transition",
                "Use more taps, or move the edges apart."
            );
    }
}
