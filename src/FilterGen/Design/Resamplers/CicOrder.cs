using FilterGen.Design.Rates;

namespace FilterGen.Design.Resamplers;

/// <summary>Chooses the order of a plan's CIC, before the steps inside it are designed.</summary>
internal static class CicOrder
{
    private const int Points = 16;
    private const double MarginDb = 0.2;

    // The growth of its words leaves room in 64 bits for the narrowest input, a sign and the half that rounds.
    private const int MaxGrowthBits = 60;

    /// <summary>The CIC of the least order that gives the attenuation; null if no order does.</summary>
    public static Cic? Choose(Resampler resampler, StepShape step, bool isCore)
    {
        double wantedDb = resampler.Limits.AttenuationDb + resampler.Limits.RippleDb + MarginDb;
        var single = new Cic(Count: 1, step.Factor, Gain: 1, step.FilterRate);
        double needed = isCore ? AsCore(resampler, single, wantedDb) : AroundOthers(resampler, single, wantedDb);
        double order = Math.Max(Math.Ceiling(needed), 1);
        return order <= CicFilter.MaxOrder && order * Math.Log2(step.Factor) <= MaxGrowthBits
            ? single with
            {
                Count = (int)order,
            }
            : null;
    }

    /// <summary>Alone, it must hold down the edge of the stopband, and the next lobes.</summary>
    private static double AsCore(Resampler resampler, Cic single, double wantedDb)
    {
        double lastHz = Math.Min(resampler.StopHz + (2 * single.SampleRate / single.Length), single.SampleRate / 2);
        double highestDb = Enumerable
            .Range(0, (4 * Points) + 1)
            .Max(i => single.At(double.Lerp(resampler.StopHz, lastHz, i / (4.0 * Points))).MagnitudeDb);
        return wantedDb / -highestDb;
    }

    /// <summary>
    /// The worst aliases or images lie just under its first null. Through the transition, the inner steps are taken to
    /// fall as a quarter of a cosine, which is more slowly than any of them does.
    /// </summary>
    private static double AroundOthers(Resampler resampler, Cic single, double wantedDb)
    {
        double OrderAt(double share)
        {
            double hertz = double.Lerp(resampler.PassHz, resampler.StopHz, share);
            double imageHz = (single.SampleRate / single.Length) - hertz;
            double innerDb = 20 * Math.Log10(double.CosPi(share / 2));
            return (wantedDb + innerDb) / (single.At(hertz).MagnitudeDb - single.At(imageHz).MagnitudeDb);
        }

        return Enumerable.Range(0, Points).Max(i => OrderAt((double)i / Points));
    }
}
