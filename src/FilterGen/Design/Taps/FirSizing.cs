using FilterGen.Design.Masks;
using FilterGen.Numerics;

namespace FilterGen.Design.Taps;

/// <summary>One of the ways a specification fixes an FIR filter's length and bands.</summary>
internal abstract record FirSizing(Band Band)
{
    public const int MaxTaps = 4095;

    /// <summary>The taps, and the edges in hertz of the bands that they were made for.</summary>
    public abstract (
        ImmutableArray<double> Taps,
        ImmutableArray<double> PassEdges,
        ImmutableArray<double> StopEdges
    ) Design(FirMethod method, double sampleRate);

    protected static double Amplitude(double db) => Math.Pow(10, db / 20);

    /// <summary>The gain that puts a passband from -ripple to 0 dB.</summary>
    protected static double LoweredGain(double rippleDb) => 1 / (1 + Outline.DeviationOfRipple(rippleDb));

    protected static ImmutableArray<double> Scaled(IEnumerable<double> values, double factor) =>
        [.. values.Select(value => value * factor)];

    /// <summary>Refuses deviations that the method cannot tell from its own rounding.</summary>
    protected static void RequirePrecision(FirMethod method, Outline outline)
    {
        double least = 10 * method.Floor * (1 - 1e-9);
        if (Math.Min(outline.PassDeviation, outline.StopDeviation) < least)
        {
            bool isStop = outline.StopDeviation < least;
            string limit = isStop
                ? $"{Quantity.Decibels(-20 * Math.Log10(least))} or less"
                : $"{Quantity.Rounded(1.01 * least * 40 / Math.Log(10), 2)} dB or more";
            string other = method is LeastSquares ? ", or use equiripple" : "";
            throw new CannotMeetException(
                isStop ? "attenuation" : "ripple",
                $"so small an error is below what {method.Key} reaches in double precision",
                $"Ask for {limit}{other}."
            );
        }
    }

    /// <summary>
    /// The design with the widest transitions that hold no lobe, among those good enough; null if there is none.
    /// </summary>
    protected static Attempt? WithoutLobes(Outline outline, Func<Outline, Attempt> design, double maxError) =>
        outline
            .Narrowings()
            .Select(design)
            .TakeWhile(attempt => attempt.Error <= maxError)
            .FirstOrDefault(attempt => !outline.HasLobe(attempt));

    protected static ImmutableArray<double> Require(Attempt attempt) =>
        attempt.Taps.IsEmpty || !attempt.Taps.All(double.IsFinite)
            ? throw new CannotMeetException(
                "taps",
                "no filter of this length could be computed for these bands in double precision",
                "Change the number of taps, or widen the narrowest band."
            )
            : attempt.Taps;
}
