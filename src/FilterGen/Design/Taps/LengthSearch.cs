using FilterGen.Design.Masks;

namespace FilterGen.Design.Taps;

/// <summary>
/// Finds the fewest taps whose error is at most <paramref name="maxError"/>. Formulas only say where to start.
/// </summary>
internal sealed class LengthSearch(FirMethod method, Outline outline, double maxError)
{
    // A band narrower than a ripple can need under half of what Kaiser's rule says.
    private const double MinShareOfEstimate = 0.4;

    private readonly Dictionary<int, Attempt> _tried = [];

    // Symmetric taps of even length have a zero at half the sample rate.
    private bool AllowsEven => !outline.Band.IsInverted();

    public Attempt At(int length) =>
        _tried.TryGetValue(length, out Attempt? known) ? known : _tried[length] = method.Tuned(length, outline);

    public int Shortest()
    {
        double estimate = outline.EstimatedLength;
        int best = (MinShareOfEstimate * estimate > FirSizing.MaxTaps ? null : Shortest(3, FirSizing.MaxTaps, estimate))
            ?? throw new CannotMeetException(
                "stopband",
                Invariant($"this mask needs more than {FirSizing.MaxTaps} ")
                    + Invariant(
                        $"taps{(estimate > FirSizing.MaxTaps ? Invariant($", about {estimate:0} or more") : "")}"
                    ),
                "Widen the transition band, relax the ripple or the attenuation, "
                    + "or use an IIR family such as elliptic."
            );
        if (AllowsEven && Passes(best - 1))
        {
            best = Shortest(2, best - 1, best - 3)!.Value;
        }

        // The error of a window or of least squares wavers as it falls, so a shorter length may pass beyond some that
        // fail.
        int patience =
            method.ImprovesWithLength ? 0
            : best < 200 ? 16
            : 8 + (best / 200);
        for (int length = best - 1; length >= Math.Max(2, best - patience); length--)
        {
            best = (length % 2 == 1 || AllowsEven) && Passes(length) ? length : best;
        }

        return best;
    }

    private bool Passes(int length) => At(length).Error <= maxError;

    /// <summary>
    /// Among every second length from <paramref name="least"/> to <paramref name="most"/>; null if the last fails.
    /// </summary>
    private int? Shortest(int least, int most, double guess)
    {
        (int failing, int passing) = (least - 2, most + 2);
        for (int turn = 1; passing - failing > 2; turn++)
        {
            // Every fourth step halves a closed range, and doubles the stride into an open one, which bounds the work
            // where the rule is far out.
            bool isClosed = failing >= least && passing <= most;
            double aim = double.IsFinite(guess) && !(isClosed && turn % 4 == 0) ? guess : (failing + passing) / 2.0;
            int length = (int)Math.Clamp(least + (2 * Math.Ceiling((aim - least) / 2)), failing + 2, passing - 2);
            (failing, passing) = Passes(length) ? (failing, length) : (length, passing);
            guess =
                length
                + (
                    (isClosed ? 1 : 1 << (turn / 4))
                    * 20
                    * Math.Log10(At(length).Error)
                    / (Outline.DecibelsPerCycle * outline.NarrowestTransition)
                );
        }

        return passing <= most ? passing : null;
    }
}
