using FilterGen.Numerics;

namespace FilterGen.Design.Taps;

/// <summary>The designs at every second length in a range, for a method whose error falls with the length.</summary>
/// <param name="design">Designs one length.</param>
/// <param name="min">The shortest length, which sets the parity.</param>
/// <param name="max">No length is greater.</param>
internal sealed class LengthLadder(Func<int, FirCandidate> design, int min, int max)
{
    /// <summary>
    /// The most error that counts as meeting the limits. It leaves the longest taps room to be rounded.
    /// </summary>
    public const double MaxError = 1 - 1e-6;

    // The first step away from an estimate, as a share of it.
    private const double FirstStepShare = 0.03;

    // Stands for the logarithm of the error of a design that failed.
    private const double MaxLogError = 50;

    private readonly Dictionary<int, FirCandidate> _designsByRung = [];

    private int TopRung => (max - min) / 2;

    /// <summary>The shortest design that meets its limits; null if the longest does not.</summary>
    /// <param name="estimate">The length to try first.</param>
    public FirCandidate? FindShortest(double estimate)
    {
        if (max < min)
        {
            return null;
        }

        // The error rises with the negated rung.
        double LogErrorAt(double negated) =>
            Math.Clamp(Math.Log(At((int)Math.Round(-negated)).Error / MaxError), -MaxLogError, MaxLogError);

        double start = Math.Clamp(Math.Round((estimate - min) / 2), 0, TopRung);
        double firstStep = Math.Ceiling(FirstStepShare * (start + 1));
        double root = ScalarSearch.Root(LogErrorAt, -start, low: -TopRung, high: 0, tolerance: 0.9, firstStep);
        int rung = (int)Math.Round(-root);
        while (rung > 0 && Passes(rung - 1))
        {
            rung--;
        }

        return Passes(rung) ? At(rung) : null;
    }

    private bool Passes(int rung) => At(rung).Error <= MaxError;

    private FirCandidate At(int rung)
    {
        if (!_designsByRung.TryGetValue(rung, out FirCandidate? found))
        {
            found = design(min + (2 * rung));
            _designsByRung[rung] = found;
        }

        return found;
    }
}
