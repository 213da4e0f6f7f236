namespace FilterGen.Design.Taps;

/// <summary>A way to find the symmetric taps of a linear-phase filter.</summary>
/// <param name="Key">The name in a specification.</param>
/// <param name="Title">The name in a sentence.</param>
/// <param name="Floor">The least deviation that it reaches in double precision.</param>
internal abstract record FirMethod(string Key, string Title, double Floor)
{
    public static ImmutableArray<FirMethod> All { get; } = [new Equiripple(), new KaiserWindow(), new LeastSquares()];

    /// <summary>Whether two more taps never make the error greater.</summary>
    public virtual bool ImprovesWithLength => false;

    /// <summary>The method as textbooks give it.</summary>
    public abstract Attempt Plain(int length, Outline outline);

    /// <summary>The method with its settings searched for the least error.</summary>
    public virtual Attempt Tuned(int length, Outline outline) => Plain(length, outline);

    /// <summary>Completes taps from their first half.</summary>
    protected static double[] Mirrored(int length, Func<int, double> tap)
    {
        double[] taps = new double[length];
        for (int k = 0; k < (length + 1) / 2; k++)
        {
            taps[k] = taps[length - 1 - k] = tap(k);
        }

        return taps;
    }

    /// <summary>
    /// Twice the integral of cos(2 pi f lag) over a band: the taps of the ideal filter that passes it.
    /// </summary>
    protected static double Ideal(double low, double high, double lag) =>
        lag == 0 ? 2 * (high - low) : (double.SinPi(2 * high * lag) - double.SinPi(2 * low * lag)) / (Math.PI * lag);
}
