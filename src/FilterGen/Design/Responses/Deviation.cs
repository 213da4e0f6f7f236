using System.Numerics;
using FilterGen.Numerics;

namespace FilterGen.Design.Responses;

/// <summary>How far one response lies from another. A tolerance in dB limits both: 0.1 dB goes with 1 degree.</summary>
internal readonly record struct Deviation(double Db, double Degrees)
{
    private const double DegreesPerDb = 10;

    /// <summary>The least tolerance that it keeps.</summary>
    public double ToleranceDb => Math.Max(Db, Degrees / DegreesPerDb);

    public static Deviation Allowed(double toleranceDb) => new(toleranceDb, DegreesPerDb * toleranceDb);

    /// <summary>Under the floor, where a null has no phase to keep, the error counts as a share of the floor.</summary>
    public static Deviation Between(Complex actual, Complex exact, double floor = 0) =>
        (actual / exact, exact.Magnitude > floor) switch
        {
            (var ratio, true) when Complex.IsFinite(ratio) => new(
                Math.Abs(20 * Math.Log10(ratio.Magnitude)),
                Math.Abs(double.RadiansToDegrees(ratio.Phase))
            ),
            (_, false) when Complex.IsFinite(actual - exact) => new(
                actual == exact ? 0 : 20 * Math.Log10(1 + ((actual - exact).Magnitude / floor)),
                0
            ),
            _ => new(double.PositiveInfinity, 180),
        };

    public static Deviation Worst(IEnumerable<Deviation> all) =>
        all.Aggregate(default(Deviation), (a, b) => new(Math.Max(a.Db, b.Db), Math.Max(a.Degrees, b.Degrees)));

    public override string ToString()
    {
        // Smaller figures are rounding, which differs between machines.
        string degrees = Quantity.Rounded(Math.Max(Degrees, 1e-6), 3);
        return $"{Quantity.Rounded(Math.Max(Db, 1e-6), 3)} dB and {degrees} degree{(degrees == "1" ? "" : "s")}";
    }
}
