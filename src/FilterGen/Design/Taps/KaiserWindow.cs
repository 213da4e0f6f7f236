using FilterGen.Design.Digital;
using FilterGen.Design.Masks;
using FilterGen.Numerics;

namespace FilterGen.Design.Taps;

/// <summary>
/// The ideal filter's taps times I0(beta sqrt(1 - t^2)) / I0(beta), with t from -1 at the first tap to 1 at the last.
/// </summary>
internal sealed record KaiserWindow() : FirMethod("kaiser", "Kaiser-window", 1e-11)
{
    private const int Steps = 12;

    public override Attempt Plain(int length, Outline outline)
    {
        double[] taps = Default(length, outline);
        Plateau first = outline.Plateaus.First(band => band.Gain == 1);
        double gain = Fir.Amplitude(
            taps,
            first.Low == 0 ? 0
                : first.High == 0.5 ? 0.5
                : Cutoffs(outline, 0).Average()
        );
        return new([.. taps.Select(tap => tap / gain)], Deviations.Of(taps, outline).Error(outline));
    }

    /// <summary>
    /// A window errs equally in both bands, so moving the cutoff towards the more tolerant one leaves room for a
    /// greater beta.
    /// </summary>
    public override Attempt Tuned(int length, Outline outline)
    {
        (double Shift, double Merit) BestShift(double[] window) =>
            Search.Peak(
                shift => -Deviations.Of(Taps(window, outline, shift), outline, edgesOnly: true).Error(outline),
                -0.45,
                0.45,
                Steps
            );

        double usual = DefaultBeta(length, outline);
        double[] best = Window(
            length,
            Search
                .Peak(
                    beta => BestShift(Window(length, beta)).Merit,
                    0.7 * usual,
                    Math.Min((1.8 * usual) + 2, 32),
                    Steps + 3
                )
                .At
        );
        return Deviations.Centred(outline, Default(length, outline), Taps(best, outline, BestShift(best).Shift));
    }

    /// <summary>
    /// The ideal filter's edges: in the middle of each transition, then moved away from the passband by a share of the
    /// narrowest.
    /// </summary>
    private static double[] Cutoffs(Outline outline, double shift) =>
        [
            .. outline.PassEdges.Zip(outline.StopEdges, (pass, stop) =>
                ((pass + stop) / 2) + (Math.Sign(stop - pass) * shift * outline.NarrowestTransition)
            ),
        ];

    private static double[] Taps(double[] window, Outline outline, double shift)
    {
        double[] cutoffs = Cutoffs(outline, shift);
        return Mirrored(window.Length, k =>
        {
            double lag = k - ((window.Length - 1) / 2.0),
                inner = Ideal(cutoffs.Length == 2 ? cutoffs[0] : 0, cutoffs[^1], lag);
            return window[k] * (outline.Band.IsInverted() ? Ideal(0, 0.5, lag) - inner : inner);
        });
    }

    private static double[] Window(int length, double beta) =>
        Mirrored(length, k =>
            MathNet.Numerics.SpecialFunctions.BesselI0(beta * 2 * Math.Sqrt(k * (length - 1.0 - k)) / (length - 1))
            / MathNet.Numerics.SpecialFunctions.BesselI0(beta)
        );

    private double[] Default(int length, Outline outline) =>
        Taps(Window(length, DefaultBeta(length, outline)), outline, shift: 0);

    /// <summary>
    /// Kaiser's formulas for the attenuation that a length and a width allow, and for the beta that gives it.
    /// </summary>
    private double DefaultBeta(int length, Outline outline)
    {
        double db = Math.Min(
            (2.285 * (length - 1) * Math.Tau * outline.NarrowestTransition) + 7.95,
            40 - (20 * Math.Log10(Floor))
        );
        return db > 50 ? 0.1102 * (db - 8.7)
            : db > 21 ? (0.5842 * Math.Pow(db - 21, 0.4)) + (0.07886 * (db - 21))
            : 0;
    }
}
