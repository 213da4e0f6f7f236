namespace FilterGen.Numerics;

/// <summary>High + Low, where High is the nearest double: about 106 bits, for a few operations each.</summary>
internal readonly record struct DoubleDouble(double High, double Low)
{
    public static implicit operator DoubleDouble(double value) => new(value, 0);

    public static DoubleDouble operator +(DoubleDouble a, DoubleDouble b)
    {
        DoubleDouble sum = Sum(a.High, b.High);
        return Sum(sum.High, sum.Low + a.Low + b.Low);
    }

    public static DoubleDouble operator -(DoubleDouble a, DoubleDouble b) => a + new DoubleDouble(-b.High, -b.Low);

    public static DoubleDouble operator *(DoubleDouble a, DoubleDouble b)
    {
        double product = a.High * b.High;
        return Sum(product, Math.FusedMultiplyAdd(a.High, b.High, -product) + (a.High * b.Low) + (a.Low * b.High));
    }

    /// <summary>Exactly.</summary>
    private static DoubleDouble Sum(double a, double b)
    {
        double sum = a + b,
            fromB = sum - a;
        return new(sum, a - (sum - fromB) + (b - fromB));
    }
}
