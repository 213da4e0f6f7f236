namespace FilterGen.Numerics;

/// <summary>
/// The number High + Low, where High is the nearest double. It has about 106 bits, and each operation costs only a few
/// of a double's.
/// </summary>
internal readonly record struct DoubleDouble(double High, double Low)
{
    public static implicit operator DoubleDouble(double value) => new(value, 0);

    public static DoubleDouble operator +(DoubleDouble a, DoubleDouble b)
    {
        DoubleDouble sum = TwoSum(a.High, b.High);
        return TwoSum(sum.High, sum.Low + a.Low + b.Low);
    }

    public static DoubleDouble operator -(DoubleDouble a, DoubleDouble b) => a + new DoubleDouble(-b.High, -b.Low);

    public static DoubleDouble operator *(DoubleDouble a, DoubleDouble b)
    {
        double product = a.High * b.High;
        double roundingError = Math.FusedMultiplyAdd(a.High, b.High, -product);
        return TwoSum(product, roundingError + (a.High * b.Low) + (a.Low * b.High));
    }

    /// <summary>The exact sum of two doubles, by Knuth's algorithm.</summary>
    private static DoubleDouble TwoSum(double a, double b)
    {
        double sum = a + b;
        double fromB = sum - a;
        double fromA = sum - fromB;
        return new(sum, a - fromA + (b - fromB));
    }
}
