using FilterGen.Design.Digital;
using FilterGen.Design.Masks;
using FilterGen.Numerics;

namespace FilterGen.Design.Taps;

/// <summary>
/// A given length and one corner: the half-power point, or the passband edge, where the loss is exactly the ripple.
/// The transition is the narrowest that keeps both deviations, and is moved until the corner lies where it should.
/// </summary>
/// <param name="Band">Which band passes.</param>
/// <param name="Length">The number of taps.</param>
/// <param name="Corners">In hertz.</param>
/// <param name="IsHalfPower">Whether the corners are cutoffs.</param>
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
    private const int MaxMoves = 30;

    private static readonly ImmutableArray<double> DefaultAttenuationsDb = [60, 50, 40, 30, 20];

    public override (
        ImmutableArray<double> Taps,
        ImmutableArray<double> PassEdges,
        ImmutableArray<double> StopEdges
    ) Design(FirMethod method, double sampleRate)
    {
        ImmutableArray<double> levels = AttenuationDb is { } given ? [given] : DefaultAttenuationsDb;
        return levels.Select(db => TryDesign(method, sampleRate, db)).FirstOrDefault(design => design is not null)
            ?? throw new CannotMeetException(
                "taps",
                Invariant($"with {Length} taps, a transition down to {Quantity.Decibels(levels[^1])} is too ")
                    + "wide to fit around this corner",
                "Use more taps, or set a lower attenuation."
            );
    }

    private (ImmutableArray<double>, ImmutableArray<double>, ImmutableArray<double>)? TryDesign(
        FirMethod method,
        double sampleRate,
        double attenuationDb
    )
    {
        ImmutableArray<double> corners = Scaled(Corners, 1 / sampleRate);
        double gain = IsHalfPower ? 1 : LoweredGain(RippleDb!.Value),
            level = (IsHalfPower ? Math.Sqrt(0.5) : Amplitude(-RippleDb!.Value)) / gain;
        double stopDeviation = Amplitude(-attenuationDb) / gain;
        var point = new Outline(
            Band,
            corners,
            corners,
            RippleDb is { } ripple ? Outline.DeviationOfRipple(ripple) : stopDeviation,
            stopDeviation
        );
        RequirePrecision(method, point);

        // How much of each transition lies on the passband's side of its corner; each width starts from where the last
        // ended.
        double[] shares = [.. corners.Select(_ => IsHalfPower ? 0.4 : 0.05)];
        (Outline Outline, Attempt Attempt)? best = null;
        double Excess(double logWidth)
        {
            // A transition too wide to fit counts as passing, which sends the search to narrower ones.
            if (Place(method, point, Math.Exp(logWidth), shares, level) is not var (outline, attempt))
            {
                return -1;
            }

            double error = Worst(attempt, outline);
            best =
                error <= 1 && !(best?.Outline.NarrowestTransition < outline.NarrowestTransition)
                    ? (outline, attempt)
                    : best;
            return Math.Log(error);
        }

        double guess = Math.Log(Math.Max(attenuationDb - 8, 10) / (Outline.DecibelsPerCycle * Length));
        Search.Root(x => Excess(-x), -guess, -guess - 2, -guess + 3, tolerance: 1e-4, firstStep: 0.15);
        return best is var (found, taps)
            ? (Scaled(Require(taps), gain), Scaled(found.PassEdges, sampleRate), Scaled(found.StopEdges, sampleRate))
            : null;
    }

    /// <summary>The error about 1 itself: the taps cannot be scaled without moving the corner.</summary>
    private static double Worst(Attempt attempt, Outline outline)
    {
        Deviations found = Deviations.Of([.. attempt.Taps], outline);
        return Math.Max(
            Math.Max(Math.Max(found.PassHigh, found.TransitionPeak) - 1, 1 - found.PassLow) / outline.PassDeviation,
            found.StopPeak / outline.StopDeviation
        );
    }

    /// <summary>
    /// Moves transitions of one width until the amplitude at each corner is the level; null where they do not fit.
    /// </summary>
    private (Outline, Attempt)? Place(FirMethod method, Outline point, double width, double[] shares, double level)
    {
        // Towards the stopband, from each corner.
        int[] directions =
        [
            .. point.PassEdges.Select((_, i) => (i == point.PassEdges.Length - 1) != Band.IsInverted() ? 1 : -1),
        ];
        double[] moved = [.. shares];
        for (int move = 0; move < MaxMoves; move++)
        {
            ImmutableArray<double> Edges(int side) =>
                [.. point.PassEdges.Select((corner, i) => corner + (directions[i] * width * (side - moved[i])))];
            Outline outline = point with { PassEdges = Edges(0), StopEdges = Edges(1) };
            if (
                !new[] { outline.PassEdges, outline.StopEdges }.All(edges =>
                    edges[0] > 0 && edges[^1] < 0.5 && edges[0] <= edges[^1]
                ) || method.Plain(Length, outline) is not { Taps.IsEmpty: false } attempt
            )
            {
                return null;
            }

            double[] misses =
            [
                .. moved.Select(
                    (share, i) =>
                        Search.Boundary(
                            t =>
                                Fir.Amplitude(
                                    attempt.Taps.AsSpan(),
                                    double.Lerp(outline.PassEdges[i], outline.StopEdges[i], t)
                                ) > level,
                            0,
                            1,
                            halvings: 50
                        )
                            is > 0
                                and var crossing
                            ? crossing - share
                            : 0
                ),
            ];
            if (misses.All(miss => Math.Abs(miss) < 1e-7))
            {
                moved.CopyTo(shares, 0);
                return (outline, attempt);
            }

            moved = [.. moved.Zip(misses, (share, miss) => share + miss)];
        }

        return null;
    }
}
