using FilterGen.Design.Digital;

namespace FilterGen.FixedPoint.Graph;

/// <summary>
/// The response of a signal to an impulse at the filter's input, without any plain delay, which changes no bound.
/// </summary>
/// <param name="Head">Its first terms; all of them, unless it passes through a comb.</param>
/// <param name="TailGain">A bound on the sum of the magnitudes of the rest.</param>
/// <param name="Horizon">The number of samples in which it has all but died away.</param>
internal sealed record ImpulseResponse(ImmutableArray<double> Head, double TailGain, long Horizon)
{
    // A comb's response is followed until it has fallen to this share, but for no more than so many further terms.
    private const double FadedShare = 1e-6;
    private const int MaxCombTerms = 1 << 19;

    /// <summary>A bound on the sum of the magnitudes of all terms, which is the gain of the worst-case input.</summary>
    public double PeakGain { get; } = Head.Sum(Math.Abs) + TailGain;

    public static ImpulseResponse OfGain(double gain) => new([gain], TailGain: 0, Horizon: 1);

    public ImpulseResponse Scaled(double gain) =>
        new([.. Head.Select(term => term * gain)], TailGain * Math.Abs(gain), Horizon);

    /// <summary>This response after an FIR filter.</summary>
    public ImpulseResponse Convolved(ImmutableArray<long> taps)
    {
        double[] terms = new double[Head.Length + taps.Length - 1];
        for (int k = 0; k < taps.Length; k++)
        {
            for (int n = 0; n < Head.Length; n++)
            {
                terms[k + n] += taps[k] * Head[n];
            }
        }

        return new([.. terms], TailGain * taps.Sum(tap => Math.Abs((double)tap)), Horizon + taps.Length - 1);
    }

    /// <summary>This response after a filter that adds its last so many inputs.</summary>
    public ImpulseResponse Summed(int length)
    {
        Func<double, double> sum = new Boxcar(length, Tap: 1, SampleRate: 1).Start();
        return new([.. Head.Concat(new double[length - 1]).Select(sum)], TailGain * length, Horizon + length - 1);
    }

    /// <summary>This response after a comb.</summary>
    /// <param name="comb">The filter.</param>
    /// <param name="laterCombs">How many more follow. Each may double the bound on what is left out here.</param>
    public ImpulseResponse Combed(Comb comb, int laterCombs)
    {
        double ringing = comb.CountSamplesToDecay(FadedShare);
        double followed = comb.CountSamplesToDecay(Math.ScaleB(FadedShare, -laterCombs));
        int further = (int)Math.Min(followed, MaxCombTerms) + comb.Period;
        double[] terms = [.. Head.Concat(new double[further]).Select(comb.Start())];

        // The comb has had no input for two periods, so each further period is the last one times the pole.
        double decay = Math.Abs(comb.Pole);
        double ownTail = terms.TakeLast(comb.Period).Sum(Math.Abs) * decay / (1 - decay);
        return new([.. terms], ownTail + (TailGain * comb.SumImpulseMagnitudes()), Horizon + (long)ringing);
    }
}
