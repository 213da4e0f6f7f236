using FilterGen.Design.Masks;
using FilterGen.Numerics;

namespace FilterGen.Design.Taps;

/// <summary>An FIR filter's taps, and the edges in hertz of the bands that they were made for.</summary>
internal sealed record SizedTaps(
    ImmutableArray<double> Taps,
    ImmutableArray<double> PassEdges,
    ImmutableArray<double> StopEdges
);

/// <summary>One of the ways a specification fixes an FIR filter's length and bands.</summary>
internal abstract record FirSizing(Band Band)
{
    public const int MaxTaps = 4095;

    public abstract SizedTaps Design(FirMethod method, double sampleRate);

    protected static double Amplitude(double db) => Math.Pow(10, db / 20);

    /// <summary>The gain that puts a passband from -ripple to 0 dB.</summary>
    protected static double LoweredGain(double rippleDb) => 1 / (1 + ToleranceScheme.DeviationOfRipple(rippleDb));

    protected static ImmutableArray<double> Scaled(IEnumerable<double> values, double factor) =>
        [.. values.Select(value => value * factor)];

    /// <summary>Refuses deviations that the method cannot tell from its own rounding.</summary>
    protected static void RequirePrecision(FirMethod method, ToleranceScheme scheme)
    {
        // A request for exactly the limit passes, whichever way it rounds.
        double limit = method.MinRequestedDeviation * (1 - 1e-9);
        if (scheme.StopDeviation < limit)
        {
            double maxAttenuationDb = -20 * Math.Log10(limit);
            throw TooPrecise(method, "attenuation", $"{Quantity.Decibels(maxAttenuationDb)} or less");
        }

        if (scheme.PassDeviation < limit)
        {
            double minRippleDb = 1.01 * limit * 40 / Math.Log(10);
            throw TooPrecise(method, "ripple", $"{Quantity.Rounded(minRippleDb, 2)} dB or more");
        }
    }

    /// <summary>
    /// The design with the widest transitions that hold no lobe, among those good enough; null if there is none.
    /// </summary>
    protected static FirCandidate? DesignWithoutLobes(
        ToleranceScheme scheme,
        Func<ToleranceScheme, FirCandidate> design,
        double maxError
    ) =>
        scheme
            .Narrowings()
            .Select(design)
            .TakeWhile(candidate => candidate.Error <= maxError)
            .FirstOrDefault(candidate => !scheme.HasLobe(candidate));

    public static ImmutableArray<double> RequireTaps(FirCandidate candidate)
    {
        if (candidate.Taps.IsEmpty || !candidate.Taps.All(double.IsFinite))
        {
            throw new CannotMeetException(
                "taps",
                "no filter of this length could be computed for these bands in double precision",
                "Change the number of taps, or widen the narrowest band."
            );
        }

        return candidate.Taps;
    }

    private static CannotMeetException TooPrecise(FirMethod method, string key, string allowed)
    {
        string alternative = method is LeastSquares ? ", or use equiripple" : "";
        return new CannotMeetException(
            key,
            $"so small an error is below what {method.Key} reaches in double precision",
            $"Ask for {allowed}{alternative}."
        );
    }
}
