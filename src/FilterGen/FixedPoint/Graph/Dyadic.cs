namespace FilterGen.FixedPoint.Graph;

/// <summary>
/// Coefficients are doubles that stand for themselves exactly. Each is a whole number, which costs only additions, plus
/// a fraction within one half, whose bits fit a 32-bit constant.
/// </summary>
internal static class Dyadic
{
    public const int ConstantBits = 32;

    /// <summary>The longest shift of a 64-bit word that can still round.</summary>
    public const int MaxPlaces = 62;

    /// <summary>The nearest whole number; of two, the one nearer zero.</summary>
    public static double Whole(double value) => Math.CopySign(Math.Ceiling(Math.Abs(value) - 0.5), value);

    /// <summary>Rounds to so many binary places, or to as many as leave the fraction a 32-bit constant.</summary>
    public static double Round(double value, int places, MidpointRounding direction = MidpointRounding.ToEven)
    {
        double fraction = value - Whole(value);
        places = Math.Min(
            places,
            fraction == 0 ? places : Math.Min(ConstantBits - 2 - Math.ILogB(fraction), MaxPlaces)
        );
        return Math.ScaleB(Math.Round(Math.ScaleB(value, places), direction), -places);
    }

    /// <summary>The place of the last set bit: 2 for 0.75, and -1 for 6.</summary>
    public static int Places(double value) => value == 0 ? 0 : Span(value) - 1 - Math.ILogB(value);

    /// <summary>The number of bits from the first set one to the last.</summary>
    public static int Span(double value) => value == 0 ? 0 : 53 - (int)long.TrailingZeroCount(Mantissa(value));

    /// <summary>The fewest powers of two that add or subtract to the value.</summary>
    public static int CsdWeight(double value) =>
        value == 0 ? 0 : (int)long.PopCount((3 * Mantissa(value)) ^ Mantissa(value));

    /// <summary>Those powers of two for a positive whole number, from the lowest.</summary>
    public static IEnumerable<(int Place, int Sign)> SignedDigits(long value)
    {
        for (int place = 0; value != 0; place++, value >>= 1)
        {
            if ((value & 1) == 1)
            {
                // 3 is as short as 2 + 1, which has the smaller lead.
                int sign = (value & 3) == 3 && value != 3 ? -1 : 1;
                value -= sign;
                yield return (place, sign);
            }
        }
    }

    /// <summary>The magnitude without its factors of two.</summary>
    public static long OddPart(long value) => Math.Abs(value >> (int)long.TrailingZeroCount(value));

    private static long Mantissa(double value) => (long)Math.ScaleB(Math.Abs(value), 52 - Math.ILogB(value));
}
