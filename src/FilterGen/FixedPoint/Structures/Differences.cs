using FilterGen.Design.Digital;
using FilterGen.Numerics;

namespace FilterGen.FixedPoint.Structures;

/// <summary>
/// A section written about whichever of z = 1 and z = -1 is nearer its poles. With w = Pivot z,
/// H = (High (w - 1)^2 + Band (w - 1) + Low w) / ((w - 1)^2 + Damping (w - 1) + Tuning w), or at first order
/// H = (High (w - 1) + Low) / ((w - 1) + Tuning). Near that point these are small numbers, which keep their digits.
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
        static double Sum(double a, double b, double c) => ((DoubleDouble)a + b + c).High;
        return new(
            pivot,
            s.IsFirstOrder,
            s.B0,
            s.IsFirstOrder ? 0 : s.B0 - s.B2,
            Sum(s.B0, pivot * s.B1, s.B2),
            s.IsFirstOrder ? 0 : 1 - s.A2,
            Sum(1, pivot * s.A1, s.A2)
        );
    }

    /// <summary>The section of this pivot and order that has other values.</summary>
    public ExactSection With(
        DoubleDouble high,
        DoubleDouble band,
        DoubleDouble low,
        DoubleDouble damping,
        DoubleDouble tuning
    ) =>
        IsFirstOrder
            ? new(high, (low - high) * Pivot, 0, (tuning - 1) * Pivot, 0)
            : new(high, (low + band - high - high) * Pivot, high - band, (tuning + damping - 2) * Pivot, 1 - damping);
}
