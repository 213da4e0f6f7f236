using FilterGen.Design.Digital;
using FilterGen.Design.Masks;
using FilterGen.Numerics;
using SpecialFunctions = MathNet.Numerics.SpecialFunctions;

namespace FilterGen.Design.Taps;

/// <summary>
/// The ideal filter's taps times I0(beta sqrt(1 - t^2)) / I0(beta), with t from -1 at the first tap to 1 at the last.
/// </summary>
internal sealed record KaiserWindow() : FirMethod("kaiser", "Kaiser-window", MinDeviation: 1e-11)
{
    private const int ShiftSearchSteps = 12;
    private const int BetaSearchSteps = 15;
    private const double MaxShift = 0.45;
    private const double MaxBeta = 32;

    public override FirCandidate Design(int length, ToleranceScheme scheme)
    {
        double[] taps = TextbookTaps(length, scheme);
        double gain = Fir.Amplitude(taps, PassbandCentre(scheme));
        double error = AmplitudeRange.Measure(taps, scheme).CentredError(scheme);
        return new FirCandidate([.. taps.Select(tap => tap / gain)], error);
    }

    /// <summary>
    /// A window errs equally in both bands, so moving the cutoff towards the more tolerant one leaves room for a
    /// greater beta.
    /// </summary>
    public override FirCandidate DesignTuned(int length, ToleranceScheme scheme)
    {
        double bestBeta = FindBestBeta(length, scheme, beta => FindBestShift(Window(length, beta), scheme).Error);
        double[] window = Window(length, bestBeta);
        double[] tuned = WindowedTaps(window, scheme, FindBestShift(window, scheme).Shift);
        return BetterCentred(scheme, TextbookTaps(length, scheme), tuned);
    }

    /// <summary>The ideal filter has the zeros already, so only beta is left to choose.</summary>
    public override FirCandidate DesignNyquist(int length, NyquistScheme nyquist)
    {
        ToleranceScheme scheme = nyquist.Scheme;
        double[] TapsAt(double beta) => nyquist.Imposed(WindowedTaps(Window(length, beta), scheme, shift: 0));
        double ErrorAt(double beta) => AmplitudeRange.Estimate(TapsAt(beta), scheme).UnscaledError(scheme);

        return nyquist.Judge(TapsAt(FindBestBeta(length, scheme, ErrorAt)));
    }

    public override int MaxNyquistTaps(NyquistScheme nyquist) => FirSizing.MaxTaps;

    private static (double Shift, double Error) FindBestShift(double[] window, ToleranceScheme scheme)
    {
        double ErrorAt(double shift) =>
            AmplitudeRange.Estimate(WindowedTaps(window, scheme, shift), scheme).CentredError(scheme);

        (double best, double negatedError) = ScalarSearch.Peak(
            shift => -ErrorAt(shift),
            -MaxShift,
            MaxShift,
            ShiftSearchSteps
        );
        return (best, -negatedError);
    }

    /// <summary>The frequency where the gain is made exactly 1.</summary>
    private static double PassbandCentre(ToleranceScheme scheme) =>
        scheme.Bands.First(band => band.IsPassband) switch
        {
            { StartsAtDc: true } => 0,
            { EndsAtNyquist: true } => ToleranceBand.Nyquist,
            _ => Cutoffs(scheme, shift: 0).Average(),
        };

    /// <summary>
    /// The ideal filter's edges. Each lies in the middle of its transition, and then moves away from the passband by
    /// <paramref name="shift"/> times the narrowest transition.
    /// </summary>
    private static double[] Cutoffs(ToleranceScheme scheme, double shift)
    {
        double Cutoff(double pass, double stop) =>
            ((pass + stop) / 2) + (Math.Sign(stop - pass) * shift * scheme.NarrowestTransition);

        return [.. scheme.PassEdges.Zip(scheme.StopEdges, Cutoff)];
    }

    private static double[] WindowedTaps(double[] window, ToleranceScheme scheme, double shift)
    {
        double[] cutoffs = Cutoffs(scheme, shift);
        double low = cutoffs.Length == 2 ? cutoffs[0] : 0;
        double high = cutoffs[^1];

        double Ideal(double lag)
        {
            double inside = IdealTap(low, high, lag);
            return scheme.Band.IsInverted() ? IdealTap(0, ToleranceBand.Nyquist, lag) - inside : inside;
        }

        return Mirrored(window.Length, k => window[k] * Ideal(LagOf(k, window.Length)));
    }

    private static double[] Window(int length, double beta)
    {
        // sqrt(1 - t^2) is 2 sqrt(k (length - 1 - k)) / (length - 1).
        double Argument(int k) => beta * 2 * Math.Sqrt(k * (length - 1.0 - k)) / (length - 1);
        return Mirrored(length, k => SpecialFunctions.BesselI0(Argument(k)) / SpecialFunctions.BesselI0(beta));
    }

    private double FindBestBeta(int length, ToleranceScheme scheme, Func<double, double> errorAt)
    {
        double textbookBeta = TextbookBeta(length, scheme);
        double maxBeta = Math.Min((1.8 * textbookBeta) + 2, MaxBeta);
        return ScalarSearch.Peak(beta => -errorAt(beta), low: 0.7 * textbookBeta, maxBeta, BetaSearchSteps).At;
    }

    private double[] TextbookTaps(int length, ToleranceScheme scheme) =>
        WindowedTaps(Window(length, TextbookBeta(length, scheme)), scheme, shift: 0);

    /// <summary>
    /// Kaiser's formulas for the attenuation that a length and a width allow, and for the beta that gives it.
    /// </summary>
    private double TextbookBeta(int length, ToleranceScheme scheme)
    {
        double reachableDb = (2.285 * (length - 1) * Math.Tau * scheme.NarrowestTransition) + 7.95;
        double precisionDb = 40 - (20 * Math.Log10(MinDeviation));
        double db = Math.Min(reachableDb, precisionDb);
        return db switch
        {
            > 50 => 0.1102 * (db - 8.7),
            > 21 => (0.5842 * Math.Pow(db - 21, 0.4)) + (0.07886 * (db - 21)),
            _ => 0,
        };
    }
}
