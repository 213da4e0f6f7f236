namespace FilterGen.Design.Taps;

/// <summary>
/// The taps with the least peak error, by the Remez exchange as Parks and McClellan apply it, with two changes. Peaks
/// are found on the continuous axis, not on a grid. And a transition is a band too, in which the gain may be anything
/// up to the top of the passband, so the result is the best filter that has no peak there.
/// </summary>
internal sealed record Equiripple() : FirMethod("equiripple", "Equiripple", MinDeviation: 1e-11)
{
    private const int MaxNarrowings = 200;
    private const int MaxFailures = 12;
    private const double NarrowingFactor = 0.85;
    private const double MinTransitionRipples = 1e-12;

    // The exchange has converged where the peak error is within this factor of its lower bound, the levelled error.
    private const double ConvergedRatio = 1.01;

    // A transition wider than the other by this many ripples would hold a peak of 100 dB if it were free. More room
    // gains nothing.
    private const double MaxSpareRipples = 7;

    private const int LawsonFits = 40;

    public override bool ImprovesWithLength => true;

    public override FirCandidate Design(int length, ToleranceScheme scheme)
    {
        double widestUseful = scheme.NarrowestTransition + (MaxSpareRipples / length);
        ToleranceScheme aim = scheme.Narrowed(widestUseful).NarrowedToPrecision(MinDeviation, length);
        FirCandidate best = FirCandidate.Failed;
        int failures = 0;
        for (int turn = 0; turn < MaxNarrowings && aim.WidestTransition * length > MinTransitionRipples; turn++)
        {
            ExtremalSet initial = InitialExtrema.Choose(length, aim);
            bool isAboveRounding = initial.LevelledError * aim.SmallerDeviation > MinDeviation / 4;
            if (isAboveRounding)
            {
                (ExtremalSet extrema, double peakError) = RemezExchange.Run(aim.Limits, initial);
                if (peakError < best.Error)
                {
                    best = new FirCandidate([.. extrema.ComputeTaps()], peakError);
                }

                if (peakError <= ConvergedRatio * extrema.LevelledError)
                {
                    break;
                }

                failures++;
                if (failures == MaxFailures)
                {
                    break;
                }
            }

            // Rounding has swamped the error, or the amplitude inside a wide transition.
            aim = NarrowOneStep(aim);
        }

        return best;
    }

    public override FirCandidate DesignNyquist(int length, NyquistScheme nyquist) =>
        nyquist.IsHalfBand
            ? DesignHalfBand(length, nyquist.Scheme)
            : nyquist.Judge(NyquistFit.Run(length, nyquist, LawsonFits));

    /// <summary>
    /// An even filter G that is near 1 up to twice the lower edge gives the low-pass 1/2 + G(z^2) / 2, and the
    /// high-pass 1/2 - G(z^2) / 2. Both bands then have half of its error, and no half-band filter of this length has
    /// less.
    /// </summary>
    private static FirCandidate DesignHalfBand(int length, ToleranceScheme scheme)
    {
        var band = new ToleranceBand(0, 2 * scheme.Bands[0].High, Gain: 1, 2 * scheme.SmallerDeviation);
        var problem = new MinimaxProblem(
            ExchangeLimits.Of(band),
            [Transition.ThroughNull(band, ToleranceBand.Nyquist - band.High)]
        );
        FirCandidate sides = problem
            .Design(new TapForm(2 * ((length + 1) / 4)))
            .Scaled(scheme.Bands[0].IsPassband ? 0.5 : -0.5)
            .Interleaved()
            .PaddedTo(length);
        return sides.Taps.IsEmpty ? sides : sides with { Taps = sides.Taps.SetItem(length / 2, 0.5) };
    }

    /// <summary>Narrows the wider transition until the two are equal, and from then on both.</summary>
    private static ToleranceScheme NarrowOneStep(ToleranceScheme scheme)
    {
        bool areUnequal = scheme.WidestTransition > ToleranceScheme.EqualWidthRatio * scheme.NarrowestTransition;
        double minWidth = areUnequal ? scheme.NarrowestTransition : 0;
        return scheme.Narrowed(Math.Max(NarrowingFactor * scheme.WidestTransition, minWidth));
    }
}
