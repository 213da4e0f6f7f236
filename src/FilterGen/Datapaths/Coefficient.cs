namespace FilterGen.Datapaths;

/// <summary>
/// Whole + Fraction / 2^Bits, with the fraction within one half. The whole part costs only an addition, and the
/// fraction has the full precision of a 32-bit constant.
/// </summary>
internal readonly record struct Coefficient(long Whole, long Fraction, int Bits)
{
    public const int ConstantBits = 32;

    public double Value => Whole + Math.ScaleB(Fraction, -Bits);

    /// <summary>Rounds to <paramref name="bits"/> binary places, or to as many as leave the fraction a 32-bit constant.</summary>
    public static Coefficient Nearest(double value, int bits)
    {
        long scaled = (long)Math.Round(Math.ScaleB(value, bits));
        long whole = (scaled + (1L << (bits - 1))) >> bits, fraction = scaled - (whole << bits);
        return fraction is >= int.MinValue and <= int.MaxValue ? new(whole, fraction, bits) : Nearest(value, bits - 1);
    }

    /// <summary>The same value with the fewest places.</summary>
    public Coefficient Reduced()
    {
        int spare = Fraction == 0 ? 0 : (int)long.TrailingZeroCount(Fraction);
        return new(Whole, Fraction >> spare, Bits - spare);
    }
}
