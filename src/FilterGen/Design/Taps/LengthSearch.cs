using FilterGen.Design.Masks;

namespace FilterGen.Design.Taps;

/// <summary>
/// Finds the fewest taps whose error is at most <paramref name="maxError"/>. Formulas only say where to start.
/// </summary>
internal sealed class LengthSearch(FirMethod method, ToleranceScheme scheme, double maxError)
{
    private const int MinEvenLength = 2;
    private const int MinOddLength = 3;

    // A band narrower than a ripple can need under half of what Kaiser's rule says.
    private const double MinShareOfEstimate = 0.4;

    // Once in this many steps, a search halves a closed range, or doubles its stride into an open one. That bounds the
    // work where Kaiser's rule is far out.
    private const int SafeguardPeriod = 4;

    private readonly Dictionary<int, FirCandidate> _designsByLength = [];

    // Symmetric taps of even length have a zero at half the sample rate.
    private bool AllowsEven => !scheme.Band.IsInverted();

    /// <summary>The tuned design of a length, which is computed only once.</summary>
    public FirCandidate DesignAt(int length)
    {
        if (!_designsByLength.TryGetValue(length, out FirCandidate? design))
        {
            design = method.DesignTuned(length, scheme);
            _designsByLength[length] = design;
        }

        return design;
    }

    public int FindShortest()
    {
        int best = FindShortestOdd();
        if (AllowsEven && Passes(best - 1))
        {
            best = SearchEverySecond(MinEvenLength, best - 1, guess: best - 3) ?? best - 1;
        }

        return method.ImprovesWithLength ? best : LookBeyondFailures(best);
    }

    private static CannotMeetException TooLong(double estimate)
    {
        string about = estimate > FirSizing.MaxTaps ? Invariant($", about {estimate:0} or more") : "";
        return new CannotMeetException(
            "stopband",
            Invariant($"this mask needs more than {FirSizing.MaxTaps} taps{about}"),
            "Widen the transition band, relax the ripple or the attenuation, or use an IIR family such as elliptic."
        );
    }

    private bool Passes(int length) => DesignAt(length).Error <= maxError;

    private int FindShortestOdd()
    {
        double estimate = scheme.EstimatedLength;
        if (MinShareOfEstimate * estimate > FirSizing.MaxTaps)
        {
            throw TooLong(estimate);
        }

        return SearchEverySecond(MinOddLength, FirSizing.MaxTaps, estimate) ?? throw TooLong(estimate);
    }

    /// <summary>
    /// The error of a window or of least squares wavers as it falls, so a shorter length may pass beyond some that
    /// fail.
    /// </summary>
    private int LookBeyondFailures(int best)
    {
        int maxFailures = best < 200 ? 16 : 8 + (best / 200);
        for (int length = best - 1; length >= Math.Max(MinEvenLength, best - maxFailures); length--)
        {
            bool isAllowed = length % 2 == 1 || AllowsEven;
            if (isAllowed && Passes(length))
            {
                best = length;
            }
        }

        return best;
    }

    /// <summary>
    /// The shortest that passes among every second length from <paramref name="min"/> to <paramref name="max"/>; null
    /// if the last fails.
    /// </summary>
    private int? SearchEverySecond(int min, int max, double guess)
    {
        int failing = min - 2;
        int passing = max + 2;
        for (int turn = 1; passing - failing > 2; turn++)
        {
            bool isClosed = failing >= min && passing <= max;
            bool bisects = !double.IsFinite(guess) || (isClosed && turn % SafeguardPeriod == 0);
            double aim = bisects ? (failing + passing) / 2.0 : guess;
            double withParity = min + (2 * Math.Ceiling((aim - min) / 2));
            int length = (int)Math.Clamp(withParity, failing + 2, passing - 2);
            if (Passes(length))
            {
                passing = length;
            }
            else
            {
                failing = length;
            }

            // Kaiser's rule turns the decibels that are missing, or spare, into taps.
            int stride = isClosed ? 1 : 1 << (turn / SafeguardPeriod);
            double missingDb = stride * 20 * Math.Log10(DesignAt(length).Error);
            guess = length + (missingDb / (ToleranceScheme.KaiserSlopeDb * scheme.NarrowestTransition));
        }

        return passing <= max ? passing : null;
    }
}
