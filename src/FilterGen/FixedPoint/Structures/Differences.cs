using FilterGen.Design.Digital;
using FilterGen.Numerics;

namespace FilterGen.FixedPoint.Structures;

/// <summary>
/// A section written about its pivot, which is whichever of z = 1 and z = -1 is nearer its poles. With w = Pivot z,
/// <code>
/// second order:  H = (High (w - 1)^2 + Band (w - 1) + Low w) / ((w - 1)^2 + Damping (w - 1) + Tuning w)
/// first order:   H = (High (w - 1) + Low) / ((w - 1) + Tuning)
/// </code>
/// For poles near the pivot these are small numbers, which keep their digits. High, Band and Low weigh the
/// high-pass, band-pass and low-pass parts of the numerator.
/// </summary>
internal readonly record struct Differences(
    int Pivot,
    bool IsFirstOrder,
    double High,
    double Band,
    double Low,
    double Damping,
    double Tuning
)
{
    public static Differences Of(Section s)
    {
        int pivot = s.A1 > 0 ? -1 : 1;
        return new(
            pivot,
            s.IsFirstOrder,
            High: s.B0,
            Band: s.IsFirstOrder ? 0 : s.B0 - s.B2,
            Low: PreciseSum(s.B0, pivot * s.B1, s.B2),
            Damping: s.IsFirstOrder ? 0 : 1 - s.A2,
            Tuning: PreciseSum(1, pivot * s.A1, s.A2)
        );
    }

    /// <summary>The inverse of <see cref="Of"/>, for other values with this pivot and order.</summary>
    public PreciseSection SectionWith(
        DoubleDouble high,
        DoubleDouble band,
        DoubleDouble low,
        DoubleDouble damping,
        DoubleDouble tuning
    )
    {
        if (IsFirstOrder)
        {
            return new(B0: high, B1: (low - high) * Pivot, B2: 0, A1: (tuning - 1) * Pivot, A2: 0);
        }

        return new(
            B0: high,
            B1: (low + band - high - high) * Pivot,
            B2: high - band,
            A1: (tuning + damping - 2) * Pivot,
            A2: 1 - damping
        );
    }

    /// <summary>The terms nearly cancel, so they are added in extended precision.</summary>
    private static double PreciseSum(double a, double b, double c) => ((DoubleDouble)a + b + c).High;
}
