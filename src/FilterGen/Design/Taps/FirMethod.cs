namespace FilterGen.Design.Taps;

/// <summary>A way to find the symmetric taps of a linear-phase filter.</summary>
/// <param name="Key">The name in a specification.</param>
/// <param name="Title">The name in a sentence.</param>
/// <param name="MinDeviation">The least deviation that the method reaches in double precision.</param>
internal abstract record FirMethod(string Key, string Title, double MinDeviation)
{
    public static ImmutableArray<FirMethod> All { get; } = [new Equiripple(), new KaiserWindow(), new LeastSquares()];

    /// <summary>Whether two more taps never make the error greater.</summary>
    public virtual bool ImprovesWithLength => false;

    /// <summary>The least deviation that a specification may ask for, which leaves a margin over rounding.</summary>
    public double MinRequestedDeviation => 10 * MinDeviation;

    /// <summary>Applies the method as textbooks give it.</summary>
    public abstract FirCandidate Design(int length, ToleranceScheme scheme);

    /// <summary>Applies the method with its settings searched for the least error.</summary>
    public virtual FirCandidate DesignTuned(int length, ToleranceScheme scheme) => Design(length, scheme);

    /// <summary>
    /// Applies the method to a Nyquist filter of odd length, whose zero taps and centre tap are exact.
    /// </summary>
    public abstract FirCandidate DesignNyquist(int length, NyquistScheme nyquist);

    /// <summary>The longest filter that <see cref="DesignNyquist"/> takes.</summary>
    public virtual int MaxNyquistTaps(NyquistScheme nyquist) =>
        nyquist.IsHalfBand ? FirSizing.MaxTaps : NyquistFit.MaxTaps;

    /// <summary>Completes symmetric taps from their first half.</summary>
    protected static double[] Mirrored(int length, Func<int, double> tap)
    {
        double[] taps = new double[length];
        for (int k = 0; k < (length + 1) / 2; k++)
        {
            taps[k] = tap(k);
            taps[length - 1 - k] = taps[k];
        }

        return taps;
    }

    /// <summary>How many samples tap <paramref name="k"/> lies after the centre of symmetry.</summary>
    protected static double LagOf(int k, int length) => k - ((length - 1) / 2.0);

    /// <summary>
    /// A tap of the ideal filter that passes a band: twice the integral of cos(2 pi f lag) over that band.
    /// </summary>
    protected static double IdealTap(double low, double high, double lag) =>
        lag == 0 ? 2 * (high - low) : (double.SinPi(2 * high * lag) - double.SinPi(2 * low * lag)) / (Math.PI * lag);

    /// <summary>
    /// Whichever taps err least, scaled so that their passband lies evenly about 1. The first win a tie.
    /// </summary>
    protected static FirCandidate BetterCentred(ToleranceScheme scheme, double[] textbookTaps, double[] tunedTaps)
    {
        FirCandidate textbook = Centred(textbookTaps, scheme);
        FirCandidate tuned = Centred(tunedTaps, scheme);
        return tuned.Error.CompareTo(textbook.Error) < 0 ? tuned : textbook;
    }

    private static FirCandidate Centred(double[] taps, ToleranceScheme scheme)
    {
        AmplitudeRange range = AmplitudeRange.Measure(taps, scheme);
        return new FirCandidate([.. taps.Select(tap => tap / range.Centre)], range.CentredError(scheme));
    }
}
