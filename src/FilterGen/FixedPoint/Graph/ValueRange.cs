using System.Numerics;

namespace FilterGen.FixedPoint.Graph;

/// <summary>
/// The integers from Min to Max. They are unbounded, because a candidate datapath may not fit any machine word.
/// </summary>
internal readonly record struct ValueRange(BigInteger Min, BigInteger Max)
{
    /// <summary>The width of the narrowest two's complement word that holds the range.</summary>
    public int Bits => (int)Math.Max(Min.GetBitLength(), Max.GetBitLength()) + 1;

    /// <summary>The greatest absolute value in the range.</summary>
    public double Magnitude => (double)BigInteger.Max(-Min, Max);

    public static ValueRange operator +(ValueRange a, ValueRange b) => new(a.Min + b.Min, a.Max + b.Max);

    public static ValueRange operator *(ValueRange a, long factor) =>
        factor < 0 ? new(a.Max * factor, a.Min * factor) : new(a.Min * factor, a.Max * factor);

    public static ValueRange operator >>(ValueRange a, int bits) => new(a.Min >> bits, a.Max >> bits);

    public static ValueRange operator <<(ValueRange a, int bits) => new(a.Min << bits, a.Max << bits);

    public static ValueRange operator *(ValueRange a, ValueRange b)
    {
        BigInteger[] corners = [a.Min * b.Min, a.Min * b.Max, a.Max * b.Min, a.Max * b.Max];
        return new(corners.Min(), corners.Max());
    }

    /// <summary>The range of a two's complement word.</summary>
    public static ValueRange OfBits(int bits) =>
        new(-(BigInteger.One << (bits - 1)), (BigInteger.One << (bits - 1)) - 1);

    public ValueRange Union(ValueRange other) => new(BigInteger.Min(Min, other.Min), BigInteger.Max(Max, other.Max));

    public ValueRange Intersect(ValueRange other) =>
        new(BigInteger.Max(Min, other.Min), BigInteger.Min(Max, other.Max));
}
