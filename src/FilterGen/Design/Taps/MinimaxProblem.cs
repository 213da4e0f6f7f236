namespace FilterGen.Design.Taps;

/// <summary>
/// Finds the taps with the least peak error for any bands and any kind of linear-phase filter. Where a length is so
/// great that the error would be lost in rounding, it designs a shorter filter, and adds zeros at both ends.
/// </summary>
/// <param name="Limits">The bands and the gaps.</param>
/// <param name="Transitions">The steps in the wanted amplitude, which say about what a length can do.</param>
internal sealed record MinimaxProblem(ExchangeLimits Limits, ImmutableArray<Transition> Transitions)
{
    // These two are shares of the highest gain: what is aimed at, and what is mostly rounding.
    private const double MinDeviation = 1e-10;
    private const double RoundingDeviation = 1e-13;

    // The exchange has converged where the peak error is within this factor of its lower bound, the levelled error.
    private const double ConvergedRatio = 1.01;

    private const double ShorteningFactor = 0.85;
    private const int MaxShortenings = 16;

    // Where the exchange fails from one start, it is tried from others, which expect these multiples of the error.
    // A smaller multiple puts fewer points in the gaps.
    private static readonly ImmutableArray<double> ErrorFactors =
    [
        1,
        1e-2,
        1e-1,
        1e-3,
        1e-4,
        1e-5,
        1e-6,
        1e-8,
        1e1,
        1e2,
        1e-11,
        1e-30,
    ];

    /// <summary>About how many taps meet the limits.</summary>
    public double EstimatedLength => Transitions.Max(step => step.LengthFor(error: 1));

    /// <summary>A smaller error than this is not worth more taps.</summary>
    private double MinError => MinDeviation * Limits.GapGain / Limits.SmallestDeviation;

    public FirCandidate Design(TapForm form)
    {
        FirCandidate best = FirCandidate.Failed;
        int length = AtMost(form.Length, 2 + Transitions.Max(step => step.LengthFor(MinError)));
        for (int turn = 0; turn <= MaxShortenings && length >= TapForm.MinLength; turn++)
        {
            foreach (ExtremalSet start in Starts(form with { Length = length }))
            {
                (FirCandidate design, bool hasConverged) = Exchange(start);
                best = design.Error < best.Error ? design : best;
                if (hasConverged || best.Error <= MinError)
                {
                    return best.PaddedTo(form.Length) with { HasStalled = turn > 0 };
                }
            }

            length = AtMost(length - 2, ShorteningFactor * length);
        }

        return best.PaddedTo(form.Length) with
        {
            HasStalled = true,
        };
    }

    /// <summary>The length, less as many pairs of taps as bring it down to a limit.</summary>
    private static int AtMost(int length, double limit) =>
        length <= limit ? length : length - (2 * (int)Math.Ceiling((length - limit) / 2));

    /// <summary>
    /// The starts to try. One with too many points in a gap has a negative levelled error, which the exchange raises
    /// only as far as zero, where it is lost in rounding. Those starts come last.
    /// </summary>
    private IEnumerable<ExtremalSet> Starts(TapForm form)
    {
        double expectedError = Math.Max(Transitions.Max(step => step.ErrorAt(form.Length)), MinError);
        List<ExtremalSet> doubtful = [];
        foreach (double factor in ErrorFactors)
        {
            ExtremalSet start = LejaExtrema.Choose(form, Limits, factor * expectedError);
            if (start.LevelledError is > 0 and < double.PositiveInfinity)
            {
                yield return start;
            }
            else if (double.IsFinite(start.LevelledError))
            {
                doubtful.Add(start);
            }
        }

        foreach (ExtremalSet start in doubtful)
        {
            yield return start;
        }
    }

    private (FirCandidate Design, bool HasConverged) Exchange(ExtremalSet initial)
    {
        TapForm form = initial.Form;
        (ExtremalSet extrema, double peakError) = RemezExchange.Run(Limits, initial);
        bool isAboveRounding = peakError * Limits.SmallestDeviation > RoundingDeviation * Limits.GapGain;
        double[] taps = extrema.ComputeTaps();
        if (!isAboveRounding || !taps.All(double.IsFinite))
        {
            return (FirCandidate.Failed, false);
        }

        // Taps that are computed from the extremal set may err by more than it does.
        double tapError = extrema.Points.Max(point =>
            Math.Abs(point.ErrorOf(form.RelativeAmplitude(taps, point.Cycles)) - extrema.LevelledError)
        );
        double error = peakError + tapError;
        return (new([.. taps], error), error <= ConvergedRatio * extrema.LevelledError);
    }
}
