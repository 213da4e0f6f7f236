using FilterGen.Design.Digital;
using FilterGen.Design.Masks;

namespace FilterGen.Design.Taps;

/// <summary>
/// The tolerance scheme that an FIR method aims at: an amplitude within PassDeviation of 1 in the passbands, and within
/// StopDeviation of 0 in the stopbands. Edges are in cycles a sample, ascending.
/// </summary>
internal sealed record ToleranceScheme(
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
    public const double KaiserSlopeDb = 14.6;

    /// <summary>Two transitions whose widths differ by less than this factor count as equal.</summary>
    public const double EqualWidthRatio = 1.001;

    public const double KaiserOffsetDb = 13;
    private const int NarrowingSteps = 4;

    // Narrowing for the sake of precision always leaves room for this much.
    private const double MinReachDb = 40;

    /// <summary>The passbands and stopbands, ascending, from 0 to half the sample rate.</summary>
    public ImmutableArray<ToleranceBand> Bands
    {
        get
        {
            double[] ends = [0, .. PassEdges.Concat(StopEdges).Order(), ToleranceBand.Nyquist];
            List<ToleranceBand> bands = [];
            bool isPassband = Band is Band.Lowpass or Band.Bandstop;
            for (int i = 0; i < ends.Length; i += 2)
            {
                bands.Add(
                    isPassband
                        ? new ToleranceBand(ends[i], ends[i + 1], Gain: 1, PassDeviation)
                        : new ToleranceBand(ends[i], ends[i + 1], Gain: 0, StopDeviation)
                );
                isPassband = !isPassband;
            }

            return [.. bands];
        }
    }

    public ExchangeLimits Limits => new(Bands, GapGain: 1, PassDeviation);

    public double SmallerDeviation => Math.Min(PassDeviation, StopDeviation);

    public double NarrowestTransition => TransitionWidths.Min();

    public double WidestTransition => TransitionWidths.Max();

    /// <summary>About how many taps an equiripple filter needs, by Kaiser's rule.</summary>
    public double EstimatedLength
    {
        get
        {
            double meanDb = -10 * Math.Log10(PassDeviation * StopDeviation);
            return 1 + ((meanDb - KaiserOffsetDb) / (KaiserSlopeDb * NarrowestTransition));
        }
    }

    private IEnumerable<double> TransitionWidths => PassEdges.Zip(StopEdges, (pass, stop) => Math.Abs(stop - pass));

    public static ToleranceScheme Of(Mask mask, double sampleRate) =>
        new(
            mask.Band,
            [.. mask.PassEdges.Select(f => f / sampleRate)],
            [.. mask.StopEdges.Select(f => f / sampleRate)],
            DeviationOfRipple(mask.RippleDb),
            Math.Pow(10, -mask.AttenuationDb / 20)
        );

    /// <summary>The deviation about 1 that makes a passband vary by so many dB.</summary>
    public static double DeviationOfRipple(double db) => Math.Tanh(db * Math.Log(10) / 40);

    /// <summary>Extends the stopbands so that no transition is wider than <paramref name="width"/>.</summary>
    public ToleranceScheme Narrowed(double width)
    {
        double StopEdge(double pass, double stop) =>
            Math.Abs(stop - pass) > width ? pass + Math.CopySign(width, stop - pass) : stop;

        return this with
        {
            StopEdges = [.. PassEdges.Zip(StopEdges, StopEdge)],
        };
    }

    /// <summary>
    /// Narrows the transitions where this many taps would otherwise bring the smaller deviation under
    /// <paramref name="minDeviation"/>.
    /// </summary>
    public ToleranceScheme NarrowedToPrecision(double minDeviation, int length)
    {
        double precisionDb = -20 * Math.Log10(minDeviation);
        double belowMeanDb = 10 * Math.Abs(Math.Log10(PassDeviation / StopDeviation));
        double meanDb = Math.Max(precisionDb - belowMeanDb, MinReachDb);
        return Narrowed(meanDb / (KaiserSlopeDb * length));
    }

    /// <summary>
    /// This scheme, then steps towards one with equal transitions. A design that is left more room in one transition
    /// than it needs in the other puts a lobe there.
    /// </summary>
    public IEnumerable<ToleranceScheme> Narrowings()
    {
        if (WidestTransition < EqualWidthRatio * NarrowestTransition)
        {
            return [this];
        }

        double ratio = NarrowestTransition / WidestTransition;
        return Enumerable
            .Range(0, NarrowingSteps + 1)
            .Select(step => Narrowed(WidestTransition * Math.Pow(ratio, (double)step / NarrowingSteps)));
    }

    public bool HasLobe(FirCandidate candidate) => Lobes(candidate).Any();

    /// <summary>
    /// Points where the gain has risen again, by more than a ripple, on its way through a transition.
    /// </summary>
    public IEnumerable<(double Cycles, double Gain)> Lobes(FirCandidate candidate) =>
        PassEdges.Zip(StopEdges).SelectMany(edges => LobesBetween(edges.First, edges.Second, candidate));

    private IEnumerable<(double Cycles, double Gain)> LobesBetween(
        double passEdge,
        double stopEdge,
        FirCandidate candidate
    )
    {
        const int MinSteps = 32;
        const int StepsPerRipple = 8;
        int steps = MinSteps + (int)(StepsPerRipple * candidate.Taps.Length * Math.Abs(stopEdge - passEdge));

        // Each limit is one and a half times what the ripple of a band explains.
        double maxRise = 1 + 1e-6 + (3 * candidate.Error * PassDeviation);
        double stopbandLimit = 1.5 * candidate.Error * StopDeviation;

        double lowestSoFar = 1 + (candidate.Error * PassDeviation);
        for (int i = 0; i < steps; i++)
        {
            double cycles = double.Lerp(passEdge, stopEdge, (double)i / steps);
            double gain = Math.Abs(Fir.Amplitude(candidate.Taps.AsSpan(), cycles));
            lowestSoFar = Math.Min(lowestSoFar, gain);
            if (gain > Math.Max(lowestSoFar * maxRise, stopbandLimit))
            {
                yield return (cycles, gain);
            }
        }
    }
}
