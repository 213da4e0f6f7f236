using System.Numerics;
using FilterGen.Numerics;

namespace FilterGen.Design.Responses;

/// <summary>How far one response lies from another. A tolerance in dB limits both: 0.1 dB goes with 1 degree.</summary>
internal readonly record struct Deviation(double Db, double Degrees)
{
    private const double DegreesPerDb = 10;

    // Smaller figures are rounding, which differs between machines.
    private const double MinShown = 1e-6;

    /// <summary>The least tolerance that this deviation keeps.</summary>
    public double ToleranceDb => Math.Max(Db, Degrees / DegreesPerDb);

    private static Deviation Unbounded => new(double.PositiveInfinity, 180);

    public static Deviation Allowed(double toleranceDb) => new(toleranceDb, DegreesPerDb * toleranceDb);

    /// <summary>Under the floor, where a null has no phase to keep, the error counts as a share of the floor.</summary>
    public static Deviation Between(Complex actual, Complex exact, double floor = 0) =>
        exact.Magnitude > floor ? OfRatio(actual / exact) : UnderFloor(actual, exact, floor);

    public static Deviation Worst(IEnumerable<Deviation> all) =>
        all.Aggregate(default(Deviation), (a, b) => new(Math.Max(a.Db, b.Db), Math.Max(a.Degrees, b.Degrees)));

    public override string ToString()
    {
        string db = Quantity.Rounded(Math.Max(Db, MinShown), 3);
        string degrees = Quantity.Rounded(Math.Max(Degrees, MinShown), 3);
        string unit = degrees == "1" ? "degree" : "degrees";
        return $"{db} dB and {degrees} {unit}";
    }

    private static Deviation OfRatio(Complex ratio)
    {
        if (!Complex.IsFinite(ratio))
        {
            return Unbounded;
        }

        double db = 20 * Math.Log10(ratio.Magnitude);
        return new Deviation(Math.Abs(db), Math.Abs(double.RadiansToDegrees(ratio.Phase)));
    }

    private static Deviation UnderFloor(Complex actual, Complex exact, double floor)
    {
        Complex error = actual - exact;
        if (!Complex.IsFinite(error))
        {
            return Unbounded;
        }

        double db = actual == exact ? 0 : 20 * Math.Log10(1 + (error.Magnitude / floor));
        return new Deviation(db, Degrees: 0);
    }
}
