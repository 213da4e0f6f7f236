using FilterGen.Design.Digital;
using FilterGen.Design.Masks;

namespace FilterGen.Design.Taps;

/// <summary>
/// A passband or a stopband, in cycles a sample: the amplitude there should be Gain, give or take Deviation.
/// </summary>
internal readonly record struct Plateau(double Low, double High, double Gain, double Deviation);

/// <summary>
/// Symmetric taps with a passband around 1, and their greatest error in units of their outline's deviations.
/// </summary>
internal sealed record Attempt(ImmutableArray<double> Taps, double Error)
{
    public static Attempt Failed { get; } = new([], double.PositiveInfinity);
}

/// <summary>
/// What an FIR method aims at. Edges are in cycles a sample, ascending, and deviations are amplitudes.
/// </summary>
internal sealed record Outline(
    Band Band,
    ImmutableArray<double> PassEdges,
    ImmutableArray<double> StopEdges,
    double PassDeviation,
    double StopDeviation
)
{
    /// <summary>
    /// Kaiser's rule: the mean of the two deviations, in dB, is 13 + 14.6 times the order times the transition width.
    /// </summary>
    public const double DecibelsPerCycle = 14.6;

    private const int NarrowingSteps = 4;

    /// <summary>Ascending, from 0 to one half.</summary>
    public ImmutableArray<Plateau> Plateaus
    {
        get
        {
            double[] ends = [0, .. PassEdges.Concat(StopEdges).Order(), 0.5];
            bool passesDc = Band is Band.Lowpass or Band.Bandstop;
            return
            [
                .. ends.Chunk(2)
                    .Select(
                        (band, i) =>
                            i % 2 == 0 == passesDc
                                ? new Plateau(band[0], band[1], 1, PassDeviation)
                                : new(band[0], band[1], 0, StopDeviation)
                    ),
            ];
        }
    }

    public double NarrowestTransition => Widths.Min();

    public double WidestTransition => Widths.Max();

    /// <summary>About how many taps an equiripple filter needs.</summary>
    public double EstimatedLength =>
        1 + (((-10 * Math.Log10(PassDeviation * StopDeviation)) - 13) / (DecibelsPerCycle * NarrowestTransition));

    private IEnumerable<double> Widths => PassEdges.Zip(StopEdges, (pass, stop) => Math.Abs(stop - pass));

    public static Outline Of(Mask mask, double sampleRate) =>
        new(
            mask.Band,
            [.. mask.PassEdges.Select(f => f / sampleRate)],
            [.. mask.StopEdges.Select(f => f / sampleRate)],
            DeviationOfRipple(mask.RippleDb),
            Math.Pow(10, -mask.AttenuationDb / 20)
        );

    /// <summary>The deviation about 1 that makes a passband vary by so many dB.</summary>
    public static double DeviationOfRipple(double db) => Math.Tanh(db * Math.Log(10) / 40);

    /// <summary>With the stopbands extended so that no transition is wider than this.</summary>
    public Outline Narrowed(double width) =>
        this with
        {
            StopEdges =
            [
                .. PassEdges.Zip(StopEdges, (pass, stop) =>
                    Math.Abs(stop - pass) > width ? pass + Math.CopySign(width, stop - pass) : stop
                ),
            ],
        };

    /// <summary>
    /// Narrowed where this many taps would otherwise bring the smaller deviation under <paramref name="floor"/>.
    /// </summary>
    public Outline Within(double floor, int length) =>
        Narrowed(
            Math.Max((-20 * Math.Log10(floor)) - (10 * Math.Abs(Math.Log10(PassDeviation / StopDeviation))), 40)
                / (DecibelsPerCycle * length)
        );

    /// <summary>
    /// This outline, then steps towards one with equal transitions. A design that is left more room in one transition
    /// than it needs in the other puts a lobe there.
    /// </summary>
    public IEnumerable<Outline> Narrowings() =>
        WidestTransition < 1.001 * NarrowestTransition
            ? [this]
            : Enumerable
                .Range(0, NarrowingSteps + 1)
                .Select(step =>
                    Narrowed(
                        WidestTransition
                            * Math.Pow(NarrowestTransition / WidestTransition, (double)step / NarrowingSteps)
                    )
                );

    public bool HasLobe(Attempt attempt) => Lobes(attempt).Any();

    /// <summary>
    /// Points where the gain has risen again, by more than a ripple, on its way through a transition.
    /// </summary>
    public IEnumerable<(double Cycles, double Gain)> Lobes(Attempt attempt) =>
        PassEdges
            .Zip(StopEdges)
            .SelectMany(edge =>
            {
                int steps = 32 + (int)(8 * attempt.Taps.Length * Math.Abs(edge.Second - edge.First));
                double lowest = 1 + (attempt.Error * PassDeviation);
                return Enumerable
                    .Range(0, steps)
                    .Select(i => double.Lerp(edge.First, edge.Second, (double)i / steps))
                    .Select(f => (Cycles: f, Gain: Math.Abs(Fir.Amplitude(attempt.Taps.AsSpan(), f))))
                    .Where(point =>
                        point.Gain
                        > Math.Max(
                            (lowest = Math.Min(lowest, point.Gain)) * (1 + 1e-6 + (3 * attempt.Error * PassDeviation)),
                            1.5 * attempt.Error * StopDeviation
                        )
                    );
            });
}
